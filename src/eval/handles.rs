//! Making function handles, and asking what they hold.

use std::rc::Rc;
use std::sync::Arc;

use super::lookup::Unit;
use super::scope::Scope;
use super::{Callee, Interpreter};
use crate::base::{Result, Source, bail};
use crate::syntax;
use crate::syntax::ast::{ExprKind, Function, Lambda, Parameters, Statement, StatementKind};
use crate::value::{Handle, Value};

/// What a function handle holds.
pub(super) enum Target {
    /// `@name`, with what it meant when it was made, if anything.
    Named(Option<Callee>),
    /// A nested function, with the call of its parent that it belongs to.
    Nested { function: Rc<Function>, unit: Rc<Unit>, scope: Rc<Scope> },
    Closure {
        lambda: Rc<Lambda>,
        captured: Vec<(usize, Value)>,
        unit: Rc<Unit>,
        /// Where it names a nested function.
        scope: Option<Rc<Scope>>,
    },
}

impl Target {
    pub fn of(handle: &Handle) -> &Self {
        handle.target.downcast_ref().expect("only the evaluator makes handles")
    }

    pub fn scope(&self) -> Option<&Rc<Scope>> {
        match self {
            Self::Named(_) => None,
            Self::Nested { scope, .. } => Some(scope),
            Self::Closure { scope, .. } => scope.as_ref(),
        }
    }

    /// A scope counts as something captured, so a handle that has one equals only itself.
    fn into_handle(self, text: Rc<str>) -> Handle {
        let captured = if let Self::Closure { captured, .. } = &self { &captured[..] } else { &[] };
        let least = usize::from(self.scope().is_some());
        let depth = captured.iter().map(|(_, value)| value.depth() + 1).fold(least, usize::max);
        Handle { text, depth, target: Box::new(self) }
    }
}

impl Interpreter {
    /// A handle as it is, or a handle to the function that the text names.
    pub fn handle_for(&mut self, function: &Value) -> Result<Rc<Handle>> {
        match (function, function.as_string()) {
            (Value::Function(handle), _) => Ok(handle.clone()),
            (_, Some(name)) => self.named_handle(&name),
            _ => Err(function.is_not("the function", "a function handle or a name")),
        }
    }

    /// How many inputs and outputs a function declares, negative where the last is `varargin` or
    /// `varargout`. Name-value arguments do not count. `None` for a builtin or a script.
    pub fn declared_counts(handle: &Handle) -> Option<(f64, f64)> {
        let signed = |named: usize, rest: Option<usize>| {
            if rest.is_some() { -1.0 - named as f64 } else { named as f64 }
        };
        let inputs = |parameters: &Parameters| signed(parameters.slots.len(), parameters.rest);
        match Target::of(handle) {
            Target::Closure { lambda, .. } => Some((inputs(&lambda.parameters), -1.0)),
            Target::Named(Some(Callee::Function(function, _))) | Target::Nested { function, .. } => {
                let inputs = match &function.input_rules {
                    Some(rules) => (rules.positional.len() + rules.repeating.len()) as f64,
                    None => inputs(&function.parameters),
                };
                Some((inputs, signed(function.outputs.len(), function.rest_outputs)))
            }
            Target::Named(_) => None,
        }
    }

    /// The names of a function's inputs, with `None` for `~`. A builtin's have none.
    pub fn parameter_names(handle: &Handle) -> Vec<Option<Rc<str>>> {
        let (parameters, names) = match Target::of(handle) {
            Target::Closure { lambda, .. } => (&lambda.parameters, lambda.names.all()),
            Target::Named(Some(Callee::Function(function, _))) | Target::Nested { function, .. } => {
                (&function.parameters, function.names.all())
            }
            Target::Named(_) => return Vec::new(),
        };
        let name = |slot: usize| names.iter().find(|(_, own)| *own == slot).map(|(name, _)| name.clone());
        parameters.slots.iter().map(|slot| slot.and_then(name)).collect()
    }

    pub(super) fn named_handle(&mut self, name: &str) -> Result<Rc<Handle>> {
        let text = format!("@{name}").into();
        Ok(match self.find_function(name)? {
            Some(Callee::Function(function, unit)) if let Some(scope) = self.scope_of(&function) => {
                let target = Target::Nested { function: function.clone(), unit, scope: scope.clone() };
                scope.handle_to(&function, || target.into_handle(text))
            }
            callee => Rc::new(Target::Named(callee).into_handle(text)),
        })
    }

    /// For a nested function that was just looked up: the call of its parent that this code belongs to.
    #[inline]
    pub(super) fn scope_of(&self, function: &Function) -> Option<Rc<Scope>> {
        let level = function.level.checked_sub(1)?;
        Some(self.frame.scope()?.at_level(level).clone())
    }

    pub(super) fn closure(&self, lambda: &Rc<Lambda>) -> Result<Value> {
        let capture = |&(outer, inner): &(usize, usize)| Some((inner, self.frame.get(outer)?));
        self.closure_over(lambda, lambda.captures.iter().filter_map(capture).collect())
    }

    /// The variables that an anonymous function captured. The workspace of a nested function is
    /// among them, as an object that refuses to be stored.
    pub fn captured_by(handle: &Handle) -> Vec<(String, Value)> {
        let target = Target::of(handle);
        let workspace = target.scope().map(|scope| ("workspace".to_owned(), scope.workspace.clone()));
        let (Target::Closure { lambda, captured, .. }, None) = (target, &workspace) else {
            return workspace.into_iter().collect();
        };
        let with_value = |(name, slot): (Rc<str>, usize)| {
            captured.iter().find(|(own, _)| *own == slot).map(|(_, value)| (name.to_string(), value.clone()))
        };
        lambda.names.all().into_iter().filter_map(with_value).collect()
    }

    /// A handle from its text and what it captured. The text is only parsed, so no code runs.
    pub fn restore_handle(&mut self, text: &str, variables: &[(String, Value)]) -> Result<Value> {
        let program = syntax::parse(&Arc::new(Source::new("<handle>", text)), &Rc::default())?;
        let kind = match &program.body[..] {
            [Statement { kind: StatementKind::Expression(expr), .. }] => Some(&expr.kind),
            _ => None,
        };
        match kind {
            Some(ExprKind::Handle(name)) => self.named_handle(&name.text).map(Value::Function),
            Some(ExprKind::Lambda(lambda)) => {
                let in_slot =
                    |(name, value): &(String, Value)| Some((lambda.names.find(name)?, value.clone()));
                self.closure_over(lambda, variables.iter().filter_map(in_slot).collect())
            }
            _ => bail!("fts:handle:text", "its text is not that of a function handle"),
        }
    }

    fn closure_over(&self, lambda: &Rc<Lambda>, captured: Vec<(usize, Value)>) -> Result<Value> {
        let is_needed =
            |scope: &&Rc<Scope>| scope.functions().any(|nested| lambda.names.find(&nested.name).is_some());
        let (unit, scope) = (self.frame.unit.clone(), self.frame.scope().filter(is_needed).cloned());
        let target = Target::Closure { lambda: lambda.clone(), captured, unit, scope };
        let closure = Value::Function(Rc::new(target.into_handle(lambda.text.clone())));
        closure.check_depth(0).map(|()| closure)
    }
}
