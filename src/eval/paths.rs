//! Following `name(…).field{…}`: each step indexes a value or calls a function.

use super::{Callee, Interpreter, Outputs};
use crate::base::Result;
use crate::syntax::ast::{Access, Arguments, Expr, Name};
use crate::value::index::{self, Step};
use crate::value::{Shape, Value};

impl Interpreter {
    /// A variable hides a function of its name.
    pub(super) fn follow_name(
        &mut self,
        name: &Name,
        path: &[Access],
        wanted: usize,
        values: &mut Outputs,
    ) -> Result<()> {
        if let Some(variable) = self.frame.get(name.slot) {
            return self.follow(variable, path, wanted, values);
        }
        let (callee, path) = match self.callee(name)? {
            Some(builtin @ Callee::Builtin(_)) => self.dotted_builtin(name, path).unwrap_or((builtin, path)),
            Some(own) => (own, path),
            None => self.dotted_builtin(name, path).ok_or_else(|| self.undefined_owner(&name.text, path))?,
        };
        let (written, rest) = split_arguments(path);
        let arguments = self.evaluate_list(written)?;
        let outputs =
            self.call_callee(&callee, arguments, if rest.is_empty() { wanted } else { 1 }, written)?;
        self.follow_outputs(outputs, rest, wanted, values)
    }

    /// A builtin with dots in its name, such as `containers.Map` or `double.empty`.
    #[inline]
    fn dotted_builtin<'a>(&self, name: &Name, path: &'a [Access]) -> Option<(Callee, &'a [Access])> {
        let (mut dotted, mut path) = (None::<String>, path);
        while let [Access::Field(field), rest @ ..] = path {
            let longer = format!("{}.{field}", dotted.as_deref().unwrap_or(&*name.text));
            if let Some(builtin) = self.builtin(&longer) {
                return Some((Callee::Builtin(builtin), rest));
            }
            (dotted, path) = (Some(longer), rest);
        }
        None
    }

    #[inline]
    fn follow_outputs(
        &mut self,
        mut outputs: Outputs,
        rest: &[Access],
        wanted: usize,
        values: &mut Outputs,
    ) -> Result<()> {
        if !rest.is_empty() && !outputs.is_empty() {
            return self.follow(outputs.swap_remove(0), rest, wanted, values);
        }
        if values.is_empty() {
            *values = outputs;
        } else {
            values.append(&mut outputs);
        }
        Ok(())
    }

    pub(super) fn follow(
        &mut self,
        value: Value,
        path: &[Access],
        wanted: usize,
        values: &mut Outputs,
    ) -> Result<()> {
        let wanted_before = |rest: &[Access]| if rest.is_empty() { wanted } else { 1 };
        match (&value, path) {
            (_, []) => values.push(value),
            (Value::Function(handle), [Access::Parens(arguments), rest @ ..]) => {
                let arguments = self.evaluate_list(&arguments.list)?;
                let outputs = self.call_handle(handle, arguments, wanted_before(rest))?;
                self.follow_outputs(outputs, rest, wanted, values)?;
            }
            // `m.keys()` is `keys(m)`.
            (Value::Object(_), [Access::Field(name), rest @ ..])
                if let Some(method) = self.method_after_dot(&value, name) =>
            {
                let (written, rest) = split_arguments(rest);
                let mut arguments = self.evaluate_list(written)?;
                arguments.insert(0, value);
                let outputs = self.call_builtin(method, arguments, wanted_before(rest), &[])?;
                self.follow_outputs(outputs, rest, wanted, values)?;
            }
            (Value::Number(handle), [Access::Field(name), rest @ ..])
                if let Some(property) = (self.library.get_property)(self, *handle, name) =>
            {
                self.follow(property?, rest, wanted, values)?;
            }
            _ => {
                // A series reads `.dates('2008')` as one step, and holds nothing that can be called.
                // A table does the same with `.Name('row')` and `.Properties.Name`.
                let (now, rest) = path.split_at(match (&value, path) {
                    (Value::Series(_), _) => path.len(),
                    (Value::Table(_), [Access::Field(_) | Access::DynamicField(_), _, ..]) => 2,
                    _ => 1,
                });
                let steps = self.steps(now, |_| Some(value.clone()))?;
                if rest.is_empty() {
                    index::list(&value, &steps, values)
                        .map_err(|error| self.with_habit(error, &value, now))?;
                } else {
                    let part =
                        index::get(&value, &steps).map_err(|error| self.with_habit(error, &value, now))?;
                    self.follow(part, rest, wanted, values)?;
                }
            }
        }
        Ok(())
    }

    /// Evaluates the indices along `path`. `start` gives the value that it leads from, for `end`.
    pub(super) fn steps(
        &mut self,
        path: &[Access],
        start: impl Fn(&Self) -> Option<Value>,
    ) -> Result<Vec<Step>> {
        let mut steps = Vec::with_capacity(path.len());
        for access in path {
            let mut indices = |arguments: &Arguments| {
                let start = arguments.has_end.then(|| start(self)).flatten();
                let shape = start.and_then(|start| index::shape_at(&start, &steps, arguments.list.len()));
                self.indices(&arguments.list, shape)
            };
            let step = match access {
                Access::Parens(arguments) => Step::Parens(indices(arguments)?),
                Access::Braces(arguments) => Step::Braces(indices(arguments)?),
                Access::Field(name) => Step::Field(name.clone()),
                Access::DynamicField(name) => match self.evaluate(name)? {
                    // `ts.({'Open', 'Close'})` picks several columns, as `ts(:, {…})` does.
                    names
                        if !names.is_word()
                            && matches!(names, Value::Cell(_) | Value::Strings(_))
                            && matches!(reached(start(self), &steps), Some(Value::Series(_))) =>
                    {
                        Step::Parens(vec![":".into(), names])
                    }
                    position @ Value::Number(_)
                        if let Some(Value::Table(table)) = reached(start(self), &steps) =>
                    {
                        Step::Field(table.name_at(&position)?)
                    }
                    name => Step::Field(name.read::<String>("a field's name")?.into()),
                },
            };
            steps.push(step);
        }
        Ok(steps)
    }

    /// `end` is measured against `shape`, or against `[]` where there is none.
    fn indices(&mut self, list: &[Expr], shape: Option<Shape>) -> Result<Vec<Value>> {
        let outer_end = self.frame.end;
        let mut values = Outputs::new();
        let evaluated = list.iter().enumerate().try_for_each(|(at, index)| {
            let (dim, count) = (values.len(), values.len() + list.len() - at);
            let unmade = usize::from(dim > 1);
            self.frame.end = Some(shape.as_ref().map_or(unmade, |shape| shape.extent(dim, count)));
            self.evaluate_into(index, 1, &mut values)
        });
        self.frame.end = outer_end;
        evaluated.map(|()| values.into_vec())
    }
}

/// A call's arguments, which are none where no round brackets follow, and the rest of the path.
fn split_arguments(path: &[Access]) -> (&[Expr], &[Access]) {
    match path {
        [Access::Parens(arguments), rest @ ..] => (&arguments.list, rest),
        _ => (&[], path),
    }
}

pub(super) fn reached(start: Option<Value>, path: &[Step]) -> Option<Value> {
    index::get(&start?, path).ok()
}
