//! Executing statements.

use super::{Interpreter, Outputs};
use crate::base::{LoopGuard, Result, bail, interrupt};
use crate::syntax::ast::{Branch, Expr, ExprKind, Name, Statement, StatementKind, Target};
use crate::value::index::{self, Step};
use crate::value::ops::{self, Steps};
use crate::value::{Matrix, Slot, Value, equal};

/// How a statement ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(usize)] // So that `Result<Flow>` is returned in two registers.
pub(super) enum Flow {
    Onward,
    Break,
    Continue,
    Return,
}

impl Flow {
    /// What the end of one round means for the loop; `None` where it goes on.
    fn after_round(self) -> Option<Flow> {
        match self {
            Self::Onward | Self::Continue => None,
            Self::Break => Some(Self::Onward),
            Self::Return => Some(Self::Return),
        }
    }
}

impl Interpreter {
    pub(super) fn execute_block(&mut self, block: &[Statement]) -> Result<Flow> {
        self.walk(block, |interp, branch| interp.walk(branch, Self::execute_block))
    }

    /// `nested` runs the branches of an `if`. Inlining a level or two of them saves a call each.
    #[inline(always)]
    fn walk(
        &mut self,
        block: &[Statement],
        nested: impl Fn(&mut Self, &[Statement]) -> Result<Flow>,
    ) -> Result<Flow> {
        for statement in block {
            // The two statements that hot loops are made of stay clear of the large dispatch.
            let flow = match &statement.kind {
                StatementKind::Assign(target, expr)
                    if !statement.echoes && self.quick_assign(target, expr) =>
                {
                    continue;
                }
                StatementKind::If { branches, otherwise } => match self.choose(branches, otherwise) {
                    Ok([]) => continue,
                    Ok(chosen) => nested(self, chosen),
                    Err(error) => Err(error),
                },
                _ => self.execute(statement),
            };
            match flow {
                Ok(Flow::Onward) => {}
                Ok(flow) => return Ok(flow),
                Err(error) => return Err(self.placed(error, statement.span)),
            }
        }
        Ok(Flow::Onward)
    }

    #[inline(never)]
    fn execute(&mut self, statement: &Statement) -> Result<Flow> {
        let echoes = statement.echoes;
        interrupt::check()?;
        match &statement.kind {
            StatementKind::Expression(expr) => self.show_expression(expr, echoes)?,
            StatementKind::Command(name, words) => self.command(name, words, statement)?,
            StatementKind::Assign(target, expr) => {
                self.assign(target, expr).and_then(|()| self.echo_target(target, echoes))?
            }
            StatementKind::Delete(target) => {
                self.delete(target).and_then(|()| self.echo_target(target, echoes))?
            }
            StatementKind::AssignMany(targets, expr) => {
                self.assign_many(targets, expr)?;
                targets.iter().flatten().try_for_each(|target| self.echo_target(target, echoes))?;
            }
            StatementKind::Global(names) => names.iter().for_each(|name| self.declare_global(name)),
            StatementKind::Persistent(names) => {
                names.iter().try_for_each(|name| self.declare_persistent(name))?
            }
            StatementKind::If { .. } => return self.execute_block(std::slice::from_ref(statement)),
            StatementKind::While(branch) => return self.while_loop(branch),
            StatementKind::For { variable, values, body } => return self.for_loop(variable, values, body),
            StatementKind::Switch { subject, cases, otherwise } => {
                return self.switch(subject, cases, otherwise);
            }
            StatementKind::Try { body, caught, handler } => {
                return self.attempt(body, caught.as_ref(), handler);
            }
            StatementKind::Break => return Ok(Flow::Break),
            StatementKind::Continue => return Ok(Flow::Continue),
            StatementKind::Return => return Ok(Flow::Return),
        }
        Ok(Flow::Onward)
    }

    fn echo_target(&mut self, target: &Target, echoes: bool) -> Result<()> {
        match self.frame.get(target.variable.slot) {
            Some(value) if echoes => self.echo(&target.variable.text, &value),
            _ => Ok(()),
        }
    }

    fn show_expression(&mut self, expr: &Expr, echoes: bool) -> Result<()> {
        if let ExprKind::Name(name) = &expr.kind
            && let Some(variable) = self.frame.get(name.slot)
        {
            return if echoes { self.echo(&name.text, &variable) } else { Ok(()) };
        }
        let values = self.evaluate_all(expr, 0)?;
        self.answer(values, echoes)
    }

    fn answer(&mut self, values: Outputs, echoes: bool) -> Result<()> {
        values.into_iter().try_for_each(|value| {
            self.set_variable("ans", value.clone())?;
            if echoes { self.echo("ans", &value) } else { Ok(()) }
        })
    }

    fn command(&mut self, name: &Name, words: &[Value], statement: &Statement) -> Result<()> {
        if self.frame.has(name.slot) {
            // `y -1` with a variable `y` is no command. Without the space, it cannot be read as one.
            let text = &self.frame.unit.source.text[statement.span.range()];
            let operation = text[name.text.len()..].trim_start();
            if operation.starts_with(char::is_alphanumeric) {
                bail!("fts:syntax", "'{}' is a variable, so an operator must come after it", name.text);
            }
            let code = format!("{}{operation}{}", name.text, if statement.echoes { "" } else { ";" });
            return self.evaluate_text(&code, 0).map(drop);
        }
        let callee = self.callee(name)?.ok_or_else(|| self.undefined(&name.text))?;
        let values = self.call_callee(&callee, words.iter().cloned().collect(), 0, &[]);
        self.report_warnings(statement.span);
        self.answer(values?, statement.echoes)
    }

    #[inline(always)]
    fn choose<'a>(&mut self, branches: &'a [Branch], otherwise: &'a [Statement]) -> Result<&'a [Statement]> {
        for branch in branches {
            if self.condition(&branch.test)? {
                return Ok(&branch.body);
            }
        }
        Ok(otherwise)
    }

    fn while_loop(&mut self, branch: &Branch) -> Result<Flow> {
        let mut guard = LoopGuard::new();
        while self.condition(&branch.test)? {
            guard.before_round()?;
            if let Some(flow) = self.execute_block(&branch.body)?.after_round() {
                return Ok(flow);
            }
        }
        Ok(Flow::Onward)
    }

    fn for_loop(&mut self, variable: &Name, values: &Expr, body: &[Statement]) -> Result<Flow> {
        let columns = match &values.kind {
            ExprKind::Range { from, step, to } => match self.range_parts(from, step.as_deref(), to)? {
                [from, by, to] if from.is_text() || [&from, &by, &to].into_iter().any(ops::is_time) => {
                    ops::range(&from, step.as_ref().and(Some(&by)), &to)
                        .map_err(|error| self.placed(error, values.span))?
                }
                [from, step, to] => {
                    let steps = Steps::of_values(&from, &step, &to)
                        .map_err(|error| self.placed(error, values.span))?;
                    return self.rounds(variable, steps.count(), body, |round| Ok(steps.at(round).into()));
                }
            },
            _ => self.evaluate(values)?,
        };
        match (&columns, columns.rows_cols()) {
            (Value::Series(_) | Value::Table(_) | Value::Object(_), _) if is_collection(&columns) => {
                let error = columns
                    .is_not("what a loop runs over", "an array")
                    .hint("count instead, as in for i = 1:length(ts)");
                Err(self.placed(error, values.span))
            }
            (_, (1, count)) => self.rounds(variable, count, body, |round| columns.element(round)),
            (_, (rows, count)) => self.rounds(variable, if rows == 0 { 0 } else { count }, body, |round| {
                index::get(&columns, &[Step::Parens(vec![":".into(), (round + 1).into()])])
            }),
        }
    }

    fn rounds(
        &mut self,
        variable: &Name,
        count: usize,
        body: &[Statement],
        value: impl Fn(usize) -> Result<Value>,
    ) -> Result<Flow> {
        if count == 0 {
            self.frame.set(variable.slot, Matrix::empty().into());
        }
        let mut guard = LoopGuard::new();
        for round in 0..count {
            guard.before_round()?;
            match (&mut self.frame.slots[variable.slot], value(round)?) {
                (Slot::Local(Value::Number(old)), Value::Number(new)) => *old = new,
                (_, new) => self.frame.set(variable.slot, new),
            }
            if let Some(flow) = self.walk(body, Self::execute_block)?.after_round() {
                return Ok(flow);
            }
        }
        Ok(Flow::Onward)
    }

    fn switch(&mut self, subject: &Expr, cases: &[Branch], otherwise: &[Statement]) -> Result<Flow> {
        let value = self.evaluate(subject)?;
        let value = value.or_sole_field();
        let value = match value.as_number() {
            Some(number) => number.into(),
            None if value.is_word()
                || value.is_blank()
                || matches!(value, Value::Strings(_) | Value::Coded(_)) && value.numel() == 1 =>
            {
                value
            }
            None => {
                return Err(
                    self.placed(value.is_not("what switch looks at", "a number or text"), subject.span)
                );
            }
        };
        let matches = |label: &Value| {
            (label.is_text() == value.is_text() || value.as_coded().is_some())
                && (equal(label, &value, false).unwrap_or(false) || label.is_empty() && value.is_empty())
        };
        for case in cases {
            let is_chosen = match self.evaluate(&case.test)?.or_sole_field() {
                Value::Cell(labels) => labels.iter().any(matches),
                label => matches(&label),
            };
            if is_chosen {
                return self.execute_block(&case.body);
            }
        }
        self.execute_block(otherwise)
    }

    fn attempt(&mut self, body: &[Statement], caught: Option<&Name>, handler: &[Statement]) -> Result<Flow> {
        match self.execute_block(body) {
            Err(error) if error.stop_reason().is_none() => {
                if let Some(name) = caught {
                    self.frame.set(name.slot, Value::object(error.clone()));
                }
                self.last_error = Some(error);
                self.execute_block(handler)
            }
            ended => ended,
        }
    }
}

/// A series, a table, or an object whose round brackets mean something other than its elements.
fn is_collection(value: &Value) -> bool {
    if let Value::Object(object) = value {
        object.index(&[]).is_some()
    } else {
        matches!(value, Value::Series(_) | Value::Table(_))
    }
}
