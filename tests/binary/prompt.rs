//! The prompt, through a pseudo-terminal.

use std::process::Command;

use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};

use crate::common::Sandbox;

/// Rustyline switches bracketed paste on just before it draws a prompt and waits for keys.
pub const READY: &str = "\x1b[?2004h";

pub struct Prompt(pub PtySession);

impl Prompt {
    pub fn start(command: Command) -> (Self, String) {
        let mut prompt = Self(spawn_command(command, Some(60_000)).unwrap());
        let greeting = prompt.0.exp_string(READY).unwrap();
        (prompt, greeting)
    }

    pub fn plain(sandbox: &Sandbox) -> Self {
        let mut command = sandbox.command();
        command.env("NO_COLOR", "1");
        Self::start(command).0
    }

    pub fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// Types the keys and Enter, and gives what is printed before the next prompt.
    pub fn enter(&mut self, keys: &str) -> String {
        self.press(&format!("{keys}\r"));
        self.0.exp_string("\x1b[?2004l").unwrap();
        // rexpect makes a character of each byte.
        String::from_utf8(self.0.exp_string(READY).unwrap().chars().map(|byte| byte as u8).collect()).unwrap()
    }

    pub fn status(mut self) -> i32 {
        self.0.exp_eof().unwrap();
        match self.0.process().wait().unwrap() {
            WaitStatus::Exited(_, status) => status,
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn the_banner_is_short_and_ctrl_d_leaves() {
    let sandbox = Sandbox::new();
    let (mut prompt, banner) = Prompt::start(sandbox.command());
    assert!(banner.contains("quickstart") && banner.trim().lines().count() <= 3, "{banner}");
    prompt.press("\x04");
    assert_eq!(prompt.status(), 0);
}

#[test]
fn the_workspace_outlives_an_error() {
    let sandbox = Sandbox::new();
    let mut prompt = Prompt::plain(&sandbox);
    prompt.enter("x = [20 21];");
    let error = prompt.enter("x(1:2) = [1 2 3]");
    assert!(error.contains("error") && !error.contains("\x1b[1"), "{error}");
    assert!(prompt.enter("sum(x)").contains("41"));
    prompt.press("exit(4)\r");
    assert_eq!(prompt.status(), 4);
}

#[test]
fn an_open_block_bracket_or_continuation_waits() {
    let sandbox = Sandbox::new();
    let mut prompt = Prompt::plain(&sandbox);
    for line in ["for k = 1:2", "m = [100", "200] + ...", "k", "  % end"] {
        assert_eq!(prompt.enter(line).trim(), "");
    }
    assert!(prompt.enter("end").contains("202"));
}

#[test]
fn a_pasted_block_runs_with_or_without_paste_marks() {
    let sandbox = Sandbox::new();
    let mut prompt = Prompt::plain(&sandbox);
    assert!(prompt.enter("\x1b[200~if true\r\tdisp(6 * 7)\rend\x1b[201~").contains("42"));
    prompt.press("a = 11;\rb = 12;\rdisp(a * b)\r");
    prompt.0.exp_string("132").unwrap();
}

#[test]
fn history_lasts_between_runs_and_can_be_searched() {
    let sandbox = Sandbox::new();
    let mut first = Prompt::plain(&sandbox);
    first.enter("disp(111 * 3)");
    first.enter("disp(222 * 2)");
    first.press("\x04");
    assert_eq!(first.status(), 0);
    let mut second = Prompt::plain(&sandbox);
    assert!(second.enter("\x1b[A").contains("444"));
    assert!(second.enter("\x12111").contains("333"));
}

#[test]
fn typing_is_coloured_and_hinted_from_history() {
    let sandbox = Sandbox::new();
    let (mut prompt, _) = Prompt::start(sandbox.command());
    prompt.enter("window = 20;");
    prompt.press("win");
    prompt.0.exp_string("\x1b[2mdow = 20;").unwrap();
    prompt.press("\x15if");
    prompt.0.exp_string("\x1b[1;34mif").unwrap();
}

#[test]
fn a_home_that_cannot_be_written_is_no_obstacle() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.write("file", "").command();
    command.env("HOME", sandbox.path("file"));
    assert!(Prompt::start(command).0.enter("6 * 7").contains("42"));
}

#[test]
fn tab_completes_functions_variables_fields_and_files() {
    let sandbox = Sandbox::new();
    let mut prompt = Prompt::plain(sandbox.write("notes/readme.txt", "found it"));
    prompt.enter("load ibm; portfolio.holdings = ibm;");
    assert!(prompt.enter("fieldn\t(portf\t.h\t.Adj\t, 1)").contains("'AdjClose'"));
    assert!(prompt.enter("fileread('no\tr\t')").contains("found it"));
    assert!(prompt.enter("fileread('~/no\tr\t')").contains("found it"));
}

#[test]
fn tab_completes_options_their_words_and_the_members_of_objects() {
    let sandbox = Sandbox::new();
    sandbox.write("fee.m", "function y = fee(x, opt)\narguments\nx\nopt.Rate\nend\ny = x * opt.Rate;\nend\n");
    let mut prompt = Prompt::plain(&sandbox);
    assert!(prompt.enter("fee(30, Ra\t3)").contains("90"));
    // Of the sums 1, 3, 6 and 10, only the whole windows are kept.
    assert!(prompt.enter("numel(movsum(1:4, [3 0], 'End\t', 'di\t')) + 70").contains("71"));
    assert!(prompt.enter("numel(movsum(1:4, [2 0], Endp\t'di\t')) + 70").contains("72"));
    assert!(prompt.enter("numel(movsum(1:5, [2 0], 'endp\t', 'DI\t')) + 70").contains("73"));
    assert!(prompt.enter("numel(movsum(1:6, [2 0], endp\t'discard')) + 70").contains("74"));
    prompt.enter("m = containers.Map('a', 1);");
    assert!(prompt.enter("m.Cou\t + m.isK\t('a') + 80").contains("82"));
}

#[test]
fn tab_completes_the_variables_and_properties_of_a_table() {
    let sandbox = Sandbox::new();
    let mut prompt = Prompt::plain(&sandbox);
    prompt.enter("T = table(40, datetime(2024, 1, 9), 'VariableNames', {'Weight', 'Bought'});");
    assert!(prompt.enter("T.Wei\t + T.Bou\t.Da\t + numel(T.Prop\t.VariableN\t)").contains("51"));
}

#[test]
fn ctrl_c_stops_a_loop_and_keeps_the_workspace() {
    let sandbox = Sandbox::new();
    let mut prompt = Prompt::plain(&sandbox);
    prompt.press("kept = 70; disp(upper('go')); while true, end\r");
    prompt.0.exp_string("GO").unwrap();
    prompt.press("\x03");
    assert!(prompt.0.exp_string(READY).unwrap().contains("interrupted"));
    prompt.enter("if false");
    prompt.press("\x03");
    prompt.0.exp_string(READY).unwrap();
    assert!(prompt.enter("kept + 7").contains("77"));
}

#[test]
fn a_long_sweep_shows_its_progress_until_ctrl_c() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command();
    command.env("TERM", "xterm").env("NO_COLOR", "1");
    let (mut prompt, _) = Prompt::start(command);
    prompt.press("load ibm; T = sweep(@(w) backtest(ibm, @(p) w * (rsindex(p) > 50)), (1:1e6) / 1e6);\r");
    prompt.0.exp_string("0%").unwrap();
    prompt.press("\x03");
    prompt.0.exp_string("interrupted").unwrap();
}

#[test]
fn ctrl_c_stops_a_walk_through_cells_that_share_their_parts() {
    let sandbox = Sandbox::new();
    let mut prompt = Prompt::plain(&sandbox);
    prompt.enter("c = {1}; d = {'a'}; for k = 1:60, c = {c, c}; d = {d, d}; end");
    for walk in ["isequal(c, c)", "whos", "upper(d)", "char(d)"] {
        prompt.press(&format!("disp(upper('go')); {walk}\r"));
        prompt.0.exp_string("GO").unwrap();
        prompt.press("\x03");
        assert!(prompt.0.exp_string(READY).unwrap().contains("interrupted"));
    }
}

#[test]
fn ctrl_c_stops_one_endless_match() {
    let sandbox = Sandbox::new();
    let mut prompt = Prompt::plain(&sandbox);
    prompt.press("s = blanks(1e6); disp(upper('go')); regexp(s, '(?=.*x)y')\r");
    prompt.0.exp_string("GO").unwrap();
    // Time for the match to begin; the test also passes if it has not.
    std::thread::sleep(std::time::Duration::from_millis(500));
    prompt.press("\x03");
    assert!(prompt.0.exp_string(READY).unwrap().contains("interrupted"));
}

#[test]
fn a_script_can_stay_at_the_prompt_even_after_an_error() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.write("a.m", "x = 21; oops\nfunction y = twice(x)\ny = 2 * x;\nend").command();
    command.args(["-i", "a.m"]);
    let (mut prompt, greeting) = Prompt::start(command);
    assert!(greeting.contains("oops"));
    assert!(prompt.enter("twice(x)").contains("42"));
}

#[test]
fn a_long_and_wide_series_is_cut_to_the_terminal() {
    let sandbox = Sandbox::new();
    let shown = Prompt::plain(&sandbox).enter("t = fints(733408 + (0:365)', 1e6 * ones(366, 30))");
    assert!(shown.lines().count() < 24 && shown.lines().all(|line| line.trim_end().chars().count() <= 80));
    for text in ["01-Jan-2008", "31-Dec-2008", "series1 ", "series30", "366 rows (356 not shown)"] {
        assert!(shown.contains(text), "{shown}");
    }
}

#[test]
fn a_table_is_cut_to_the_terminal_around_a_wide_variable() {
    let sandbox = Sandbox::new();
    let mut prompt = Prompt::plain(&sandbox);
    prompt.enter("x = 1e12 * ones(100, 1); Note = repmat({blanks(90)}, 100, 1);");
    let shown = prompt.enter("T = table(x, x, x, x, x, Note, Note)");
    assert!(shown.lines().count() < 24 && shown.lines().all(|line| line.trim_end().chars().count() <= 80));
    assert!(shown.contains("100 rows (90 not shown), 7 variables (4 not shown)"), "{shown}");
    let shown = prompt.enter("T = table(x, x, x, x, x, [x x x x])");
    assert!(shown.contains("x_3") && shown.contains("6 variables (2 not shown)"), "{shown}");
}

#[test]
fn control_characters_from_a_file_do_not_reach_the_terminal() {
    let sandbox = Sandbox::new();
    let mut prompt = Prompt::plain(sandbox.write("odd.txt", "a\x1b]0;title\x07b"));
    for code in [
        "disp(fileread('odd.txt'))",
        "error(fileread('odd.txt'))",
        "fprintf(2, fileread('odd.txt'))",
        "run odd.txt",
    ] {
        let shown = prompt.enter(code);
        assert!(shown.contains("title") && !shown.contains("\x1b]") && !shown.contains('\x07'), "{shown:?}");
    }
}
