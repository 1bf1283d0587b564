//! Finding what a name calls: a nested or local function, a file, a builtin or a built-in script.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::scope::Scope;
use super::{Builtin, Class, Interpreter, Library};
use crate::base::{Error, Result, Source, paths};
use crate::formats::{disk, encoding};
use crate::syntax;
use crate::syntax::ast::{Function, Name};

/// A piece of loaded code, with the functions that it defines.
pub struct Unit {
    pub(super) source: Arc<Source>,
    pub(super) functions: Vec<Rc<Function>>,
    pub(super) path: Option<PathBuf>,
    /// For `eval`: the code that called it.
    pub(super) parent: Option<Rc<Unit>>,
}

#[derive(Clone)]
pub enum Callee {
    Builtin(&'static Builtin),
    Function(Rc<Function>, Rc<Unit>),
    Script(Rc<FoundScript>),
}

pub struct FoundScript {
    pub source: Arc<Source>,
    pub path: Option<PathBuf>,
    /// The builtin of the same name.
    pub(super) hidden: Option<&'static Builtin>,
}

pub(super) struct Functions {
    /// For a name that only methods have, the first of them.
    builtins: HashMap<&'static str, &'static Builtin>,
    /// Each method by its name, with the classes that it is for.
    pub methods: HashMap<&'static str, Vec<(&'static Class, &'static Builtin)>>,
    /// From the prompt, the pipe or the main script.
    defined: HashMap<Rc<str>, Callee>,
    files: HashMap<PathBuf, Callee>,
    folders: Vec<PathBuf>,
    /// What names were found to be. A `Name` notes its position here, and the `era` of the note.
    found: Vec<Callee>,
    positions: HashMap<(Rc<str>, *const Function), u32>,
    era: u32,
}

/// Reads a script or function file in any of the usual encodings.
pub fn read_source(path: &Path) -> Result<Source> {
    let text = encoding::decode_script(&disk::read(path)?);
    Ok(Source::new(path.display().to_string(), &text))
}

impl Unit {
    pub(super) fn outermost(&self) -> &Unit {
        self.parent.as_ref().map_or(self, |parent| parent.outermost())
    }

    fn local_function(self: &Rc<Self>, name: &str) -> Option<Callee> {
        match self.functions.iter().find(|function| &*function.name == name) {
            Some(function) => Some(Callee::Function(function.clone(), self.clone())),
            None => self.parent.as_ref()?.local_function(name),
        }
    }
}

impl Callee {
    /// The code and, if it came from one, the file.
    pub fn origin(&self) -> Option<(&Arc<Source>, Option<&Path>)> {
        match self {
            Self::Builtin(_) => None,
            Self::Function(_, unit) => Some((&unit.source, unit.path.as_deref())),
            Self::Script(script) => Some((&script.source, script.path.as_deref())),
        }
    }
}

impl Functions {
    pub fn new(library: &Library) -> Self {
        let classes: Vec<_> = library.classes().collect();
        let mut methods: HashMap<_, Vec<_>> = HashMap::new();
        for &class in &classes {
            class
                .methods
                .iter()
                .for_each(|method| methods.entry(method.name).or_default().push((class, method)));
        }
        let first_methods = classes.iter().rev().flat_map(|class| class.methods);
        let builtins = first_methods.chain(library.topics.iter().flat_map(|topic| topic.functions()));
        Self {
            builtins: builtins.map(|builtin| (builtin.name, builtin)).collect(),
            methods,
            defined: HashMap::new(),
            files: HashMap::new(),
            folders: Vec::new(),
            found: Vec::new(),
            positions: HashMap::new(),
            era: 1,
        }
    }

    pub fn define(&mut self, unit: &Rc<Unit>) {
        let callee = |function: &Rc<Function>| {
            (function.name.clone(), Callee::Function(function.clone(), unit.clone()))
        };
        self.defined.extend(unit.functions.iter().map(callee));
    }

    /// Every function of every file and statement that has been loaded.
    pub fn loaded(&self) -> impl Iterator<Item = &Rc<Function>> {
        self.defined.values().chain(self.files.values()).chain(&self.found).flat_map(|callee| match callee {
            Callee::Function(_, unit) => &unit.functions[..],
            _ => &[],
        })
    }

    /// A file is parsed again only when its text has changed, so its persistent variables last.
    fn load_file(&mut self, path: &Path, hidden: Option<&'static Builtin>) -> Result<Callee> {
        let (source, path) =
            (read_source(path)?, std::path::absolute(path).unwrap_or_else(|_| path.to_owned()));
        let is_current = |known: &&Callee| known.origin().is_some_and(|(old, _)| old.text == source.text);
        if let Some(known) = self.files.get(&path).filter(is_current) {
            return Ok(known.clone());
        }
        let source = Arc::new(source);
        let program = syntax::parse(&source, &Rc::default()).map_err(Error::leaving_call)?;
        let callee = match program.functions.first().cloned() {
            Some(main) if program.body.is_empty() => {
                let unit =
                    Unit { source, functions: program.functions, path: Some(path.clone()), parent: None };
                Callee::Function(main, Rc::new(unit))
            }
            _ => Callee::Script(Rc::new(FoundScript { source, path: Some(path.clone()), hidden })),
        };
        self.files.insert(path, callee.clone());
        Ok(callee)
    }
}

impl Interpreter {
    /// The folders that `addpath` added.
    pub fn folders(&mut self) -> &mut Vec<PathBuf> {
        self.forget_lookups();
        &mut self.functions.folders
    }

    /// To be called when a name may have come to mean another file.
    pub fn forget_lookups(&mut self) {
        self.functions.era = self.functions.era.wrapping_add(1).max(1);
        self.functions.found.clear();
        self.functions.positions.clear();
    }

    /// Looks in the current folder, the folders of the running files, then the added folders.
    pub fn find_file(&self, name: &str) -> Option<PathBuf> {
        let running = [&self.frame].into_iter().chain(self.callers.first());
        let beside = running.filter_map(|frame| frame.unit.outermost().path.as_deref()?.parent());
        let folders = [Path::new("")]
            .into_iter()
            .chain(beside)
            .chain(self.functions.folders.iter().map(PathBuf::as_path));
        let name = paths::from_name(name);
        folders.map(|folder| folder.join(&name)).find(|path| path.is_file())
    }

    /// The names that can be called, but for files.
    pub fn function_names(&self) -> Vec<String> {
        let builtins = self
            .functions
            .builtins
            .keys()
            .copied()
            .chain(self.library.scripts.iter().map(|script| script.name));
        let nested = self.frame.scope().into_iter().flat_map(Scope::functions);
        let own = self
            .functions
            .defined
            .keys()
            .chain(self.frame.unit.functions.iter().chain(nested).map(|function| &function.name));
        let mut names: Vec<String> = builtins.chain(own.map(|name| &**name)).map(str::to_owned).collect();
        names.sort();
        names
    }

    /// The user's functions that have been read so far.
    pub fn loaded_functions(&self) -> Vec<Rc<Function>> {
        self.functions.loaded().cloned().collect()
    }

    pub fn builtin(&self, name: &str) -> Option<&'static Builtin> {
        self.functions.builtins.get(name).copied()
    }

    pub fn find_function(&mut self, name: &str) -> Result<Option<Callee>> {
        Ok(self.position_of(&name.into())?.map(|position| self.functions.found[position as usize].clone()))
    }

    #[inline]
    pub(super) fn callee(&mut self, name: &Name) -> Result<Option<Callee>> {
        let (era, mut position) = name.callee.get();
        if era != self.functions.era {
            let Some(found) = self.position_of(&name.text)? else {
                return Ok(None);
            };
            position = found;
            name.callee.set((self.functions.era, position));
        }
        Ok(Some(self.functions.found[position as usize].clone()))
    }

    fn position_of(&mut self, name: &Rc<str>) -> Result<Option<u32>> {
        let local = self.nested_function(name).or_else(|| self.frame.unit.local_function(name));
        // A local function is kept under its own address, which its entry in `found` keeps in use.
        let address =
            if let Some(Callee::Function(own, _)) = &local { Rc::as_ptr(own) } else { std::ptr::null() };
        let key = (name.clone(), address);
        if let Some(&position) = self.functions.positions.get(&key) {
            return Ok(Some(position));
        }
        let Some(callee) = local.map_or_else(|| self.search(name), |local| Ok(Some(local)))? else {
            return Ok(None);
        };
        let position = self.functions.found.len() as u32;
        self.functions.found.push(callee);
        self.functions.positions.insert(key, position);
        Ok(Some(position))
    }

    /// A script that a function runs has its workspace, but not its nested functions.
    fn nested_function(&self, name: &str) -> Option<Callee> {
        let scope = self.frame.scope()?;
        let function = scope.functions().find(|function| &*function.name == name)?;
        // The unit that defines the outermost function is the running one, or ran its `eval`.
        let outermost = scope.at_level(0);
        let defines_it =
            |unit: &&Rc<Unit>| unit.functions.iter().any(|own| Rc::ptr_eq(&own.nested, &outermost.nested));
        let unit =
            std::iter::successors(Some(&self.frame.unit), |unit| unit.parent.as_ref()).find(defines_it)?;
        Some(Callee::Function(function.clone(), unit.clone()))
    }

    fn search(&mut self, name: &str) -> Result<Option<Callee>> {
        if let Some(defined) = self.functions.defined.get(name) {
            return Ok(Some(defined.clone()));
        }
        let builtin = self.builtin(name);
        let path = ["fts", "m"].iter().find_map(|extension| self.find_file(&format!("{name}.{extension}")));
        let built_in_script = || {
            let source = Arc::new(self.library.scripts.iter().find(|script| script.name == name)?.source());
            Some(Callee::Script(Rc::new(FoundScript { source, path: None, hidden: builtin })))
        };
        Ok(match path.map(|path| self.functions.load_file(&path, builtin)).transpose()? {
            Some(Callee::Script(_)) if (self.library.hides_script)(name) => builtin.map(Callee::Builtin),
            own => own.or_else(built_in_script).or(builtin.map(Callee::Builtin)),
        })
    }
}
