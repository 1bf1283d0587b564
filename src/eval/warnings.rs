//! Showing warnings, and switching them off.

use std::collections::HashMap;

use super::Interpreter;
use crate::base::{Error, Span};

#[derive(Default)]
pub struct WarningSettings {
    all_are_off: bool,
    is_on_by_id: HashMap<String, bool>,
    /// The latest warning, shown or not.
    pub last: Option<Error>,
    /// Where it arose, so that a loop does not repeat it on every round.
    last_span: Option<Span>,
}

impl WarningSettings {
    /// `id` may be `all`.
    pub fn switch(&mut self, id: &str, is_on: bool) {
        if id == "all" {
            self.all_are_off = !is_on;
            self.is_on_by_id.clear();
        } else {
            self.is_on_by_id.insert(id.to_owned(), is_on);
        }
    }

    pub fn is_on(&self, id: &str) -> bool {
        self.is_on_by_id.get(id).copied().unwrap_or(!self.all_are_off)
    }

    pub(super) fn allow_repeat(&mut self) {
        self.last_span = None;
    }
}

impl Interpreter {
    /// For code that is run again on the user's behalf: its warnings are neither shown nor remembered.
    pub fn without_warnings<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let silent = WarningSettings { all_are_off: true, ..WarningSettings::default() };
        let settings = std::mem::replace(&mut self.warning_settings, silent);
        let (pending, last_error) = (std::mem::take(&mut self.warnings), self.last_error.clone());
        let ran = run(self);
        (self.warning_settings, self.warnings, self.last_error) = (settings, pending, last_error);
        ran
    }

    #[inline]
    pub(super) fn report_warnings(&mut self, span: Span) {
        if !self.warnings.is_empty() {
            self.show_warnings(span);
        }
    }

    #[cold]
    fn show_warnings(&mut self, span: Span) {
        for warning in std::mem::take(&mut self.warnings) {
            let warning = self.placed(warning, span);
            let settings = &mut self.warning_settings;
            let is_repeat = settings.last_span.replace(span) == Some(span)
                && settings.last.as_ref().is_some_and(|last| last.message() == warning.message());
            if settings.is_on(warning.id()) && (!is_repeat || warning.is_verbatim()) {
                self.host.warn(&warning);
            }
            self.warning_settings.last = Some(warning);
        }
    }
}
