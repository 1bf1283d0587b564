//! How a built-in function is declared.

use smallvec::{SmallVec, smallvec};

use super::{Args, Interpreter, Opt, OptionList};
use crate::base::{Error, Result, Source, words};
use crate::value::{Instance, Property, Struct, Traits, Value};

pub type Run = fn(&mut Interpreter, &mut Args) -> Result<Outputs>;

/// Everything about one function: `help`, completion and the reference all come from here.
/// A declaration starts with `Builtin::new`, and is not a `Builtin` until it ends with `run`.
pub struct Builtin<R = Run> {
    pub name: &'static str,
    pub forms: &'static [&'static str],
    pub help: &'static str,
    pub example: &'static str,
    pub options: OptionList<'static>,
    pub scalar_form: Option<ScalarForm>,
    pub takes_nd: bool,
    pub reads_names: bool,
    pub reads_text: bool,
    pub reads_roots: bool,
    pub run: R,
}

impl Builtin<()> {
    pub const fn new(name: &'static str) -> Self {
        let options = OptionList::EMPTY;
        Self {
            name,
            forms: &[],
            help: "",
            example: "",
            options,
            scalar_form: None,
            takes_nd: false,
            reads_names: false,
            reads_text: false,
            reads_roots: false,
            run: (),
        }
    }

    /// One calling form each, such as `[s, i] = sort(A, dim)`.
    pub const fn forms(self, forms: &'static [&'static str]) -> Self {
        Self { forms, ..self }
    }

    /// A summary of one line, then any details on further lines.
    pub const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    /// Code that runs by itself in an empty folder. A test runs it.
    pub const fn example(self, example: &'static str) -> Self {
        Self { example, ..self }
    }

    /// Adds name-value options, which `Args::options` reads.
    pub const fn options(self, more: &'static [Opt<'static>]) -> Self {
        Self { options: self.options.and(more), ..self }
    }

    /// Lets a hot loop skip the call.
    pub const fn scalar_form(self, form: ScalarForm) -> Self {
        Self { scalar_form: Some(form), ..self }
    }

    /// Without this, the evaluator refuses an argument of more than two dimensions.
    pub const fn takes_nd(self) -> Self {
        Self { takes_nd: true, ..self }
    }

    /// `Args::variable` then names each argument that is written as just a variable.
    pub const fn reads_names(self) -> Self {
        Self { reads_names: true, ..self }
    }

    /// `Args::next_as_typed` then gives the text of an argument.
    pub const fn reads_text(self) -> Self {
        Self { reads_text: true, ..self }
    }

    /// As `reads_names`, and a part of a variable, such as `ibm.Close`, has that variable's name too.
    pub const fn reads_roots(self) -> Self {
        Self { reads_roots: true, ..self }
    }

    /// The evaluator puts the function's name before an error's message, rejects arguments that
    /// were left over, and drops outputs that nobody asked for.
    pub const fn run(self, run: Run) -> Builtin {
        let Self {
            name,
            forms,
            help,
            example,
            options,
            scalar_form,
            takes_nd,
            reads_names,
            reads_text,
            reads_roots,
            run: (),
        } = self;
        Builtin {
            name,
            forms,
            help,
            example,
            options,
            scalar_form,
            takes_nd,
            reads_names,
            reads_text,
            reads_roots,
            run,
        }
    }
}

type Restore = fn(&Struct) -> Result<Value>;

/// A class and its methods. A method is called instead of any other builtin of its name where an
/// argument is of the class, and may be written `object.method(…)`.
pub struct Class {
    /// Several classes may share their methods, and a class may have several such lists.
    pub names: &'static [&'static str],
    /// For objects: the name in a MAT-file, and how one is made from what was stored.
    stored: Option<(&'static str, Restore)>,
    pub properties: fn() -> Vec<Traits>,
    pub methods: &'static [Builtin],
}

impl Class {
    pub const fn of<T: Instance>(methods: &'static [Builtin]) -> Self {
        Self {
            names: const { &[T::CLASS] },
            stored: Some((T::STORED_AS, |stored| T::restore(stored).map(Value::object))),
            properties: || T::PROPERTIES.iter().map(Property::traits).collect(),
            methods,
        }
    }

    /// Methods for the values whose `class` is one of `names`, such as `table` or `datetime`.
    pub const fn methods(names: &'static [&'static str], methods: &'static [Builtin]) -> Self {
        Self { names, stored: None, properties: Vec::new, methods }
    }
}

/// A heading in the help and the reference.
pub struct Topic {
    pub title: &'static str,
    pub groups: &'static [&'static [Builtin]],
    pub classes: &'static [Class],
}

/// A script that is built into the binary, and runs by its name.
pub struct Script {
    pub name: &'static str,
    pub text: &'static str,
}

/// What a builtin does to plain numbers, none of them NaN. A form gives NaN wherever its builtin
/// would warn or knows better, and the builtin is then called after all.
#[derive(Clone, Copy)]
pub enum ScalarForm {
    Constant(f64),
    Truth(bool),
    OfOne(fn(f64) -> f64),
    TestOfOne(fn(f64) -> bool),
    OfTwo(fn(f64, f64) -> f64),
    /// Of a variable that may hold anything.
    OfValue(fn(&Value) -> f64),
}

/// What the floor above lends to the evaluator.
pub struct Library {
    pub topics: Vec<&'static Topic>,
    pub scripts: &'static [Script],
    /// Whether a builtin is called even where the user has a script of its name.
    pub hides_script: fn(&str) -> bool,
    /// Says why a well-known function is not there, and what to use.
    pub explain_missing: fn(&str) -> Option<Error>,
    /// Our way to write what a name, alone or after a dot, means in another language.
    pub habit_hint: fn(&str, bool) -> Option<&'static str>,
    /// `h.Name` and `h.Name = value` on a number; `None` where it is no graphics handle.
    pub get_property: fn(&mut Interpreter, f64, &str) -> Option<Result<Value>>,
    pub set_property: fn(&mut Interpreter, f64, &str, &Value) -> Option<Result<()>>,
}

pub type Outputs = SmallVec<[Value; 3]>;

impl Builtin {
    pub fn summary(&self) -> &'static str {
        self.help.lines().next().unwrap_or_default()
    }

    /// The rest of the help, flowed to `width`. The ends of sentences and the lines of tables, which
    /// hold double spaces, keep their breaks.
    pub fn details(&self, width: usize) -> String {
        let mut flowed = String::new();
        for line in self.help.lines().skip(1) {
            let last = flowed.lines().next_back().unwrap_or_default();
            let runs_on = !last.ends_with(['.', ':']) && !last.contains("  ") && !line.contains("  ");
            flowed.extend([
                if flowed.is_empty() {
                    ""
                } else if runs_on {
                    " "
                } else {
                    "\n"
                },
                line,
            ]);
        }
        let note = if self.takes_nd { "It takes N-d arrays.\n" } else { "" };
        words::wrapped(&flowed, width, 0) + note + &self.listed_options(width)
    }

    /// A line for each option that has help of its own, then the names of the others.
    fn listed_options(&self, width: usize) -> String {
        let (cosmetic, real): (Vec<&Opt>, Vec<_>) =
            self.options.iter().partition(|option| option.is_cosmetic);
        let (plain, described): (Vec<&Opt>, Vec<_>) =
            real.into_iter().partition(|option| option.described().is_empty());
        let longest = described.iter().map(|option| option.name.len() + 2).max().unwrap_or(0);
        let line =
            |option: &&Opt| format!("    {:longest$}  {}", format!("'{}'", option.name), option.described());
        let mut text: String =
            described.iter().map(|option| words::wrapped(&line(option), width, longest + 6)).collect();
        let names = |options: Vec<&Opt>| words::quoted_list(options.iter().map(|option| option.name), "and");
        if !plain.is_empty() {
            text += &words::wrapped(&format!("    {}", names(plain)), width, 4);
        }
        // Charts share a long list of them, which their page in the manual gives once.
        match cosmetic.len() {
            0 => {}
            1..=10 => {
                text += &words::wrapped(
                    &format!("    accepted, and only for looks: {}", names(cosmetic)),
                    width,
                    4,
                )
            }
            _ => text += "    and others that are only for looks, such as 'FontName'\n",
        }
        if text.is_empty() { text } else { format!("Options\n{text}") }
    }
}

impl Script {
    pub fn source(&self) -> Source {
        Source::new(format!("{}.fts", self.name), self.text)
    }
}

impl Topic {
    pub const fn new(title: &'static str, groups: &'static [&'static [Builtin]]) -> Self {
        Self { title, groups, classes: &[] }
    }

    pub const fn classes(self, classes: &'static [Class]) -> Self {
        Self { classes, ..self }
    }

    /// The functions, then the methods.
    pub fn builtins(&self) -> impl Iterator<Item = &'static Builtin> + use<> {
        self.functions().chain(self.classes.iter().flat_map(|class| class.methods))
    }

    /// The builtins that are no methods.
    pub fn functions(&self) -> impl Iterator<Item = &'static Builtin> + use<> {
        self.groups.iter().copied().flatten()
    }
}

impl Library {
    pub fn classes(&self) -> impl Iterator<Item = &'static Class> {
        self.topics.iter().flat_map(|topic| topic.classes)
    }

    /// The function of this name, if there is one, then each class's method.
    pub fn declarations(
        &self,
        name: &str,
    ) -> impl Iterator<Item = (Option<&'static Class>, &'static Builtin)> {
        let functions =
            self.topics.iter().flat_map(|topic| topic.functions()).map(|function| (None, function));
        let methods =
            self.classes().flat_map(|class| class.methods.iter().map(move |method| (Some(class), method)));
        functions.chain(methods).filter(move |(_, builtin)| builtin.name == name)
    }

    pub fn class(&self, name: &str) -> Option<&'static Class> {
        self.classes().find(|class| class.names.contains(&name))
    }

    /// The properties and methods of a class, for the help of its constructor.
    pub fn members(&self, name: &str) -> String {
        let lists = || self.classes().filter(|class| class.names.contains(&name));
        let properties = lists().flat_map(|class| (class.properties)()).filter(|traits| traits.is_public);
        let methods = lists().flat_map(|class| class.methods).map(|method| method.name);
        let line = |title, names: Vec<&str>| {
            if names.is_empty() { String::new() } else { format!("{title}: {}\n", names.join(", ")) }
        };
        line("Properties", properties.map(|traits| traits.name).collect())
            + &line("Methods", methods.collect())
    }

    /// The object that `save` stored under the name `class`, if there is such a class.
    pub fn restore(&self, class: &str, stored: &Struct) -> Option<Result<Value>> {
        let (_, restore) = self.classes().filter_map(|own| own.stored).find(|(name, _)| *name == class)?;
        Some(restore(stored))
    }
}

pub fn none() -> Result<Outputs> {
    Ok(Outputs::new())
}

#[inline]
pub fn one(value: impl Into<Value>) -> Result<Outputs> {
    Ok(smallvec![value.into()])
}

pub fn many(values: impl IntoIterator<Item = Value>) -> Result<Outputs> {
    Ok(values.into_iter().collect())
}
