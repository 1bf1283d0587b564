//! What Tab offers: names, fields from the live workspace, options, and file paths inside quotes.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use super::highlight::{self, Kind};
use crate::base::paths;
use crate::base::words::{self, is_identifier, is_word_char};
use crate::eval::{Interpreter, Topic, read_source};
use crate::series::RESERVED_NAMES;
use crate::syntax::ast::Function;
use crate::syntax::{self, KEYWORDS};
use crate::value::Value;
use crate::value::index::{self, Step};

/// Commands whose bare word is a file.
const FILE_COMMANDS: [&str; 7] = ["load", "save", "cd", "run", "type", "dir", "ls"];

pub struct Vocabulary {
    functions: Vec<String>,
    variables: Vec<(String, Value)>,
    topics: Vec<&'static Topic>,
    own_functions: Vec<Rc<Function>>,
}

impl Vocabulary {
    pub fn of(interp: &Interpreter) -> Self {
        Self {
            functions: interp.function_names(),
            variables: interp.variables(),
            topics: interp.library.topics.clone(),
            own_functions: interp.loaded_functions(),
        }
    }

    /// Where the word that ends `typed` starts, and what it could become.
    pub fn complete(&self, typed: &str) -> (usize, Vec<String>) {
        let (known, partial) = match (highlight::tokens(typed).last(), typed.trim_start().split_once(' ')) {
            (Some(token), _) if token.kind == Kind::OpenText => {
                let (before, partial) = (&typed[..token.start], &token.text[1..]);
                let words = self.quoted_words(before);
                if words.iter().any(|word| word.starts_with(partial)) {
                    (words, partial)
                } else {
                    files(partial)
                }
            }
            (_, Some((command, path)))
                if FILE_COMMANDS.contains(&command) && !path.contains([' ', '=', '(', ';']) =>
            {
                files(path)
            }
            _ => self.names(typed),
        };
        let mut found: Vec<String> = known.into_iter().filter(|word| word.starts_with(partial)).collect();
        let start = typed.len() - partial.len();
        if found.is_empty() {
            found = self.options_in_any_case(&typed[..start], partial);
        }
        found.sort();
        found.dedup();
        (start, found)
    }

    /// The last resort. It also serves a first argument, and a later one of which nothing is typed yet.
    fn options_in_any_case(&self, before: &str, partial: &str) -> Vec<String> {
        let outside_quotes = before.strip_suffix(['\'', '"']);
        let call = outside_quotes.unwrap_or(before);
        let is_first = call.trim_end().ends_with('(') && !partial.is_empty();
        let options = if is_first { self.options_of(call) } else { self.options_at(call) };

        let mut words = match outside_quotes {
            Some(_) if !is_first => self.quoted_words(call),
            Some(_) => options.into_iter().map(|(name, _)| name).collect(),
            None => options.into_iter().map(|(name, _)| name + "=").collect(),
        };
        words.retain(|word| word.to_lowercase().starts_with(&partial.to_lowercase()));
        words
    }

    fn names<'a>(&self, typed: &'a str) -> (Vec<String>, &'a str) {
        let before = typed.trim_end_matches(is_word_char);
        let known = match before.strip_suffix('.') {
            Some(owner) => self.value_at(owner).map(|owner| self.members(&owner)).unwrap_or_default(),
            None if before.len() == typed.len() => Vec::new(),
            None => {
                let scripts = files("").0.into_iter().filter_map(|file| {
                    Some(file.strip_suffix(".m").or(file.strip_suffix(".fts"))?.to_owned())
                });
                let variables = self.variables.iter().map(|(name, _)| name.clone());
                let options = self.options_at(before).into_iter().map(|(name, _)| name + "=");
                variables
                    .chain(options)
                    .chain(self.functions.clone())
                    .chain(KEYWORDS.map(String::from))
                    .chain(scripts)
                    .collect()
            }
        };
        (known, &typed[before.len()..])
    }

    /// The options, each with its words, of the call in which `before` ends, where it ends at a later argument than the first.
    fn options_at(&self, before: &str) -> Vec<(String, Vec<&'static str>)> {
        if before.trim_end().ends_with(',') { self.options_of(before) } else { Vec::new() }
    }

    fn options_of(&self, before: &str) -> Vec<(String, Vec<&'static str>)> {
        let Some(name) = open_call(before) else {
            return Vec::new();
        };
        let loaded = self.own_functions.iter().find(|function| *function.name == *name).cloned();
        if let Some(own) = loaded.or_else(|| function_in_file(name)) {
            let names = own.input_rules.iter().flat_map(|rules| rules.option_names());
            return names.map(|name| (name.to_owned(), Vec::new())).collect();
        }
        let builtins = self.topics.iter().flat_map(|topic| topic.builtins());
        let options =
            builtins.filter(|builtin| builtin.name == name).flat_map(|builtin| builtin.options.iter());
        options.map(|option| (option.name.to_owned(), option.choices.words())).collect()
    }

    /// What may stand in quotes after `before`: the words of the option just named, or else the options.
    fn quoted_words(&self, before: &str) -> Vec<String> {
        let named = before.trim_end().strip_suffix([',', '=']).unwrap_or_default().trim_end();
        let named = named.trim_end_matches(['\'', '"']);
        let start = named.trim_end_matches(is_word_char).len();
        let earlier = self.options_at(named[..start].trim_end_matches(['\'', '"']));
        match earlier.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(&named[start..])) {
            Some((_, words)) => words.into_iter().map(str::to_owned).collect(),
            None => self.options_at(before).into_iter().map(|(name, _)| name).collect(),
        }
    }

    fn members(&self, value: &Value) -> Vec<String> {
        let names: Vec<&str> = match value {
            Value::Series(series) => series.names().chain(RESERVED_NAMES).collect(),
            Value::Struct(array) => array.names().collect(),
            Value::Table(table) => {
                let dimensions = table.dimension_names().iter().map(|name| &**name);
                table
                    .names()
                    .filter(|name| is_identifier(name))
                    .chain(dimensions)
                    .chain(["Properties"])
                    .collect()
            }
            Value::Coded(coded) => coded.property_names().to_vec(),
            Value::Object(object) => {
                let classes = self.topics.iter().flat_map(|topic| topic.classes);
                let methods = classes
                    .filter(|class| class.names.contains(&object.class()))
                    .flat_map(|class| class.methods);
                object.public_names().chain(methods.map(|method| method.name)).collect()
            }
            _ => Vec::new(),
        };
        names.into_iter().map(str::to_owned).collect()
    }

    /// The value of the `a.b.c` that ends `text`. Round brackets are passed over: they keep the fields.
    fn value_at(&self, text: &str) -> Option<Value> {
        let text = if text.ends_with(')') { &text[..text.rfind('(')?] } else { text };
        let before = text.trim_end_matches(is_word_char);
        let name = &text[before.len()..];
        match before.strip_suffix('.').map(|owner| self.value_at(owner)) {
            Some(Some(Value::Struct(array))) => array.field(name).ok()?.first().cloned(),
            Some(Some(table @ Value::Table(_))) => index::get(&table, &[Step::Field(name.into())]).ok(),
            Some(_) => None,
            None => self.variables.iter().find(|(own, _)| own == name).map(|(_, value)| value.clone()),
        }
    }
}

fn function_in_file(name: &str) -> Option<Rc<Function>> {
    let source =
        ["fts", "m"].iter().find_map(|extension| read_source(format!("{name}.{extension}").as_ref()).ok())?;
    syntax::parse(&Arc::new(source), &Rc::default()).ok()?.functions.first().cloned()
}

/// The name before the innermost round bracket that is still open.
fn open_call(text: &str) -> Option<&str> {
    let mut open = Vec::new();
    for token in highlight::tokens(text).filter(|token| token.kind == Kind::Other) {
        for (at, c) in token.text.char_indices() {
            match c {
                '(' | '[' | '{' => open.push((token.start + at, c)),
                ')' | ']' | '}' => drop(open.pop()),
                _ => {}
            }
        }
    }
    let before = &text[..open.pop().filter(|&(_, bracket)| bracket == '(')?.0];
    Some(&before[before.trim_end_matches(|c| is_word_char(c) || c == '.').len()..])
}

/// The entries of the folder in `path`, and the part of a name that follows the folder.
fn files(path: &str) -> (Vec<String>, &str) {
    let (folder, partial) = path.split_at(path.rfind('/').map_or(0, |at| at + 1));
    let entries = Path::new(".").join(paths::from_name(folder)).read_dir().into_iter().flatten().flatten();
    let names = entries.map(|entry| {
        format!("{}{}", entry.file_name().display(), if entry.path().is_dir() { "/" } else { "" })
    });
    let is_offered = |name: &String| {
        (!name.starts_with('.') || partial.starts_with('.')) && words::printable(name) == *name
    };
    (names.filter(is_offered).collect(), partial)
}
