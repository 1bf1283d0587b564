//! Evaluating expressions.

use super::{Interpreter, Outputs};
use crate::base::{Error, Result, bail};
use crate::syntax::ast::{Expr, ExprKind};
use crate::value::ops::{self, BinaryOp};
use crate::value::{Array, Value, concat, date_range};

impl Interpreter {
    /// The one value of an expression.
    #[inline]
    pub(super) fn evaluate(&mut self, expr: &Expr) -> Result<Value> {
        match self.quick_scalar(expr) {
            Some(scalar) => Ok(scalar),
            None => self.evaluate_in_full(expr),
        }
    }

    pub(super) fn evaluate_in_full(&mut self, expr: &Expr) -> Result<Value> {
        let value = self.value_of(expr);
        self.report_warnings(expr.span);
        value.map_err(|error| self.placed(error, expr.span))
    }

    /// The right side of `x = …`, where a list such as `files.name` gives its first value, as in MATLAB.
    pub(super) fn first_value(&mut self, expr: &Expr) -> Result<Value> {
        if !matches!(expr.kind, ExprKind::Path(..)) {
            return self.evaluate_in_full(expr);
        }
        self.evaluate_all(expr, 1)?.into_iter().next().ok_or_else(|| self.placed(no_value(), expr.span))
    }

    /// The values of a call with `wanted` outputs, or all those of a list such as `c{:}`.
    pub(super) fn evaluate_all(&mut self, expr: &Expr, wanted: usize) -> Result<Outputs> {
        let mut values = Outputs::new();
        self.evaluate_into(expr, wanted, &mut values)?;
        Ok(values)
    }

    /// Arguments or elements, with each list spread out.
    #[inline]
    pub(super) fn evaluate_list(&mut self, list: &[Expr]) -> Result<Outputs> {
        let mut values = Outputs::new();
        list.iter().try_for_each(|expr| self.evaluate_into(expr, 1, &mut values))?;
        Ok(values)
    }

    pub(super) fn evaluate_into(&mut self, expr: &Expr, wanted: usize, values: &mut Outputs) -> Result<()> {
        if let Some(scalar) = self.quick_scalar(expr) {
            values.push(scalar);
            return Ok(());
        }
        let done = self.values_of(expr, wanted, values);
        self.report_warnings(expr.span);
        done.map_err(|error| self.placed(error, expr.span))
    }

    fn values_of(&mut self, expr: &Expr, wanted: usize, values: &mut Outputs) -> Result<()> {
        match &expr.kind {
            ExprKind::Name(name) => self.follow_name(name, &[], wanted, values),
            ExprKind::Path(name, path) => self.follow_name(name, path, wanted, values),
            ExprKind::Indexed(base, path) => {
                let base = self.evaluate(base)?;
                self.follow(base, path, wanted, values)
            }
            _ => self.value_of(expr).map(|value| values.push(value)),
        }
    }

    fn value_of(&mut self, expr: &Expr) -> Result<Value> {
        match &expr.kind {
            ExprKind::Number(x) => Ok(Value::Number(*x)),
            ExprKind::Text(text) => Ok(text.clone()),
            ExprKind::String { as_string, .. } if self.has_string_literals() => Ok(as_string.clone()),
            ExprKind::String { as_char, .. } => {
                self.note_quoted_char();
                Ok(as_char.clone())
            }
            ExprKind::Name(name) => self.frame.get(name.slot).map_or_else(|| self.only_value(expr), Ok),
            ExprKind::Path(..) | ExprKind::Indexed(..) => self.only_value(expr),
            ExprKind::End => match self.frame.end {
                Some(extent) => Ok(extent.into()),
                None => bail!("MATLAB:endOutsideIndex", "'end' has a value only in the index of a variable"),
            },
            ExprKind::Unary(op, operand) => ops::unary(*op, &self.evaluate(operand)?),
            ExprKind::Binary(op, sides) => {
                // Trying the quick way again down the left of a long chain would take quadratic time.
                let left = match sides[0].kind {
                    ExprKind::Binary(..) => self.evaluate_in_full(&sides[0])?,
                    _ => self.evaluate(&sides[0])?,
                };
                let right = self.evaluate(&sides[1])?;
                if matches!((&left, &right), (Value::Text(_), Value::Text(_)))
                    && is_text_arithmetic(*op, &left, &right, &sides[1])
                {
                    self.warn_of_text_arithmetic(op.sign());
                }
                ops::binary(*op, &left, &right, &mut self.warnings)
            }
            ExprKind::StringOp(op, sides) => {
                let (left, right) = (self.evaluate(&sides[0])?, self.evaluate(&sides[1])?);
                match ops::reads_as_element(*op, &left, &right) {
                    true => ops::binary(*op, &left, &right, &mut self.warnings),
                    false => ops::on_quoted_chars(*op, &left, &right),
                }
            }
            ExprKind::AndThen(sides) => {
                Ok((self.one_truth(&sides[0], "&&")? && self.one_truth(&sides[1], "&&")?).into())
            }
            ExprKind::OrElse(sides) => {
                Ok((self.one_truth(&sides[0], "||")? || self.one_truth(&sides[1], "||")?).into())
            }
            ExprKind::Range { from, step, to } => {
                let [from, by, to] = self.range_parts(from, step.as_deref(), to)?;
                ops::range(&from, step.as_ref().and(Some(&by)), &to)
            }
            ExprKind::DateRange { from, to } => {
                let from = self.evaluate(from)?;
                date_range(&from, to.as_ref().map(|to| self.evaluate(to)).transpose()?.as_ref())
            }
            ExprKind::Matrix(rows) => self.matrix(rows),
            ExprKind::Cell(rows) => self.cell(rows),
            ExprKind::Handle(name) => self.named_handle(&name.text).map(Value::Function),
            ExprKind::Lambda(lambda) => self.closure(lambda),
        }
    }

    fn only_value(&mut self, expr: &Expr) -> Result<Value> {
        let mut values = Outputs::new();
        self.values_of(expr, 1, &mut values)?;
        match (values.pop(), values.len()) {
            (Some(only), 0) => Ok(only),
            (None, _) => Err(no_value()),
            (_, others) => {
                let message = format!("this gives {} values where one is needed", others + 1);
                Err(Error::new("MATLAB:needMoreRhsOutputs", message).hint("join them with [ ] or { }"))
            }
        }
    }

    pub(super) fn range_parts(&mut self, from: &Expr, step: Option<&Expr>, to: &Expr) -> Result<[Value; 3]> {
        Ok([
            self.evaluate(from)?,
            step.map_or(Ok(Value::Number(1.0)), |step| self.evaluate(step))?,
            self.evaluate(to)?,
        ])
    }

    fn one_truth(&mut self, side: &Expr, sign: &str) -> Result<bool> {
        let value = self.evaluate(side)?.or_sole_field();
        if value.numel() != 1 || matches!(value, Value::Struct(_)) {
            let message = format!("each side of {sign} must be one true or false, not {}", value.describe());
            let hint = format!("use {} element by element, or any(…) or all(…)", &sign[..1]);
            return Err(
                self.placed(Error::new("MATLAB:nonLogicalConditional", message).hint(hint), side.span)
            );
        }
        ops::is_true(&value).map_err(|error| self.placed(error, side.span))
    }

    /// The test of an `if` or a `while`.
    #[inline(always)]
    pub(super) fn condition(&mut self, test: &Expr) -> Result<bool> {
        self.quick_truth(test).map_or_else(|| self.condition_in_full(test), Ok)
    }

    #[inline(never)]
    fn condition_in_full(&mut self, test: &Expr) -> Result<bool> {
        self.lazily(test)
            .and_then(|value| ops::is_true(&value))
            .map_err(|error| self.placed(error, test.span))
    }

    /// In a condition, `|` and `&` stop at a scalar that settles them, as in MATLAB. Old scripts
    /// count on it: `if nargin < 2 | isempty(x)`.
    fn lazily(&mut self, test: &Expr) -> Result<Value> {
        let ExprKind::Binary(op @ (BinaryOp::And | BinaryOp::Or), sides) = &test.kind else {
            return self.evaluate_in_full(test);
        };
        let left = self.lazily(&sides[0])?;
        if left.numel() == 1 && ops::is_true(&left)? == (*op == BinaryOp::Or) {
            return Ok((*op == BinaryOp::Or).into());
        }
        let right = self.lazily(&sides[1])?;
        ops::binary(*op, &left, &right, &mut self.warnings)
    }

    fn matrix(&mut self, rows: &[Vec<Expr>]) -> Result<Value> {
        let mut elements = rows.iter().flatten();
        if !self.has_string_literals()
            && elements.clone().nth(1).is_some()
            && elements.all(|expr| matches!(expr.kind, ExprKind::String { .. }))
        {
            let message = "\"text\" is char in this edition, so these texts are joined into one";
            self.warnings.push(
                Error::new("fts:unsupported:stringArray", message)
                    .hint("for string arrays run fts --edition 2025, or write a cell array: {'a', 'b'}"),
            );
        }
        let join_row = |row: &Vec<Expr>| {
            let parts = self.evaluate_list(row)?;
            match parts.first() {
                Some(Value::Series(_)) if parts.len() == row.len() => {
                    self.warnings.extend(concat::offset_clash(&parts));
                    concat::horizontal_named(&parts, &self.root_variables(row))
                }
                _ => concat::horizontal(&parts),
            }
        };
        let rows = rows.iter().map(join_row).collect::<Result<Outputs>>()?;
        self.warnings.extend(concat::offset_clash(&rows));
        concat::vertical(&rows)
    }

    fn cell(&mut self, rows: &[Vec<Expr>]) -> Result<Value> {
        let wrap_row = |row: &Vec<Expr>| Ok(Value::from(Array::row(self.evaluate_list(row)?.into_vec())));
        let rows = rows.iter().map(wrap_row).collect::<Result<Outputs>>()?;
        let cell = if rows.is_empty() { Array::<Value>::empty().into() } else { concat::vertical(&rows)? };
        cell.check_depth(0).map(|()| cell)
    }
}

/// `digits - '0'` is the usual way to a character's value, and means that in every edition.
fn is_text_arithmetic(op: BinaryOp, left: &Value, right: &Value, written: &Expr) -> bool {
    let takes_off_a_letter =
        op == BinaryOp::Minus && matches!(written.kind, ExprKind::Text(_)) && right.numel() == 1;
    !op.gives_logical() && left.is_word() && right.is_word() && !takes_off_a_letter
}

fn no_value() -> Error {
    Error::new("MATLAB:needMoreRhsOutputs", "this gives no value where one is needed")
}
