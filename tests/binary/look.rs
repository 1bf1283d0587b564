//! `fts prices.csv`.

use crate::common::Sandbox;
use crate::prompt::Prompt;

const BARS: &str =
    "Date,Open,High,Low,Close\n2024-01-02,10,12,9,11\n2024-01-03,11,10,12,11\n2024-01-04,11,14,10,13\n";

#[test]
fn a_data_file_is_summed_up_with_its_faults() {
    let outcome = Sandbox::new().write("it's.CSV", BARS).run(&["it's.CSV"], "disp('not run')");
    assert_eq!((outcome.status, &*outcome.stderr), (Some(0), ""));
    for expected in ["Median", "04-Jan-2024", "High below Low"] {
        assert!(outcome.stdout.contains(expected), "{}", outcome.stdout);
    }
    assert!(!outcome.stdout.contains("not run"));
}

#[test]
fn on_a_terminal_it_is_charted_and_stays_in_a_variable() {
    let sandbox = Sandbox::new();
    sandbox.write("acme.csv", BARS).write("sum.csv", "Date,Level\n2024-01-02,5\n2024-01-03,6\n");
    for (file, variable, rows) in [("acme.csv", "acme", "703"), ("sum.csv", "ts", "702")] {
        let mut command = sandbox.command();
        command.env("NO_COLOR", "1").arg(file);
        let (mut prompt, shown) = Prompt::start(command);
        assert!(shown.contains(&format!("The variable {variable} holds")), "{shown}");
        assert!(prompt.enter(&format!("700 + height({variable})")).contains(rows));
        assert!(prompt.enter("80 + isempty(findobj('Type', 'axes'))").contains("80"));
    }
}

#[test]
fn several_files_make_a_panel_and_nothing_else_may_follow() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", BARS).write("b.csv", BARS);
    assert!(sandbox.run(&["a.csv", "b.csv"], "").stdout.contains("Columns:  a, b"));
    assert_eq!(sandbox.run(&["a.csv", "extra"], "").status, Some(2));
    assert_eq!(sandbox.run(&["absent.csv"], "").status, Some(2));
}

#[test]
fn a_text_file_is_data_or_a_script_by_what_it_holds() {
    let sandbox = Sandbox::new();
    sandbox
        .write("bars.txt", BARS)
        .write("script.txt", "fprintf('%d', 6 * 7)")
        .write("bad.txt", BARS.replace("14", "x"));
    assert!(sandbox.run(&["bars.txt"], "").stdout.contains("Rows:  3"));
    assert_eq!(sandbox.run(&["script.txt"], "").stdout, "42");
    assert!(sandbox.run(&["bad.txt"], "").stderr.contains("bad.txt:4"));
}
