//! `load` and `save`.

use std::rc::Rc;

use super::input::read_input;
use crate::base::words::fits_wildcards;
use crate::base::{Error, Result, Warnings, bail, paths};
use crate::eval::{Args, Builtin, Interpreter, Outputs, none, one};
use crate::formats::mat::{self, Compression, Variables};
use crate::formats::text::text_of;
use crate::formats::{disk, numbers, samples};
use crate::syntax::is_variable_name;
use crate::text::pattern::{Flags, Pattern};
use crate::text::printf::sprintf;
use crate::value::{Array, Handle, Matrix, Struct, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("load")
        .forms(&[
            "load file",
            "load file name ...",
            "s = load(file, name, ...)",
            "s = load(file, '-regexp', pattern, ...)",
            "A = load(textFile)",
        ])
        .help("Loads variables from a MAT-file or a built-in sample, or a matrix from a text file of numbers.\n\
               A file without an extension gets .mat, and a name may hold the wildcard *. With an output, the variables become \
               the fields of a struct. '-mat' and '-ascii' insist on one kind of file. \
               Files of level 4, v6, v7 and v7.3 are read. A variable that cannot be represented is skipped with a warning, \
               and such a value inside another becomes [].")
        .example("load ibm\nibm(1:3)")
        .run(load),
    Builtin::new("save")
        .forms(&[
            "save file",
            "save file name ...",
            "save(file, '-struct', structName, field, ...)",
            "save(file, name, ..., option, ...)",
        ])
        .help("Saves variables in a MAT-file that MATLAB, Octave and SciPy read.\n\
               A file without an extension gets .mat, and a name may hold the wildcard *. Options are '-append', '-regexp', \
               '-v7' (the default), '-v6', '-v7.3' or '-nocompression', and '-ascii' with '-double' and '-tabs' for a text file of numbers.")
        .example("load ibm\ncrisis = ibm('2008');\nsave study crisis")
        .run(save),
];

impl mat::Handles for Interpreter {
    fn captured(&self, handle: &Handle) -> Variables {
        Self::captured_by(handle)
    }

    fn rebuild(&mut self, text: &str, captured: Variables) -> Result<Value> {
        self.restore_handle(text, &captured)
    }

    fn restore(&self, class: &str, stored: &Struct) -> Option<Result<Value>> {
        self.library.restore(class, stored)
    }
}

/// The arguments of `load` or `save`, whose options may stand anywhere.
struct Request {
    file: String,
    options: Vec<&'static str>,
    names: Vec<String>,
    patterns: Vec<Rc<Pattern>>,
    /// The variable named after `-struct`.
    source: Option<String>,
}

impl Request {
    fn take(args: &mut Args, known: &[&'static str]) -> Result<Self> {
        let (mut file, mut source, mut options, mut names, mut patterns) =
            (None, None, Vec::new(), Vec::new(), Vec::new());
        while args.peek().is_some() {
            let word: String = args.take("each argument")?;
            match known.iter().find(|option| option.eq_ignore_ascii_case(&word)) {
                Some(&"-struct") => source = Some(args.take("the name of the struct")?),
                Some(&option) => options.push(option),
                None if word.len() > 1 && word.starts_with('-') => return Err(unknown_option(&word, known)),
                None if file.is_none() => file = Some(word),
                None if options.contains(&"-regexp") => {
                    patterns.push(Pattern::compile(&word, Flags::default())?)
                }
                None => names.push(word),
            }
        }
        Ok(Self { file: file.unwrap_or_else(|| "matlab.mat".into()), options, names, patterns, source })
    }

    fn has(&self, option: &str) -> bool {
        self.options.contains(&option)
    }

    fn wants(&self, name: &str) -> bool {
        (self.names.is_empty() && self.patterns.is_empty())
            || self.names.iter().any(|wanted| fits_wildcards(wanted, name))
            || self.patterns.iter().any(|pattern| pattern.find(name, 1).is_ok_and(|found| !found.is_empty()))
    }

    /// The names that were asked for and match none of `variables`.
    fn unmatched<'a>(&'a self, variables: &'a Variables) -> impl Iterator<Item = &'a String> {
        self.names.iter().filter(|wanted| !variables.iter().any(|(name, _)| fits_wildcards(wanted, name)))
    }

    fn with_extension(&self) -> String {
        let path = paths::from_name(&self.file);
        let is_bare = path.extension().is_none() && !self.has("-ascii");
        let is_stream = path.metadata().is_ok_and(|about| !about.is_file() && !about.is_dir());
        if is_bare && !is_stream { format!("{}.mat", self.file) } else { self.file.clone() }
    }
}

fn unknown_option(word: &str, known: &[&str]) -> Error {
    if word == "-v4" && known.contains(&"-v7") {
        return Error::new("fts:mat:version", format!("fts cannot write {word} files"))
            .hint("leave the option out: the default is -v7");
    }
    Error::unknown_option(word, known)
}

fn load(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let request = Request::take(args, &["-mat", "-ascii", "-regexp"])?;
    let spellings = [request.with_extension(), request.file.clone(), format!("{}.mat", request.file)];
    let found = spellings.iter().find(|name| interp.find_file(name).is_some());
    let mut warnings = Warnings::new();
    let mut variables = match found.map_or_else(|| samples::variables(&request.file), |_| None) {
        Some(sample) => sample?,
        None => {
            let name = found.unwrap_or(if request.file == "-" { &request.file } else { &spellings[0] });
            let bytes = read_input(interp, name)?;
            let is_named_mat = name.to_lowercase().ends_with(".mat") || request.has("-mat");
            if request.has("-ascii") || !(is_named_mat || mat::is_mat_file(&bytes)) {
                return load_numbers(interp, name, &bytes, &request, args.wanted());
            }
            mat::read(&bytes, &|name| request.wants(name), interp, &mut warnings)
                .map_err(|error| error.within(name))?
        }
    };
    variables.retain(|(name, _)| request.wants(name));
    for name in request.unmatched(&variables) {
        if !warnings.iter().any(|warning| warning.message().starts_with(&format!("'{name}'"))) {
            warnings.push(Error::new(
                "MATLAB:load:variableNotFound",
                format!("'{}' has no variable '{name}'", request.file),
            ));
        }
    }
    for (name, _) in variables.extract_if(.., |(name, _)| !is_variable_name(name)) {
        warnings.push(Error::new(
            "fts:mat:skipped",
            format!("'{name}' was skipped: that is not a valid name for a variable"),
        ));
    }
    interp.warnings.append(&mut warnings);

    if args.wanted() == 0 {
        variables.into_iter().try_for_each(|(name, value)| interp.set_variable(&name, value))?;
        return none();
    }
    one(as_struct(variables)?)
}

pub fn as_struct(variables: Variables) -> Result<Struct> {
    let mut fields = Struct::without_fields((1, 1))?;
    variables.into_iter().try_for_each(|(name, value)| fields.set_field(&name, Array::scalar(value)))?;
    Ok(fields)
}

fn load_numbers(
    interp: &mut Interpreter,
    name: &str,
    bytes: &[u8],
    request: &Request,
    wanted: usize,
) -> Result<Outputs> {
    if !request.names.is_empty() || !request.patterns.is_empty() {
        bail!("fts:file:option", "'{name}' is a text file, which has no variables to choose from");
    }
    let numbers = numbers::read_rectangle(&text_of(bytes, name, &mut interp.warnings)?, name)?;
    if wanted > 0 {
        return one(numbers);
    }
    let stem = paths::from_name(name)
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .replace(|c: char| !c.is_alphanumeric(), "_");
    interp.set_variable(&if is_variable_name(&stem) { stem } else { format!("X{stem}") }, numbers.into())?;
    none()
}

fn save(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let known = [
        "-append",
        "-struct",
        "-regexp",
        "-mat",
        "-v7",
        "-v6",
        "-v7.3",
        "-nocompression",
        "-ascii",
        "-double",
        "-tabs",
    ];
    let request = Request::take(args, &known)?;
    let variables = chosen_variables(interp, &request)?;
    let path = paths::from_name(&request.with_extension());
    let old = (request.has("-append") && path.is_file()).then(|| disk::read(&path)).transpose()?;
    let misplaced = if request.has("-ascii") {
        &["-mat", "-v7", "-v6", "-v7.3", "-nocompression"][..]
    } else {
        &["-double", "-tabs"]
    };
    if let Some(option) = misplaced.iter().find(|option| request.has(option)) {
        bail!(
            "fts:file:option",
            "'{option}' {} '-ascii'",
            if request.has("-ascii") { "does not go with" } else { "needs" }
        );
    }

    if let Some(older) = ["-v6", "-v7"].iter().find(|own| request.has(own) && request.has("-v7.3")) {
        bail!("fts:file:option", "'{older}' does not go with '-v7.3'");
    }

    let compression =
        if request.has("-v6") || request.has("-nocompression") { Compression::Off } else { Compression::On };
    let bytes = match old {
        old if request.has("-ascii") => {
            [old.unwrap_or_default(), as_text(&variables, &request)?.into_bytes()].concat()
        }
        Some(old) => mat::append(&old, &variables, compression, interp)
            .map_err(|error| error.within(path.display()))?,
        None if request.has("-v7.3") => mat::write_v73(&variables, interp)?,
        None => mat::write(&variables, compression, interp)?,
    };
    disk::write_atomically(&path, |out| Ok(out.write_all(&bytes)?))?;
    none()
}

/// In the order in which they were named.
fn chosen_variables(interp: &Interpreter, request: &Request) -> Result<Variables> {
    let mut variables = interp.variables();
    let absent = |name: &str, among: &Variables| {
        let message = format!(
            "there is no {} '{name}' to save",
            if request.source.is_some() { "struct or field" } else { "variable" }
        );
        Error::new("MATLAB:save:variableNotFound", message).suggest(name, among.iter().map(|(name, _)| name))
    };
    if let Some(name) = &request.source {
        variables = match interp.variable(name).ok_or_else(|| absent(name, &variables))? {
            Value::Struct(one) if one.numel() == 1 => {
                one.fields().map(|(name, values)| (name.to_owned(), values[0].clone())).collect()
            }
            other => return Err(other.is_not(name, "a 1x1 struct")),
        };
    }
    if let Some(name) = request.unmatched(&variables).next() {
        return Err(absent(name, &variables));
    }
    variables.retain(|(name, _)| request.wants(name));
    variables.sort_by_key(|(name, _)| request.names.iter().position(|wanted| fits_wildcards(wanted, name)));
    Ok(variables)
}

fn as_text(variables: &Variables, request: &Request) -> Result<String> {
    let number = if request.has("-double") { "%24.16e" } else { "%15.7e" };
    let cell = if request.has("-tabs") { format!("{number}\t") } else { format!(" {number}") };
    let rows = |(name, value): &(String, Value)| match value
        .read::<Matrix>(&format!("'{name}', to be saved as text,"))?
    {
        numbers if numbers.is_empty() => Ok(String::new()),
        numbers => sprintf(&(cell.repeat(numbers.cols()) + "\n"), &[numbers.transposed().into()]),
    };
    variables.iter().map(rows).collect()
}
