//! Takes over the terminal, runs the viewer, and gives the terminal back whatever happens.

use std::io::{self, Write};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

use crossterm::event::{self, DisableMouseCapture, EnableMouseCapture, Event, KeyEventKind};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::Dataset;
use super::screen::{self, Backdrop};
use super::window::Window;
use crate::base::{Error, Result, interrupt, platform};

/// How often an idle viewer looks whether it has been interrupted.
const PATIENCE: Duration = Duration::from_millis(200);

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

/// Holds the terminal. Dropping it restores the terminal, on an error or a panic too.
struct Takeover;

impl Takeover {
    fn begin() -> io::Result<Self> {
        static WATCHING: Once = Once::new();
        WATCHING.call_once(|| {
            // The main thread may hold the lock on standard output when the signal comes.
            if let Some(screen) = platform::standard_output() {
                platform::before_fatal_signal(move || restore(&screen));
            }
        });
        terminal::enable_raw_mode()?;
        IS_TAKEN.store(true, SeqCst);
        let takeover = Self;
        execute!(io::stdout(), EnterAlternateScreen, EnableMouseCapture)?;
        Ok(takeover)
    }
}

impl Drop for Takeover {
    fn drop(&mut self) {
        restore(io::stdout());
    }
}

/// A terminal that fails here is gone, so there is nobody to tell.
fn restore(mut screen: impl Write) {
    if IS_TAKEN.swap(false, SeqCst) {
        let _ = execute!(screen, DisableMouseCapture, LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
    }
}

fn failed(cause: io::Error) -> Error {
    Error::new("fts:chart:terminal", format!("the terminal cannot show the chart: {cause}"))
}

/// Returns when the user leaves.
pub fn run(dataset: &Dataset, has_colour: bool) -> Result<()> {
    let _takeover = Takeover::begin().map_err(failed)?;
    let mut terminal = Terminal::new(CrosstermBackend::new(io::stdout())).map_err(failed)?;
    let (mut window, mut backdrop) = (Window::new(dataset.dates.len()), Backdrop::default());
    // Resizes are heard only from the first poll on, and one during the first frame must not be lost.
    event::poll(Duration::ZERO).map_err(failed)?;
    while !window.is_done {
        let mut painted = Ok(());
        let paint = |frame: &mut ratatui::Frame| {
            painted = screen::paint(dataset, &mut window, &mut backdrop, frame.buffer_mut(), has_colour);
        };
        terminal.draw(paint).map_err(failed)?;
        painted?;
        while !event::poll(PATIENCE).map_err(failed)? {
            interrupt::check()?;
        }
        // All that has piled up is handled before the next frame, so the view never lags behind.
        while !window.is_done && event::poll(Duration::ZERO).map_err(failed)? {
            match event::read().map_err(failed)? {
                Event::Key(key) if key.kind != KeyEventKind::Release => window.press(key),
                Event::Mouse(mouse) => window.point(mouse),
                _ => {}
            }
        }
    }
    Ok(())
}
