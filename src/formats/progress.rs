//! A bar on standard error during long work, where that is a terminal.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::base::{Result, interrupt, words};

/// Less than this is over before a bar could be read.
const LONG_BYTES: usize = 32 << 20;

/// Any thread may advance it. Dropping it clears the bar.
pub struct Progress(Option<ProgressBar>);

impl Progress {
    /// For work of so many `steps` on `bytes` of data.
    pub fn new(label: &str, bytes: usize, steps: usize) -> Self {
        if bytes >= LONG_BYTES { Self::shown(label, steps) } else { Self(None) }
    }

    /// For work that is known to be long.
    pub fn shown(label: &str, steps: usize) -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}%");
        let bar = ProgressBar::new(steps as u64)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_message(words::printable(label).into_owned())
            .with_finish(ProgressFinish::AndClear);
        Self(Some(bar))
    }

    /// Fails once the user has pressed Ctrl-C.
    pub fn reach(&self, step: usize) -> Result<()> {
        if let Some(bar) = &self.0 {
            bar.set_position(step as u64);
        }
        interrupt::check()
    }

    /// Like `reach`, for steps that end in any order.
    pub fn advance(&self) -> Result<()> {
        if let Some(bar) = &self.0 {
            bar.inc(1);
        }
        interrupt::check()
    }
}
