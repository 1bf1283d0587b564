//! Name-value options: how they are declared, and the one reader of them.
//!
//! They may be given as pairs, as `Name=Value` or as the fields of a struct. A name may be in any
//! letter case, and cut short where that leaves no doubt.

use crate::base::{Error, Result, bail, words};
use crate::value::{FromValue, Value};

/// One option. A builtin's are constants; a user's function borrows the names of its own.
#[derive(Clone, Copy)]
pub struct Opt<'a> {
    pub name: &'a str,
    /// A few words for `help`, in lower case and with no full stop.
    pub help: &'a str,
    /// Another spelling, which must be given whole.
    pub alias: Option<&'a str>,
    pub default: Option<Literal>,
    pub choices: &'a dyn Choices,
    /// It only concerns looks, and is accepted and ignored.
    pub is_cosmetic: bool,
}

#[derive(Debug, Clone, Copy)]
pub enum Literal {
    Number(f64),
    Truth(bool),
    Word(&'static str),
}

/// The words that an option takes: a list of them, or of each with its meaning.
pub trait Choices {
    fn words(&self) -> Vec<&'static str>;
}

impl<const N: usize> Choices for [&'static str; N] {
    fn words(&self) -> Vec<&'static str> {
        self.to_vec()
    }
}

impl<T, const N: usize> Choices for [(&'static str, T); N] {
    fn words(&self) -> Vec<&'static str> {
        self.iter().map(|(word, _)| *word).collect()
    }
}

impl<'a> Opt<'a> {
    pub const fn new(name: &'a str, help: &'a str) -> Self {
        Self { name, help, alias: None, default: None, choices: &[""; 0], is_cosmetic: false }
    }

    pub const fn cosmetic(name: &'a str) -> Self {
        Self { is_cosmetic: true, ..Self::new(name, "") }
    }

    pub const fn alias(self, alias: &'a str) -> Self {
        Self { alias: Some(alias), ..self }
    }

    pub const fn choices(self, choices: &'a dyn Choices) -> Self {
        Self { choices, ..self }
    }

    pub const fn default_number(self, x: f64) -> Self {
        Self { default: Some(Literal::Number(x)), ..self }
    }

    pub const fn default_truth(self, truth: bool) -> Self {
        Self { default: Some(Literal::Truth(truth)), ..self }
    }

    pub const fn default_word(self, word: &'static str) -> Self {
        Self { default: Some(Literal::Word(word)), ..self }
    }

    /// For `help`: what it does, the words that it takes, and its default.
    pub fn described(&self) -> String {
        let mut text = self.help.to_owned();
        let choices = self.choices.words();
        if !choices.is_empty() {
            text +=
                &format!("{}{}", if text.is_empty() { "" } else { ": " }, words::quoted_list(choices, "or"));
        }
        text.extend(self.default.map(|default| format!(" (default {})", Value::from(default).describe())));
        text.extend(self.alias.map(|alias| format!("; also '{alias}'")));
        text
    }

    fn is_spelt(&self, word: &str) -> bool {
        self.name.eq_ignore_ascii_case(word)
            || self.alias.is_some_and(|alias| alias.eq_ignore_ascii_case(word))
    }

    fn starts_with(&self, word: &str) -> bool {
        !word.is_empty() && self.name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
    }
}

impl From<Literal> for Value {
    fn from(literal: Literal) -> Self {
        match literal {
            Literal::Number(x) => x.into(),
            Literal::Truth(truth) => truth.into(),
            Literal::Word(word) => word.into(),
        }
    }
}

/// A builtin's options, as a few lists, so that several builtins can share one.
#[derive(Clone, Copy)]
pub struct OptionList<'a>([&'a [Opt<'a>]; 4]);

impl<'a> OptionList<'a> {
    pub const EMPTY: Self = Self([&[]; 4]);

    pub const fn of(options: &'a [Opt<'a>]) -> Self {
        Self::EMPTY.and(options)
    }

    pub const fn and(mut self, more: &'a [Opt<'a>]) -> Self {
        let mut at = 0;
        while !self.0[at].is_empty() {
            at += 1;
        }
        self.0[at] = more;
        self
    }

    pub fn iter(&self) -> impl Iterator<Item = &'a Opt<'a>> + Clone + use<'a> {
        self.0.into_iter().flatten()
    }

    /// The option whose whole name this is.
    pub fn spelt(&self, word: &str) -> Option<&'a Opt<'a>> {
        let exact = self.iter().find(|option| option.name == word);
        exact.or_else(|| self.iter().find(|option| option.is_spelt(word)))
    }

    /// The option that `word` names or starts. Of `Marker` and `MarkerSize`, `mark` is the first.
    /// A cosmetic option never puts another in doubt.
    pub fn find(&self, word: &str) -> Option<&'a Opt<'a>> {
        self.spelt(word).or_else(|| {
            let started = self.started_by(word);
            let shortest = *started.iter().min_by_key(|option| option.name.len())?;
            started.iter().all(|option| option.starts_with(shortest.name)).then_some(shortest)
        })
    }

    fn started_by(&self, word: &str) -> Vec<&'a Opt<'a>> {
        let mut started: Vec<_> = self.iter().filter(|option| option.starts_with(word)).collect();
        if started.iter().any(|option| !option.is_cosmetic) {
            started.retain(|option| !option.is_cosmetic);
        }
        started
    }

    /// The error for what stands in a name's place and names no option.
    pub fn unknown(&self, given: &Value) -> Error {
        let word = given.as_string().unwrap_or_default();
        let (started, names) = (self.started_by(&word), self.iter().map(|option| option.name));
        let real: Vec<_> =
            self.iter().filter(|option| !option.is_cosmetic).map(|option| option.name).collect();
        let advice = match real.len() {
            _ if started.len() > 1 => format!(
                "; it could be {}",
                words::quoted_list(started.iter().map(|option| option.name), "or")
            ),
            0 => String::new(),
            _ => format!("; use {}", words::quoted_list(real, "or")),
        };
        Error::new("fts:argument:unknownOption", format!("{} is not an option{advice}", given.describe()))
            .suggest(&word, names)
    }

    /// Reads arguments that are all options.
    pub fn read(&self, arguments: &[Value]) -> Result<Options<'a>> {
        let mut given = Vec::new();
        for (name, value) in pairs(arguments) {
            let option =
                name.as_string().and_then(|word| self.find(&word)).ok_or_else(|| self.unknown(&name))?;
            let Some(value) = value else {
                bail!("fts:argument:missing", "the option '{}' needs a value after it", option.name);
            };
            given.push((option.name, value));
        }
        Ok(Options { given, declared: *self })
    }

    /// Where the options start among `arguments`, of which the first `positional` are options only
    /// where they spell a whole name. A slip of one letter starts them too, so that it is reported.
    pub fn start(&self, arguments: &[Value], positional: usize) -> usize {
        let whole = |value: &Value| value.as_string().is_some_and(|word| self.spelt(&word).is_some());
        let end = arguments.iter().position(whole).unwrap_or(arguments.len());
        let starts = |&at: &usize| match (&arguments[at], arguments[at].as_string()) {
            (fields @ Value::Struct(_), _) => at >= positional && self.are_in(fields),
            // One letter is a method's code, such as 'e', far more often than a name cut short.
            (_, Some(word)) if at + 1 < end => {
                let is_cut = at >= positional && word.len() > 1 && (end - at).is_multiple_of(2);
                self.is_slip(&word) || is_cut && !self.started_by(&word).is_empty()
            }
            _ => false,
        };
        (0..end).find(starts).unwrap_or(end)
    }

    /// Whether `value` is a struct that is meant as options.
    pub fn are_in(&self, value: &Value) -> bool {
        let is_option = |name| self.spelt(name).is_some() || self.is_slip(name);
        matches!(value, Value::Struct(fields) if fields.numel() == 1 && fields.names().any(is_option))
    }

    fn is_slip(&self, word: &str) -> bool {
        let is_near =
            |option: &Opt| strsim::osa_distance(&option.name.to_lowercase(), &word.to_lowercase()) == 1;
        word.len() > 5 && self.iter().any(is_near)
    }
}

/// Each name with its value, where one follows. A struct in a name's place stands for its fields.
pub fn pairs(arguments: &[Value]) -> Vec<(Value, Option<Value>)> {
    let (mut found, mut rest) = (Vec::new(), arguments.iter());
    while let Some(name) = rest.next() {
        match name {
            Value::Struct(fields) if fields.numel() == 1 => {
                found.extend(fields.fields().map(|(name, values)| (name.into(), Some(values[0].clone()))))
            }
            _ => found.push((name.clone(), rest.next().cloned())),
        }
    }
    found
}

/// The options of one call, each under its declared name. Of two with one name the later wins, and
/// `[]` is as good as none.
pub struct Options<'a> {
    given: Vec<(&'a str, Value)>,
    declared: OptionList<'a>,
}

impl<'a> Options<'a> {
    /// In the order given, repeats included.
    pub fn all(&self) -> &[(&'a str, Value)] {
        &self.given
    }

    /// The value as it was given, `[]` included.
    pub fn given(&self, name: &str) -> Option<&Value> {
        self.given.iter().rev().find(|(own, _)| *own == name).map(|(_, value)| value)
    }

    /// The value, if one was given.
    pub fn get<T: FromValue>(&self, name: &str) -> Result<Option<T>> {
        self.given(name)
            .filter(|value| !value.is_blank())
            .map(|value| value.read(&format!("'{name}'")))
            .transpose()
    }

    /// The value given, or else the declared default.
    pub fn value<T: FromValue>(&self, name: &str) -> Result<T> {
        self.get(name)?.map_or_else(|| self.default(name).read(name), Ok)
    }

    /// The meaning of the word, if one was given.
    pub fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
        self.get::<Value>(name)?.map(|value| choose(&value, &format!("'{name}'"), choices)).transpose()
    }

    /// The meaning of the word given, or else of the declared default.
    pub fn chosen<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<T> {
        self.choice(name, choices)?.map_or_else(|| choose(&self.default(name), name, choices), Ok)
    }

    fn default(&self, name: &str) -> Value {
        let default = self.declared.spelt(name).and_then(|option| option.default);
        default.expect("the option is declared with a default").into()
    }
}

/// The meaning of one of a few words, in any letter case, or cut short where that leaves no doubt.
pub fn choose<T: Copy>(value: &Value, name: &str, choices: &[(&str, T)]) -> Result<T> {
    let text = value.as_string().unwrap_or_default();
    let whole = choices.iter().find(|(word, _)| value.is_word() && word.eq_ignore_ascii_case(&text));
    let mut started = choices.iter().filter(|(word, _)| Opt::new(word, "").starts_with(&text));
    let chosen = whole.or_else(|| started.next().filter(|_| started.next().is_none()));
    chosen
        .map(|&(_, meaning)| meaning)
        .ok_or_else(|| value.is_not(name, &words::quoted_list(choices.iter().map(|(word, _)| word), "or")))
}
