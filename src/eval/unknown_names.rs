//! The errors for a name that means nothing here.

use super::Interpreter;
use crate::base::Error;
use crate::syntax::ast::Access;
use crate::value::Value;

impl Interpreter {
    /// The error for a name that is neither a variable nor a function.
    pub fn undefined(&self, name: &str) -> Error {
        (self.library.explain_missing)(name).unwrap_or_else(|| {
            let message = format!("'{name}' is undefined: there is no such variable or function");
            let error = Error::new("MATLAB:UndefinedFunction", message);
            let variables = self.variables().into_iter().map(|(name, _)| name);
            match (self.library.habit_hint)(name, false) {
                Some(hint) => error.suggest(name, variables).hint(hint),
                None => error.suggest(name, variables.chain(self.function_names())),
            }
        })
    }

    /// As `undefined`, for the `pd` of `pd.read_csv`.
    #[cold]
    pub(super) fn undefined_owner(&self, name: &str, path: &[Access]) -> Error {
        let error = self.undefined(name);
        match path {
            [Access::Field(field), ..] if let Some(hint) = (self.library.habit_hint)(field, false) => {
                error.hint(hint)
            }
            _ => error,
        }
    }

    /// Adds to the error of `owner.name` how to call what `name` was meant as.
    #[cold]
    pub(super) fn with_habit(&self, error: Error, owner: &Value, path: &[Access]) -> Error {
        let is_blamed =
            |name: &&str| ["'", "'."].iter().any(|open| error.message().contains(&format!("{open}{name}'")));
        let mut fields =
            path.iter().filter_map(|step| if let Access::Field(name) = step { Some(&**name) } else { None });
        let is_data = matches!(owner, Value::Series(_) | Value::Table(_) | Value::Matrix(_));
        let Some(name) = fields.find(is_blamed).filter(|_| is_data) else {
            return error;
        };

        // `ts.close` is a slip for a column, and no call of `close`.
        let is_slip = error.hints().iter().any(|hint| hint.to_lowercase().contains(&format!("'{name}'")));
        match (self.library.habit_hint)(name, true) {
            Some(hint) if !is_slip => error.hint(hint),
            None if !is_slip && self.builtin(name).is_some() => {
                error.hint(format!("{name} is a function, and takes its data in brackets: {name}(ts)"))
            }
            _ => error,
        }
    }
}
