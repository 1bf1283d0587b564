//! Charts as text and as files, and when the terminal shows them.

use std::fs;

use crate::common::Sandbox;
use crate::screen::Screen;

fn run(sandbox: &Sandbox, code: &str) -> String {
    let outcome = sandbox.run(&["-e", code], "");
    assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(0), ""));
    outcome.stdout
}

macro_rules! snapshots {
    ($($name:ident: $code:literal;)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!(run(&Sandbox::new(), concat!("load ibm\n", $code, "\nshowfig(gcf, [72 18])")));
        }
    )*};
}

snapshots! {
    lines_with_a_legend: "plot(extfield(ibm('2008'), {'Close', 'AdjClose'})); title IBM; ylabel Dollars";
    candles: "candle(ibm('2008-10'))";
    merged_candles: "candle(ibm('2008'))";
    high_low_bars: "highlow(ibm('2008-10'), [], 'mm/dd')";
    marks_land_on_their_bars: "
        week = ibm('2008-11-21::2008-12-02');
        subplot(2, 1, 1); candle(week); hold on; plot(week.High + 3, 'v')
        subplot(2, 1, 2); bar(week.Volume)";
    nan_breaks_a_line: "plot([1 2 3 NaN 4 NaN 3 2]); yline(3.5, '--', 'limit')";
    a_spike_among_many_points: "y = zeros(50000, 1); y(31416) = 1; plot(y)";
    a_flat_series: "plot(0 * ibm.Close('2008') + 5)";
    a_series_of_nan: "plot(NaN * ibm.Close('2008-10'))";
    minutes: "plot(fints(733408 + (570:960)' / 1440, sin(0:0.02:7.8)', 'Price'))";
    error_bars: "errorbar(1:4, [3 5 4 6], [0.5 0.4 1.2 0.3], 'o')";
    a_histogram: "hist(ibm.Close)";
    bars_on_both_sides_of_zero: "bar({'a', 'b', 'c'}, [3 1; -2 2; 1 -1]); legend('one', 'two')";
    area_stairs_and_scatter: "
        subplot(1, 3, 1); area([1 3 2 4]); subplot(1, 3, 2); stairs([1 3 2 4]); subplot(1, 3, 3); scatter(1:4, [1 3 2 4])";
    a_heat_map: "heatmap({'Bonds', 'Shares'}, [2007 2008], [7 5.5; NaN -37])";
    an_image: "imagesc((1:40)' * (1:200)); colorbar";
    a_log_axis_and_a_second_axis: "yyaxis left; semilogy(2 .^ (0:10)); yyaxis right; plot(10:-1:0)";
}

#[test]
fn a_tear_sheet_without_a_file_is_printed_and_lists_the_latest_trades() {
    let code = "p = fints(730000 + (1:60)', 100 + mod(1:60, 7)', 'Close');
        tearsheet(backtest(p, fints(p.dates, mod(1:60, 2)', 'w'), Fill='close'))";
    let text = run(&Sandbox::new(), code);
    assert!(text.contains("Sharpe ratio") && text.contains("The latest 10 of 30 trades."), "{text}");
    assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
}

#[test]
fn no_size_breaks_the_layout() {
    let code = "load ibm; subplot(2, 2, 1); candle(ibm(1:40)); title('A title of some length'); xlabel x
        subplot(2, 2, 2); plot(ibm(1:9)); subplot(2, 1, 2); hist(1:9); sgtitle 株価";
    for columns in [12, 13, 20, 33, 200] {
        let text = run(&Sandbox::new(), &format!("{code}\nshowfig(1, [{columns} 1])"));
        assert!(
            text.lines().count() > 10 && text.lines().all(|line| line.chars().count() <= columns),
            "{text}"
        );
    }
}

#[test]
fn files_are_what_their_names_say() {
    let sandbox = Sandbox::new();
    run(
        &sandbox,
        "figure('Position', [0 0 300 200]); plot(1:3); title Up; saveas(1, 'a.png'); saveas(1, 'a.pdf')
        saveas(1, 'a.eps'); saveas(1, 'a.jpg')",
    );
    let png = fs::read(sandbox.path("a.png")).unwrap();
    assert_eq!(
        (&png[1..4], &png[16..24]),
        (&b"PNG"[..], &[600u32.to_be_bytes(), 400u32.to_be_bytes()].concat()[..])
    );
    let pdf = String::from_utf8_lossy(&fs::read(sandbox.path("a.pdf")).unwrap()).into_owned();
    assert!(pdf.starts_with("%PDF") && pdf.contains("/FontFile") && pdf.contains("[0 0 225 150]"));
    let eps = fs::read_to_string(sandbox.path("a.eps")).unwrap();
    assert!(eps.starts_with("%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 225 150\n"));
    // A JPEG's frame header: its marker, length and depth, then the height and the width.
    let frame = [&[0xff, 0xc0, 0, 17, 8][..], &400u16.to_be_bytes(), &600u16.to_be_bytes()].concat();
    let jpeg = fs::read(sandbox.path("a.jpg")).unwrap();
    assert!(jpeg.starts_with(&[0xff, 0xd8]) && jpeg.windows(frame.len()).any(|bytes| bytes == frame));
}

#[test]
fn an_svg_of_two_million_points_is_small() {
    let sandbox = Sandbox::new();
    run(&sandbox, "plot(rand(2e6, 1)); saveas(gcf, 'a.svg')");
    assert!(fs::metadata(sandbox.path("a.svg")).unwrap().len() < 1_000_000);
}

/// What a script leaves on a terminal that is tall enough to hold it all.
fn on_terminal(code: &str, environment: &[(&str, &str)]) -> Screen {
    let mut screen = Screen::start(&["-e", code], 200, environment);
    screen.wait_for("status 0");
    screen
}

#[test]
fn a_script_draws_each_figure_once() {
    let code = "plot(1:3); title First; figure; plot(1:3); title Second; figure(1); grid on
        figure; plot(1:3); title Closed; close; figure('Visible', 'off'); plot(1:3); title Hidden; disp Printed";
    let text = on_terminal(code, &[]).text();
    let words: Vec<&str> =
        text.split_whitespace().filter(|word| word.starts_with(char::is_uppercase)).collect();
    assert_eq!(words, ["Closed", "Printed", "First", "Second"]);
}

#[test]
fn the_prompt_draws_a_figure_only_when_it_has_changed() {
    let mut screen = Screen::start(&[], 200, &[]);
    for (step, (line, charts)) in
        [("plot(1:3); grid on", 1), ("hold on; xlim;", 1), ("title Up", 2)].iter().enumerate()
    {
        let is_prompt = move |view: &vt100::Screen, count| view.contents().matches(">>").count() == count;
        screen.wait_until(|view| is_prompt(view, step + 1)).press(&format!("{line}\r"));
        assert_eq!(screen.wait_until(|view| is_prompt(view, step + 2)).text().matches('└').count(), *charts);
    }
}

#[test]
fn colour_follows_no_color_and_a_title_cannot_drive_the_terminal() {
    let code = "plot(1:3, 'r'); title([char(27) '[2J'])";
    let written = |screen: Screen| String::from_utf8(screen.bytes).unwrap();
    let coloured = written(on_terminal(code, &[]));
    assert!(coloured.contains("38;5;203m") && !coloured.contains("\x1b[2J"), "{coloured:?}");
    assert!(!written(on_terminal(code, &[("NO_COLOR", "1")])).contains('\x1b'));
}

#[test]
fn a_line_does_not_take_over_the_dots_of_another() {
    let screen = on_terminal("plot(sin(1:999), 'b'); hold on; plot([1 999], [0.1 0.1], 'r')", &[]);
    let cells = (0..30).flat_map(|row| (0..80).map(move |column| (row, column)));
    let cells = cells.filter_map(|(row, column)| screen.view().cell(row, column));
    let red: Vec<&str> =
        cells.filter(|cell| cell.fgcolor() == vt100::Color::Idx(203)).map(|cell| cell.contents()).collect();
    let is_level = |dots: &&str| dots.chars().all(|c| (c as u32 & 0xff).count_ones() <= 2);
    assert!(red.len() > 60 && red.iter().all(is_level), "{red:?}");
}

#[test]
fn the_tutorials_run_by_name_and_draw_their_figures() {
    for (name, figures) in [("intro_fints", 1), ("using_fints", 2), ("tech_analysis", 4), ("predict_ret", 1)]
    {
        let text = run(&Sandbox::new(), &format!("{name}; fprintf('\\n%d', numel(get(0, 'Children')))"));
        assert!(text.contains("== ") && text.ends_with(&format!("\n{figures}")), "{name}: {text}");
    }
}
