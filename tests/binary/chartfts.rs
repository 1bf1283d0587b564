//! The interactive chart, driven through a pseudo-terminal.

use vt100::MouseProtocolMode;

use crate::screen::Screen;

/// The 100 days from 01-Jan-2008 to 09-Apr-2008; `Day` counts them.
const CODE: &str = "n = (1:100)'; disp before
    chartfts(fints(733407 + n, [n, n .^ 2], {'Day', 'Square'}, 1, 'Counting')); disp after";
const ALL: &str = "01-Jan-2008 to 09-Apr-2008";

fn viewer() -> Screen {
    let mut screen = Screen::start(&["-e", CODE], 20, &[]);
    screen.wait_for(ALL);
    screen
}

fn assert_restored(screen: &mut Screen, status: i32) {
    let view = screen.wait_for(", modes ").wait_until(|view| view.cursor_position().1 == 0).view();
    assert!(view.contents().contains(&format!("status {status}, modes kept")), "{}", view.contents());
    assert!(view.contents().contains("before") && !view.alternate_screen() && !view.hide_cursor());
    assert_eq!(view.mouse_protocol_mode(), MouseProtocolMode::None);
}

#[test]
fn it_shows_a_panel_for_each_column_and_q_gives_the_terminal_back() {
    let mut screen = viewer();
    insta::assert_snapshot!(screen.text());
    screen.press("q").wait_for("after");
    assert_restored(&mut screen, 0);
}

#[test]
fn keys_move_the_cursor_zoom_pan_and_reset() {
    let mut screen = viewer();
    screen.press("\x1b[D\x1b[D").wait_for("07-Apr-2008").wait_for("Day 98").wait_for("Square 9604");
    screen.press("\x1b[F+").wait_for("20-Feb-2008 to 09-Apr-2008");
    screen.press("\x1b[5~").wait_for("26-Jan-2008 to 15-Mar-2008");
    screen.press("r").wait_for(ALL);
    screen.press("?").wait_for("zoom in or out");
}

#[test]
fn the_mouse_moves_the_cursor_and_zooms() {
    let mut screen = viewer();
    screen.press("\x1b[<35;1;5M").wait_for("Day 1 ");
    screen.press("\x1b[<64;1;5M").wait_for("01-Jan-2008 to 20-Mar-2008");
    // From the middle of the plot to its right edge.
    screen
        .press("r")
        .wait_for(ALL)
        .press("\x1b[<0;44;5M\x1b[<32;80;5M\x1b[<0;80;5m")
        .wait_for("20-Feb-2008 to 09-Apr-2008");
}

#[test]
fn the_footer_names_a_key_for_candles_over_volume() {
    let code = "chartfts(fints(733408 + (0:1)', [1 3 1 2 50; 2 5 2 4 70], {'Open', 'High', 'Low', 'Close', 'Volume'}))";
    let mut screen = Screen::start(&["-e", code], 20, &[]);
    screen.wait_for("c candles").press("c").wait_for("Open 2  High 5  Low 2  Close 4").wait_for("Volume 70");
    screen.wait_for("c columns").press("c").wait_for("c candles");
}

#[test]
fn it_follows_a_resize() {
    let mut screen = viewer();
    screen.resize(10, 4).wait_for("Too small");
    screen
        .resize(120, 30)
        .wait_until(|view| view.rows(0, 120).nth(29).is_some_and(|foot| foot.contains(ALL)));
    assert!(screen.text().lines().any(|line| line.chars().count() >= 119));
}

#[test]
fn a_signal_does_not_leave_the_terminal_broken() {
    for (signal, status) in [("TERM", 143), ("HUP", 129), ("INT", 130)] {
        assert_restored(viewer().signal(signal), status);
    }
}
