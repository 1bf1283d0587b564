//! Whole files, and the folders that hold them.

use std::fs;
use std::path::{Path, PathBuf};

use super::input::read_input;
use crate::base::{Error, Result, limits};
use crate::eval::{Args, Builtin, Interpreter, Opt, Outputs, many, none, one};
use crate::formats::{disk, encoding};
use crate::value::Value;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("fileread")
        .forms(&["text = fileread(file)", "text = fileread(file, 'Encoding', encoding)"])
        .help("The whole of a file as one row of text.")
        .example("csvwrite('a.csv', [1 2]);\nfileread('a.csv')")
        .options(&[Opt::new("Encoding", "such as 'UTF-8' or 'GBK'; by default the one that the file shows")])
        .run(|interp, args| {
            let bytes = read_input(interp, &args.take::<String>("file")?)?;
            let named = args.options()?.get::<String>("Encoding")?;
            let encoding =
                named.map_or_else(|| Ok(encoding::detect(&bytes)), |name| encoding::named(&name))?;
            limits::room_for::<char>(1, bytes.len())?;
            one(&*encoding::decode_as(&bytes, encoding))
        }),
    Builtin::new("type")
        .forms(&["type file"])
        .help("Shows the contents of a file. A script's extension may be left out.")
        .example("csvwrite('a.csv', [1 2]);\ntype a.csv")
        .run(|interp, args| {
            let name: String = args.take("file")?;
            args.finish()?;
            let spellings = ["", ".fts", ".m"].map(|extension| format!("{name}{extension}"));
            let found = spellings.iter().find(|name| interp.find_file(name).is_some()).unwrap_or(&name);
            let text = encoding::decode(&read_input(interp, found)?).replace("\r\n", "\n");
            interp.host.write(&format!("{}\n", text.strip_suffix('\n').unwrap_or(&text)))?;
            none()
        }),
    Builtin::new("mkdir")
        .forms(&["mkdir folder", "[ok, message, id] = mkdir(parent, folder)"])
        .help("Makes a folder, with any that are missing above it.")
        .example("mkdir reports")
        .run(|interp, args| {
            let mut path = args.take::<PathBuf>("folder")?;
            path.extend(args.optional::<PathBuf>("folder")?);
            args.finish()?;
            if path.is_dir() && args.wanted() == 0 {
                interp.warnings.push(Error::new(
                    "MATLAB:MKDIR:DirectoryExists",
                    format!("the folder '{}' exists already", path.display()),
                ));
            }
            status(args, "make", &path, fs::create_dir_all(&path))
        }),
    Builtin::new("rmdir")
        .forms(&["rmdir folder", "[ok, message, id] = rmdir(folder, 's')"])
        .help("Removes an empty folder, or with 's' a folder and all that it holds.")
        .example("mkdir reports\nrmdir reports")
        .run(|_, args| {
            let path = args.take::<PathBuf>("folder")?;
            let has_contents = args.choice("the second argument", &[("s", ())])?.is_some();
            args.finish()?;
            status(
                args,
                "remove",
                &path,
                if has_contents { fs::remove_dir_all(&path) } else { fs::remove_dir(&path) },
            )
        }),
    Builtin::new("copyfile")
        .forms(&["copyfile source target", "[ok, message, id] = copyfile(source, target)"])
        .help("Copies one file to another name, or into a folder.\nA new file gets the mode and, where that is allowed, the owner of the source. One that is replaced keeps its own.")
        .example("csvwrite('a.csv', [1 2]);\ncopyfile a.csv b.csv")
        .run(|interp, args| {
            let (source, target) = source_and_target(interp, args)?;
            status(args, "copy", &source, disk::copy(&source, &target))
        }),
    Builtin::new("movefile")
        .forms(&["movefile source target", "[ok, message, id] = movefile(source, target)"])
        .help("Renames one file or folder, or moves it into a folder on the same disk.")
        .example("csvwrite('a.csv', [1 2]);\nmovefile a.csv b.csv")
        .run(|interp, args| {
            let (source, target) = source_and_target(interp, args)?;
            status(args, "move", &source, fs::rename(&source, target))
        }),
    Builtin::new("tempdir")
        .forms(&["folder = tempdir"])
        .help("The system's folder for temporary files.")
        .example("folder = tempdir;")
        .run(|_, _| one(std::env::temp_dir().join("").display().to_string())),
    Builtin::new("tempname")
        .forms(&["file = tempname", "file = tempname(folder)"])
        .help("A name that no file has yet, by default in the folder for temporary files.")
        .example("file = [tempname '.csv'];")
        .run(|_, args| {
            let folder = args.optional("folder")?.unwrap_or_else(std::env::temp_dir);
            let random = std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), std::process::id());
            one(folder.join(format!("tp{random:016x}")).display().to_string())
        }),
];

/// A failure is an error, unless the caller asked for `[ok, message, id]`.
fn status(args: &Args, verb: &str, path: &Path, outcome: Result<(), impl Into<Error>>) -> Result<Outputs> {
    match outcome.map_err(|error| error.into().within(format_args!("cannot {verb} '{}'", path.display()))) {
        outcome if args.wanted() == 0 => outcome.and_then(|()| none()),
        Err(error) if error.stop_reason().is_some() => Err(error),
        Ok(()) => many([true.into(), "".into(), "".into()]),
        Err(error) => many([Value::from(false), error.message().into(), error.id().into()]),
    }
}

fn source_and_target(interp: &mut Interpreter, args: &mut Args) -> Result<(PathBuf, PathBuf)> {
    let source = args.take::<PathBuf>("source")?;
    let mut target = args.take::<PathBuf>("target")?;
    args.finish()?;
    if target.is_dir() {
        target.extend(source.file_name());
    }
    interp.forget_lookups();
    Ok((source, target))
}
