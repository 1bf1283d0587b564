//! A builtin's arguments, taken from left to right. Whatever is left over is an error.

use std::rc::Rc;

use super::options::choose;
use super::{OptionList, Options, Outputs};
use crate::base::{Result, bail};
use crate::value::{FromValue, Value};

/// Errors whose identifier starts with `fts:argument:` get the calling forms as a hint.
pub struct Args {
    values: Outputs,
    next: usize,
    wanted: usize,
    /// The variable at the root of each argument, for the few builtins that show it.
    pub(super) variables: Vec<Option<Rc<str>>>,
    declared: &'static OptionList<'static>,
    has_read_options: bool,
}

impl Args {
    pub fn new(values: impl Into<Outputs>, wanted: usize) -> Self {
        Self::with_options(values, wanted, &OptionList::EMPTY)
    }

    #[inline]
    pub fn with_options(
        values: impl Into<Outputs>,
        wanted: usize,
        declared: &'static OptionList<'static>,
    ) -> Self {
        Self {
            values: values.into(),
            next: 0,
            wanted,
            variables: Vec::new(),
            declared,
            has_read_options: false,
        }
    }

    /// `nargout`: 0 where the call is a statement of its own.
    pub fn wanted(&self) -> usize {
        self.wanted
    }

    /// The arguments not yet taken.
    pub fn remaining(&self) -> &[Value] {
        &self.values[self.next..]
    }

    pub fn peek(&self) -> Option<&Value> {
        self.remaining().first()
    }

    /// A required argument. `name` is what the calling forms call it.
    #[inline]
    pub fn take<T: FromValue>(&mut self, name: &str) -> Result<T> {
        let Some(value) = self.peek() else {
            bail!("fts:argument:missing", "not enough arguments: {name} is missing");
        };
        let read = value.read(name)?;
        self.next += 1;
        Ok(read)
    }

    /// An argument that may be left out or given as `[]`.
    pub fn optional<T: FromValue>(&mut self, name: &str) -> Result<Option<T>> {
        match self.peek() {
            Some(value) if !value.is_blank() => self.take(name).map(Some),
            Some(_) => {
                self.next += 1;
                Ok(None)
            }
            None => Ok(None),
        }
    }

    /// Takes the next argument only if it is a `T`.
    #[inline]
    pub fn take_if<T: FromValue>(&mut self) -> Option<T> {
        let read = T::from_value(self.peek()?)?;
        self.next += 1;
        Some(read)
    }

    /// Puts `values` in the place of the arguments not yet taken.
    pub fn replace(&mut self, values: Vec<Value>) {
        self.values.truncate(self.next);
        self.values.extend(values);
    }

    /// All the arguments not yet taken.
    pub fn rest(&mut self) -> Vec<Value> {
        self.values.drain(self.next..).collect()
    }

    /// An optional argument that is one of a few words, in any letter case.
    pub fn choice<T: Copy>(&mut self, name: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
        self.optional::<Value>(name)?.map(|value| choose(&value, name, choices)).transpose()
    }

    /// Removes one of `words`, such as `'omitnan'`, from wherever it stands among the rest.
    pub fn flag(&mut self, words: &[&'static str]) -> Option<&'static str> {
        let (at, word) = self.find_word(words)?;
        self.values.remove(at);
        Some(word)
    }

    /// Splits off the declared options. Call it after taking any required text, and before the
    /// optional arguments.
    pub fn options(&mut self) -> Result<Options<'static>> {
        self.options_after(0)
    }

    /// As `options`, where the next `positional` arguments may be any text or struct.
    pub fn options_after(&mut self, positional: usize) -> Result<Options<'static>> {
        self.has_read_options = true;
        let start = self.next + self.declared.start(self.remaining(), positional);
        let options = self.declared.read(&self.values[start..]);
        self.values.truncate(start);
        options
    }

    /// The variable that the argument at `position` was taken from, where there is one.
    pub fn variable(&self, position: usize) -> Option<Rc<str>> {
        self.variables.get(position)?.clone()
    }

    /// The text of the next argument, for a builtin that `reads_text`.
    pub fn next_as_typed(&self) -> Option<Rc<str>> {
        self.variable(self.next)
    }

    /// Fails if any argument is left. A builtin that changes anything calls this first.
    #[inline]
    pub fn finish(&self) -> Result<()> {
        match self.peek() {
            None => Ok(()),
            Some(extra) if self.has_read_options && extra.is_text() => Err(self.declared.unknown(extra)),
            Some(extra) => bail!(
                "fts:argument:extra",
                "too many arguments: no calling form takes {} there",
                extra.describe()
            ),
        }
    }

    fn find_word(&self, words: &[&'static str]) -> Option<(usize, &'static str)> {
        (self.next..self.values.len()).find_map(|at| Some((at, word_among(&self.values[at], words)?)))
    }
}

fn word_among(value: &Value, words: &[&'static str]) -> Option<&'static str> {
    let text = value.as_string()?;
    words.iter().copied().find(|word| word.eq_ignore_ascii_case(&text))
}
