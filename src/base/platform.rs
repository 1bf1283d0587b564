//! What only Unix has: signals that end a process, and files with owners. Elsewhere these do nothing.

#[cfg(not(unix))]
pub use elsewhere::*;
#[cfg(unix)]
pub use unix::*;

#[cfg(unix)]
mod unix {
    use std::fs::{self, File, Metadata, Permissions};
    use std::io::{self, IsTerminal};
    use std::os::fd::AsFd;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
    use std::sync::{Mutex, Once, PoisonError, mpsc};

    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    static LAST_TASKS: Mutex<Vec<Box<dyn Fn() + Send>>> = Mutex::new(Vec::new());

    /// Has `task` done when SIGHUP, SIGQUIT or SIGTERM comes, which then ends the process as usual.
    pub fn before_fatal_signal(task: impl Fn() + Send + 'static) {
        static WATCHING: Once = Once::new();
        LAST_TASKS.lock().unwrap_or_else(PoisonError::into_inner).push(Box::new(task));
        WATCHING.call_once(|| {
            let (is_ready, readiness) = mpsc::channel::<()>();
            // The thread sets the handlers itself: if it cannot start, the signals must keep their effect.
            let watch = move || {
                let signals = Signals::new([SIGHUP, SIGQUIT, SIGTERM].into_iter().filter(is_heeded));
                drop(is_ready);
                if let Some(signal) = signals.ok().and_then(|mut signals| signals.forever().next()) {
                    LAST_TASKS.lock().unwrap_or_else(PoisonError::into_inner).iter().for_each(|task| task());
                    emulate_default_handler(signal).ok();
                }
            };
            std::thread::Builder::new().spawn(watch).ok();
            readiness.recv().ok();
        });
    }

    /// A signal that the process was started to ignore, as by `nohup`, must stay ignored.
    fn is_heeded(&signal: &i32) -> bool {
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        match mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) {
            Some(ignored) => ignored >> (signal - 1) & 1 == 0,
            // Only Linux tells. `nohup` never leaves the output on a terminal.
            None => signal != SIGHUP || io::stdout().is_terminal(),
        }
    }

    /// Gives `file` the owner, group and mode of `model`, as far as it may. Tells whether it has both owners.
    pub fn give_access_of(model: &Metadata, file: &File) -> bool {
        let owners = (model.uid(), model.gid());
        if fchown(file, Some(owners.0), Some(owners.1)).is_err() {
            fchown(file, None, Some(owners.1)).ok();
        }
        let has_owners = file.metadata().is_ok_and(|own| (own.uid(), own.gid()) == owners);

        // The set-user and set-group bits would lend out the rights of other owners.
        let mode = model.mode() & if has_owners { 0o7777 } else { 0o777 };
        // Some file systems have no modes.
        file.set_permissions(Permissions::from_mode(mode)).ok();
        has_owners
    }

    /// Standard output with a handle of its own, which needs no lock.
    pub fn standard_output() -> Option<File> {
        io::stdout().as_fd().try_clone_to_owned().ok().map(File::from)
    }

    pub fn is_standard_output(file: &File) -> bool {
        let identity = |file: &File| file.metadata().ok().map(|about| (about.dev(), about.ino()));
        standard_output().is_some_and(|output| identity(&output) == identity(file))
    }
}

#[cfg(not(unix))]
mod elsewhere {
    use std::fs::{File, Metadata};

    pub fn before_fatal_signal(_task: impl Fn() + Send + 'static) {}

    pub fn give_access_of(model: &Metadata, file: &File) -> bool {
        file.set_permissions(model.permissions()).ok();
        true
    }

    pub fn standard_output() -> Option<File> {
        None
    }

    pub fn is_standard_output(_file: &File) -> bool {
        false
    }
}
