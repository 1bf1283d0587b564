//! Drawing figures on the terminal, and pausing to look at them.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use super::open_figures::OpenFigures;
use crate::base::{Result, interrupt};
use crate::chart::terminal;
use crate::eval::{Args, Builtin, Interpreter, Outputs, Screen, none};
use crate::value::{Value, Vector};

/// What is assumed where there is no terminal to measure.
pub const PAGE: Screen = Screen { columns: 80, rows: 40, has_colour: false };
const LONGEST_PAUSE: f64 = 7.0 * 86_400.0;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("showfig")
        .forms(&["showfig", "showfig(fig)", "showfig(fig, [columns rows])"])
        .help("Draw a figure as text now, even where standard output is a pipe or a file.\n\
               It fits the terminal or, without one, 80 columns; [columns rows] gives another size.")
        .example("plot([3 5 4 6])\nshowfig(gcf, [40 14])")
        .run(showfig),
    Builtin::new("shg")
        .forms(&["shg"])
        .help("Draw the current figure on the terminal again.")
        .example("plot([3 5 4 6])\nshg")
        .run(|interp, args| {
            args.finish()?;
            let figures = interp.state::<OpenFigures>();
            let place = figures.figure_or_new();
            figures.windows[place.window].is_changed = true;
            show_if_changed(interp, place.window).and_then(|()| none())
        }),
    Builtin::new("drawnow")
        .forms(&["drawnow"])
        .help("Draw the figures that have changed on the terminal now, rather than at the prompt or the script's end.")
        .example("plot([3 5 4 6])\ndrawnow\ndisp('This comes after the chart.')")
        .run(|interp, args| {
            while args.flag(&["limitrate", "nocallbacks", "update", "expose"]).is_some() {}
            args.finish()?;
            show_changed(interp).and_then(|()| none())
        }),
    Builtin::new("pause")
        .forms(&["pause", "pause(seconds)", "pause off", "pause on"])
        .help("Draw the figures that have changed, then wait for some seconds or for Enter.\n\
               Without a terminal it does not wait for Enter. After pause off it never waits.")
        .example("pause(0.01)")
        .run(pause),
];

/// Draws each figure that has changed since it was last drawn, if standard output is a terminal.
pub fn show_changed(interp: &mut Interpreter) -> Result<()> {
    (0..interp.state::<OpenFigures>().windows.len()).try_for_each(|at| show_if_changed(interp, at))
}

pub fn show_if_changed(interp: &mut Interpreter, at: usize) -> Result<()> {
    let window = &interp.state::<OpenFigures>().windows[at];
    let is_due = window.is_changed
        && window.is_visible
        && window.figure.axes.iter().any(|axes| !axes.plots.is_empty());
    match is_due.then(|| interp.host.screen()).flatten() {
        Some(screen) => show(interp, at, screen),
        None => Ok(()),
    }
}

fn show(interp: &mut Interpreter, at: usize, screen: Screen) -> Result<()> {
    let window = &mut interp.state::<OpenFigures>().windows[at];
    // First, so that a figure whose drawing is interrupted is not tried again at every prompt.
    window.is_changed = false;
    let text = terminal::render(&window.figure, (screen.columns, screen.rows), screen.has_colour)?;
    interp.host.write_styled(&text)?;
    interp.host.flush()
}

fn showfig(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let figures = interp.state::<OpenFigures>();
    let figure =
        if args.peek().is_some() { figures.take_figure(args)? } else { figures.figure_or_error()? };
    let mut screen = interp.host.screen().unwrap_or(PAGE);
    if let Some(size) = args.optional::<Value>("the size")? {
        match size.read::<Vector>("the size")?.0[..] {
            [columns, rows] if columns >= 1.0 && rows >= 1.0 => {
                (screen.columns, screen.rows) = (columns as usize, rows as usize)
            }
            _ => return Err(size.is_not("the size", "[columns rows]")),
        }
    }
    args.finish()?;
    show(interp, figure.window, screen).and_then(|()| none())
}

#[derive(Default)]
struct PausesAreOff(bool);

fn pause(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    if let Some(state) = args.flag(&["on", "off"]) {
        args.finish()?;
        interp.state::<PausesAreOff>().0 = state == "off";
        return none();
    }
    // `pause 2` passes its number as text.
    let given = args.optional::<Value>("seconds")?;
    let seconds = given.map(|given| {
        let seconds = given.as_string().map_or(given.as_number(), |text| text.parse().ok());
        seconds
            .filter(|seconds| (0.0..=LONGEST_PAUSE).contains(seconds))
            .ok_or_else(|| given.is_not("seconds", "from 0 to a week's worth"))
    });
    let seconds = seconds.transpose()?;
    args.finish()?;
    show_changed(interp)?;
    interp.host.flush()?;
    match seconds {
        _ if interp.state::<PausesAreOff>().0 => {}
        Some(seconds) => {
            let end = Instant::now() + Duration::from_secs_f64(seconds);
            while let Some(left) = end.checked_duration_since(Instant::now()) {
                std::thread::sleep(left.min(Duration::from_millis(20)));
                interrupt::check()?;
            }
        }
        None if interp.host.screen().is_some() && std::io::stdin().is_terminal() => {
            interp.host.read_line("Press Enter to go on.")?;
        }
        None => {}
    }
    none()
}
