//! Calling a builtin: the choice of a method by class, and what is checked around every call.

use super::calls::too_many_outputs;
use super::{Args, Builtin, Interpreter, Outputs};
use crate::base::{Error, Result, interrupt, words};
use crate::syntax::ast::Expr;
use crate::value::Value;

/// The builtins that any object takes after a dot, as in `m.length`.
const METHODS_OF_ALL: [&str; 10] =
    ["class", "disp", "display", "isa", "isempty", "isequal", "isobject", "length", "numel", "size"];

impl Interpreter {
    #[inline]
    pub(super) fn call_builtin(
        &mut self,
        builtin: &'static Builtin,
        arguments: Outputs,
        wanted: usize,
        written: &[Expr],
    ) -> Result<Outputs> {
        if arguments.iter().any(|argument| matches!(argument, Value::Struct(_))) {
            return self.call_with_structs(builtin, arguments, wanted, written);
        }
        self.run_builtin(builtin, arguments, wanted, written)
    }

    /// A builtin that refuses its arguments gets, for each struct with one field of numbers, those numbers.
    #[inline(never)]
    fn call_with_structs(
        &mut self,
        builtin: &'static Builtin,
        arguments: Outputs,
        wanted: usize,
        written: &[Expr],
    ) -> Result<Outputs> {
        let has_options = || arguments.iter().skip(1).any(|argument| builtin.options.are_in(argument));
        let Some(numbers) = Value::sole_fields(&arguments).filter(|_| !has_options()) else {
            return self.run_builtin(builtin, arguments, wanted, written);
        };

        let warned = self.warnings.len();
        match self.run_builtin(builtin, arguments.clone(), wanted, written) {
            Err(refusal) if is_refusal(&refusal, &arguments) => {
                self.warnings.truncate(warned);
                let blames_struct =
                    ["not a struct", "takes a struct"].iter().any(|own| refusal.message().contains(own));
                let second_try = self.run_builtin(builtin, numbers.into(), wanted, written);
                second_try.map_err(|error| {
                    if blames_struct || error.stop_reason().is_some() { error } else { refusal }
                })
            }
            outputs => outputs,
        }
    }

    #[inline(always)]
    fn run_builtin(
        &mut self,
        mut builtin: &'static Builtin,
        arguments: Outputs,
        wanted: usize,
        written: &[Expr],
    ) -> Result<Outputs> {
        if arguments.iter().any(Value::has_methods) {
            builtin = self.method(&arguments, builtin.name).unwrap_or(builtin);
        }
        if !builtin.takes_nd
            && let Some(at) = arguments.iter().position(Value::is_nd)
        {
            return Err(attributed(not_for_nd(at, &arguments[at]), builtin));
        }
        // Values being shown, and series being joined, go by their variables' names too.
        let wants_names = builtin.reads_names
            || builtin.reads_text
            || builtin.reads_roots
            || wanted == 0
            || matches!(arguments.first(), Some(Value::Series(_)));
        let variables = match wants_names && written.len() == arguments.len() {
            true if builtin.reads_text => {
                let text = &self.frame.unit.source.text;
                written.iter().map(|argument| text.get(argument.span.range()).map(Into::into)).collect()
            }
            true if builtin.reads_names => self.whole_variables(written),
            true => self.root_variables(written),
            false => Vec::new(),
        };
        let mut args = Args::with_options(arguments, wanted, &builtin.options);
        args.variables = variables;
        let ran = (builtin.run)(self, &mut args);
        // Work that Ctrl-C cut short must never pass for a result, or for a fault of the call.
        interrupt::check()?;
        let mut outputs =
            ran.map_err(|error| attributed(self.with_other_classes(error, builtin), builtin))?;
        args.finish().map_err(|error| attributed(error, builtin))?;
        if outputs.len() < wanted {
            return Err(attributed(too_many_outputs("this call", outputs.len(), wanted), builtin));
        }
        outputs.truncate(wanted.max(1));
        Ok(outputs)
    }

    /// With no argument of any class, the first declaration was tried. The others may be what was meant.
    #[cold]
    fn with_other_classes(&self, error: Error, tried: &Builtin) -> Error {
        if error.id() != "fts:argument:wrongType" || !error.trace().is_empty() {
            return error;
        }
        let others = self.library.declarations(tried.name).filter(|(_, other)| other.forms != tried.forms);
        let classes: Vec<_> = others.filter_map(|(class, _)| class).flat_map(|class| class.names).collect();
        if classes.is_empty() {
            error
        } else {
            error.hint(format!("{} is also a method of {}", tried.name, words::list(classes, "and")))
        }
    }

    /// What `owner.name` calls, where that is a method.
    pub(super) fn method_after_dot(&self, owner: &Value, name: &str) -> Option<&'static Builtin> {
        self.method(std::slice::from_ref(owner), name)
            .or_else(|| self.builtin(name).filter(|_| METHODS_OF_ALL.contains(&name)))
    }

    /// The method of the first argument whose class has one of this name.
    fn method(&self, arguments: &[Value], name: &str) -> Option<&'static Builtin> {
        let declared = self.functions.methods.get(name)?;
        let of = |owner: &Value| declared.iter().find(|(class, _)| class.names.contains(&owner.class()));
        arguments.iter().filter(|argument| argument.has_methods()).find_map(of).map(|(_, method)| *method)
    }
}

/// Whether a builtin itself found fault with its arguments, or took a field of one for a chart's property.
fn is_refusal(error: &Error, arguments: &[Value]) -> bool {
    let is_named = |name| error.message().contains(&words::quoted(name));
    let names_field = error.id() == "fts:chart:property"
        && arguments.iter().any(|own| matches!(own, Value::Struct(fields) if fields.names().any(is_named)));
    error.trace().is_empty()
        && !error.is_verbatim()
        && (error.id().starts_with("fts:argument:") || names_field)
}

#[cold]
fn not_for_nd(at: usize, argument: &Value) -> Error {
    let message =
        format!("this function takes no N-d arrays, and argument {} is {}", at + 1, argument.describe());
    Error::new("fts:unsupported:nd", message)
        .hint("take one page, as in A(:, :, 1), or use squeeze or reshape")
}

/// Names the builtin in its own errors, and shows its calling forms where the call was at fault.
#[cold]
fn attributed(error: Error, builtin: &Builtin) -> Error {
    const FORMS: &str = "the calling forms are";
    if !error.trace().is_empty() || error.is_verbatim() || error.stop_reason().is_some() {
        return error;
    }
    let is_about_the_call = error.id().starts_with("fts:argument:") || error.id() == "MATLAB:TooManyOutputs";
    let lacks_forms = is_about_the_call && !error.hints().iter().any(|hint| hint.starts_with(FORMS));
    let error = error.within(builtin.name);
    if lacks_forms { error.hint(format!("{FORMS}\n  {}", builtin.forms.join("\n  "))) } else { error }
}
