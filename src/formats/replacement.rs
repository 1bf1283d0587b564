//! The new contents of a file, in a temporary file beside it until they are whole.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use tempfile::NamedTempFile;

use crate::base::platform;

/// The temporary file of the latest write. It is gone once that write has ended.
static UNFINISHED: Mutex<Option<PathBuf>> = Mutex::new(None);

/// While this is held, a signal waits.
fn unfinished() -> MutexGuard<'static, Option<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For a process that must end in the middle of a write. No write can begin or end after it.
pub fn discard_unfinished() {
    let unfinished = unfinished();
    if let Some(path) = &*unfinished {
        fs::remove_file(path).ok();
    }
    std::mem::forget(unfinished);
}

pub struct Replacement {
    temporary: NamedTempFile,
    /// Whether a rename would take the old file from its owner or its group.
    changes_hands: bool,
}

impl Replacement {
    /// It gets the owner and mode of the `old` file, or else of the `original` that it is a copy of.
    pub fn begin(folder: &Path, old: Option<&Metadata>, original: Option<&Metadata>) -> io::Result<Self> {
        static WATCHING: Once = Once::new();
        WATCHING.call_once(|| platform::before_fatal_signal(discard_unfinished));

        let mut unfinished = unfinished();
        // Unlike a usual temporary file, this one starts with the permissions of any new file.
        let create = |name: &Path| File::options().read(true).write(true).create_new(true).open(name);
        let temporary = tempfile::Builder::new().prefix(".fts-").make_in(folder, create)?;
        *unfinished = Some(temporary.path().into());

        let has_owners =
            old.or(original).is_none_or(|model| platform::give_access_of(model, temporary.as_file()));
        Ok(Self { temporary, changes_hands: old.is_some() && !has_owners })
    }

    pub fn file(&self) -> &File {
        self.temporary.as_file()
    }

    pub fn finish(self, target: &Path) -> io::Result<()> {
        self.finish_with(target, sync)
    }

    /// Without the sync, a power cut could leave the new name on a file that is still empty.
    fn finish_with(self, target: &Path, sync: impl Fn(&File) -> io::Result<()>) -> io::Result<()> {
        sync(self.file())?;
        let _no_signal = unfinished();
        if self.changes_hands {
            let old = File::options().write(true).open(target)?;
            let copied = copy_over(self.file(), &old).and_then(|()| sync(&old));
            drop(self);
            return copied;
        }
        self.temporary.persist(target).map(drop).map_err(|failure| failure.error)
    }
}

/// Some file systems cannot.
fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput) => Ok(()),
        outcome => outcome,
    }
}

/// What needs new room goes first, so that a full disk leaves the old contents whole.
fn copy_over(mut new: &File, mut old: &File) -> io::Result<()> {
    let (old_size, new_size) = (old.metadata()?.len(), new.metadata()?.len());
    let shared = old_size.min(new_size);
    new.seek(SeekFrom::Start(shared))?;
    old.seek(SeekFrom::Start(shared))?;
    if let Err(error) = io::copy(&mut new, &mut old) {
        return old.set_len(old_size).and(Err(error));
    }

    new.rewind()?;
    old.rewind()?;
    io::copy(&mut new.take(shared), &mut old)?;
    old.set_len(new_size)
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    fn holding(text: &str, target: &Path) -> Replacement {
        let replacement = Replacement::begin(target.parent().unwrap(), None, None).unwrap();
        replacement.file().write_all(text.as_bytes()).unwrap();
        replacement
    }

    #[test]
    fn the_whole_file_is_synced_before_it_is_renamed() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("a.csv");
        fs::write(&target, "old").unwrap();

        let failing = |file: &File| {
            assert_eq!(file.metadata().unwrap().len(), 5);
            Err(ErrorKind::StorageFull.into())
        };
        assert!(holding("newer", &target).finish_with(&target, failing).is_err());
        assert_eq!(fs::read_to_string(&target).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_file_that_would_change_hands_is_written_over() {
        let folder = tempfile::tempdir().unwrap();
        let (target, link) = (folder.path().join("a.csv"), folder.path().join("link"));
        fs::write(&target, "the old").unwrap();
        // The link shows that it is still the same file.
        fs::hard_link(&target, &link).unwrap();

        for text in ["a longer text", "short", ""] {
            Replacement { changes_hands: true, ..holding(text, &target) }.finish(&target).unwrap();
            assert_eq!(fs::read_to_string(&link).unwrap(), text);
        }
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
