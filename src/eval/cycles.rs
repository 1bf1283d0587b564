//! Frees a scope that only its own variables still refer to, as after `f = @nested` where `f` is shared.
//!
//! It counts the references that can be reached from inside the scope. What it cannot see through
//! counts as a reference from outside, so it errs only towards keeping a scope.

use std::collections::HashMap;
use std::rc::{Rc, Weak};

use super::handles::Target;
use super::scope::Scope;
use crate::value::{Slot, Value};

/// The scopes that outlived their calls, and are looked at again from time to time.
#[derive(Default)]
pub(super) struct EscapedScopes {
    scopes: Vec<Weak<Scope>>,
    /// How many there may be before the next look. A costly look waits longer, so that the cost for
    /// each call stays constant.
    allowance: usize,
}

impl EscapedScopes {
    /// Takes the scope of a call that has returned.
    pub fn add(&mut self, scope: Rc<Scope>) {
        const VISITS_FOR_EACH_CALL: usize = 16;
        let mut inside = References::default();
        if !inside.keeps(&scope) {
            return;
        }
        self.scopes.push(Rc::downgrade(&scope));
        if self.scopes.len() > self.allowance {
            self.scopes.retain(|scope| scope.upgrade().is_some_and(|scope| inside.keeps(&scope)));
            self.allowance = 2 * self.scopes.len() + inside.visits / VISITS_FOR_EACH_CALL;
        }
    }
}

#[derive(Default)]
struct References {
    /// How many have been found to each address.
    counts: HashMap<usize, usize>,
    /// The values in the scopes that were kept.
    visits: usize,
}

impl References {
    /// Empties the scope unless something outside it, other than this one reference, can reach it.
    fn keeps(&mut self, scope: &Rc<Scope>) -> bool {
        if Rc::strong_count(scope) == 1 {
            return false;
        }
        let (earlier_visits, mut variables) = (self.visits, scope.variables().borrow_mut());
        self.counts = HashMap::new();
        for slot in variables.iter_mut() {
            if let Slot::Local(value) = slot {
                self.count_in(value);
            }
        }
        let is_unreachable = self.is_last(scope);
        if is_unreachable {
            variables.fill(Slot::Unset);
            self.visits = earlier_visits;
        }
        !is_unreachable
    }

    /// Counts one, and tells whether that makes all there are.
    fn is_last<T>(&mut self, reference: &Rc<T>) -> bool {
        let count = self.counts.entry(Rc::as_ptr(reference).addr()).or_default();
        *count += 1;
        *count == Rc::strong_count(reference)
    }

    /// Arrays may share their elements unseen. Taking them as if to write gives this one its own.
    fn count_in(&mut self, value: &mut Value) {
        self.visits += 1;
        let may_hold_handles = value.depth() > 1;
        match value {
            Value::Cell(items) if may_hold_handles => {
                let own = Rc::get_mut(items).into_iter().flat_map(|items| items.as_mut_slice());
                own.for_each(|item| self.count_in(item));
            }
            Value::Struct(array) if may_hold_handles => {
                for name in array.names().map(str::to_owned).collect::<Vec<_>>() {
                    let own = Rc::get_mut(array).and_then(|array| array.only_mut(&name));
                    own.into_iter().for_each(|field| self.count_in(field));
                }
            }
            other => self.count_handle(other),
        }
    }

    fn count_handle(&mut self, value: &Value) {
        if let Value::Function(handle) = value
            && self.is_last(handle)
        {
            let target = Target::of(handle);
            let mut scopes = target.scope().into_iter().flat_map(Scope::outwards);
            while scopes.next().is_some_and(|scope| self.is_last(scope)) {}
            if let Target::Closure { captured, .. } = target {
                captured.iter().for_each(|(_, value)| self.count_handle(value));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Source;
    use crate::eval::{Interpreter, Library, Silent};
    use crate::value::Matrix;

    #[test]
    fn calls_whose_variables_hold_their_own_handles_are_freed() {
        for body in
            ["f = @inner; r = 0", "f = @() inner(); r = 0", "f = @inner; r = f", "f.a = {@inner}; r = f"]
        {
            let library = Library {
                topics: Vec::new(),
                scripts: &[],
                hides_script: |_| false,
                explain_missing: |_| None,
                habit_hint: |_, _| None,
                get_property: |_, _, _| None,
                set_property: |_, _, _, _| None,
            };
            let (mut interp, token) = (Interpreter::new(library, Box::new(Silent)), Rc::new(Matrix::empty()));
            interp.set_variable("token", Value::Matrix(token.clone())).unwrap();
            let code = format!(
                "for k = 1:500, r = outer(token); end
                 function r = outer(held), {body}; function inner(), f; held; end, end"
            );
            interp.run(Source::new("test", &code), None, &[]).unwrap();
            assert!(Rc::strong_count(&token) < 10, "{body}: {} are held", Rc::strong_count(&token));
        }
    }
}
