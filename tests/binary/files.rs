//! Files through the standard streams, and under Ctrl-C.

use crate::common::Sandbox;

#[test]
fn a_series_passes_from_standard_input_to_standard_output() {
    let input = "Datum;Schluss\n15.01.2024;2,5\n12.01.2024;1,5\n";
    let outcome = Sandbox::new().run(&["-e", "writefts(readfts('-') * 2, '-')"], input);
    assert_eq!((&*outcome.stdout, &*outcome.stderr), ("Date,Close\n2024-01-12,3\n2024-01-15,5\n", ""));
}

#[test]
fn a_fault_late_in_a_long_file_names_its_own_line() {
    let row = |year: usize| format!("{year}-01-15,{}\n", if year == 1777 { "1..5" } else { "1.5" });
    let sandbox = Sandbox::new();
    sandbox.write("long.csv", format!("Date,X\n{}", (1002..2000).map(row).collect::<String>()));
    let outcome = sandbox.run(&["-e", "readfts('long.csv')"], "");
    assert!(outcome.stderr.contains("long.csv:777: '1..5' in column 'X'"), "{}", outcome.stderr);
}

#[test]
#[cfg(unix)]
fn ctrl_c_during_a_write_leaves_the_old_file_and_no_other() {
    use std::fs;
    use std::io::Write;
    use std::process::{Command, Stdio};

    let folder = tempfile::tempdir().unwrap();
    let target = folder.path().join("a.csv");
    fs::write(&target, "old").unwrap();
    let code = format!("copyfile('/dev/stdin', '{}')", target.display());
    let sandbox = Sandbox::new();
    // With no more input the copy cannot notice Ctrl-C, and the process is ended.
    for has_more_input in [true, false] {
        let mut child = sandbox.command().args(["-e", &code]).stdin(Stdio::piped()).spawn().unwrap();
        let (mut input, piece) = (child.stdin.take().unwrap(), vec![b'x'; 1 << 20]);
        // A pipe holds less than this, so the copying has begun.
        input.write_all(&piece).unwrap();
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
        while has_more_input && input.write_all(&piece).is_ok() {}
        assert_eq!(child.wait().unwrap().code(), Some(130));
        assert_eq!(fs::read_to_string(&target).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}

/// Starts a copy from standard input over `a.csv`, and waits until it has begun.
#[cfg(unix)]
fn copy_in_progress(sandbox: &Sandbox, shell_setup: &str) -> std::process::Child {
    use std::io::Write;
    use std::process::{Command, Stdio};

    sandbox.write("out/a.csv", "old");
    let script = format!("{shell_setup} exec \"$0\" -e \"copyfile('/dev/stdin', 'a.csv')\"");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_fts")]).current_dir(sandbox.path("out"));
    let mut child = shell.stdin(Stdio::piped()).spawn().unwrap();
    // A pipe holds less than this.
    child.stdin.as_mut().unwrap().write_all(&vec![b'x'; 1 << 20]).unwrap();
    assert_eq!(std::fs::read_dir(sandbox.path("out")).unwrap().count(), 2);
    child
}

#[cfg(unix)]
fn signal(child: &std::process::Child, number: i32) {
    std::process::Command::new("sh")
        .args(["-c", &format!("kill -{number} {}", child.id())])
        .status()
        .unwrap();
}

#[test]
#[cfg(unix)]
fn sigterm_during_a_write_leaves_the_old_file_and_no_other() {
    use std::os::unix::process::ExitStatusExt;

    use signal_hook::consts::{SIGHUP, SIGTERM};

    // The tests may themselves run under nohup.
    let heeds_hangups =
        !std::process::Command::new("sh").args(["-c", "kill -HUP $$"]).status().unwrap().success();
    for number in [SIGTERM, SIGHUP].into_iter().take(1 + usize::from(heeds_hangups)) {
        let sandbox = Sandbox::new();
        let mut child = copy_in_progress(&sandbox, "");
        let _still_open = child.stdin.take();
        signal(&child, number);
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(std::fs::read_to_string(sandbox.path("out/a.csv")).unwrap(), "old");
        assert_eq!(std::fs::read_dir(sandbox.path("out")).unwrap().count(), 1);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_hangup_that_is_to_be_ignored_lets_the_write_finish() {
    let sandbox = Sandbox::new();
    let mut child = copy_in_progress(&sandbox, "trap '' HUP;");
    signal(&child, signal_hook::consts::SIGHUP);
    assert!(child.wait().unwrap().success());
    assert_eq!(std::fs::metadata(sandbox.path("out/a.csv")).unwrap().len(), 1 << 20);
}

#[test]
#[cfg(unix)]
fn a_named_pipe_whose_reader_has_gone_is_an_error_that_can_be_caught() {
    let sandbox = Sandbox::new();
    let pipe = sandbox.path("pipe.csv");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    for write in ["csvwrite('pipe.csv', ones(1e5, 5))", "fwrite(fopen('pipe.csv', 'w'), ones(1e6, 1))"] {
        let code = format!("try, {write}; catch e, disp(e.message), end");
        let outcome = std::thread::scope(|scope| {
            scope.spawn(|| drop(std::fs::File::open(&pipe)));
            sandbox.run(&["-e", &code], "")
        });
        assert!(
            outcome.stdout.contains("cannot write 'pipe.csv': the reader of the pipe has gone"),
            "{}",
            outcome.stdout
        );
    }
}

#[test]
#[cfg(unix)]
fn standard_output_may_lose_its_reader_under_any_name() {
    use std::process::Stdio;

    let sandbox = Sandbox::new();
    for write in ["csvwrite('/dev/stdout', ones(1e5, 5))", "fwrite(fopen('/dev/stdout', 'w'), ones(1e6, 1))"]
    {
        let mut command = sandbox.command();
        let mut child =
            command.args(["-e", write]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        std::io::Read::read_exact(&mut child.stdout.take().unwrap(), &mut [0]).unwrap();
        let outcome = child.wait_with_output().unwrap();
        assert!(outcome.status.success() && outcome.stderr.is_empty(), "{outcome:?}");
    }
}

#[test]
#[cfg(unix)]
fn a_write_keeps_the_owner_and_mode_and_a_copy_gets_them() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};

    let sandbox = Sandbox::new();
    let access =
        |name| fs::metadata(sandbox.path(name)).map(|own| (own.uid(), own.gid(), own.mode())).unwrap();
    for (name, owner, mode) in [("a.csv", 1234, 0o750), ("b.csv", 2345, 0o600)] {
        sandbox.write(name, "old");
        // Only the superuser may; for others, the modes are still tested.
        chown(sandbox.path(name), Some(owner), Some(owner + 1)).ok();
        fs::set_permissions(sandbox.path(name), Permissions::from_mode(mode)).unwrap();
    }
    let (a, b) = (access("a.csv"), access("b.csv"));

    let outcome = sandbox
        .run(&["-e", "csvwrite('a.csv', 7); copyfile a.csv b.csv; copyfile a.csv c.csv; type b.csv"], "");
    assert_eq!(outcome.stdout, "7\n");
    assert_eq!(["a.csv", "b.csv", "c.csv"].map(access), [a, b, a]);
}
