//! Which rows are in view and where the cursor is, and how keys and the mouse change that.

use std::ops::Range;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

const FEWEST_ROWS: usize = 5;

pub const KEYS: [(&str, &str); 12] = [
    ("← →  or the mouse", "move the cursor"),
    ("Shift ← →", "move it by a tenth of the view"),
    ("Home  End", "go to the first or the last date"),
    ("+  -  or the wheel", "zoom in or out at the cursor"),
    ("drag", "zoom to those dates"),
    ("PgUp  PgDn  or [ ]", "pan by half the view"),
    ("right drag", "pan"),
    ("↑ ↓", "scroll through the columns"),
    ("c", "candles over volume, or the columns"),
    ("r  or 0", "show all dates again"),
    ("?", "show or hide these keys"),
    ("q  or Esc", "leave"),
];

#[derive(Debug, Clone, PartialEq)]
pub struct Window {
    total: usize,
    pub rows: Range<usize>,
    pub cursor: usize,
    /// The row where a drag began.
    pub grabbed: Option<usize>,
    pub first_panel: usize,
    /// Where the series has bars.
    pub shows_candles: bool,
    pub shows_keys: bool,
    pub is_done: bool,
    /// The screen columns that the rows were last drawn across.
    pub columns: Range<u16>,
}

impl Window {
    pub fn new(total: usize) -> Self {
        Self {
            total,
            rows: 0..total,
            cursor: total - 1,
            grabbed: None,
            first_panel: 0,
            shows_candles: false,
            shows_keys: false,
            is_done: false,
            columns: 0..1,
        }
    }

    pub fn press(&mut self, key: KeyEvent) {
        let (tenth, half) = ((self.rows.len() / 10).max(1) as isize, (self.rows.len() / 2).max(1) as isize);
        let stride = if key.modifiers.is_empty() { 1 } else { tenth };
        let showed_keys = std::mem::take(&mut self.shows_keys);
        match key.code {
            KeyCode::Char('c' | 'd') if key.modifiers == KeyModifiers::CONTROL => self.is_done = true,
            KeyCode::Char('q' | 'Q') => self.is_done = true,
            KeyCode::Esc => self.is_done = !showed_keys,
            KeyCode::Char('?') => self.shows_keys = !showed_keys,
            KeyCode::Char('c' | 'C') => self.shows_candles = !self.shows_candles,
            KeyCode::Left => self.move_to(self.cursor.saturating_add_signed(-stride)),
            KeyCode::Right => self.move_to(self.cursor.saturating_add_signed(stride)),
            KeyCode::Home => self.move_to(0),
            KeyCode::End => self.move_to(usize::MAX),
            KeyCode::Char('+' | '=') => self.zoom(0.5),
            KeyCode::Char('-' | '_') => self.zoom(2.0),
            KeyCode::PageUp | KeyCode::Char('[') => self.pan(-half),
            KeyCode::PageDown | KeyCode::Char(']') => self.pan(half),
            KeyCode::Up => self.first_panel = self.first_panel.saturating_sub(1),
            KeyCode::Down => self.first_panel += 1,
            KeyCode::Char('r' | '0') => self.rows = 0..self.total,
            _ => {}
        }
    }

    pub fn point(&mut self, mouse: MouseEvent) {
        self.cursor = self.row_at(mouse.column);
        let tenth = (self.rows.len() / 10).max(1) as isize;
        match (mouse.kind, self.grabbed) {
            (MouseEventKind::Down(_), _) => self.grabbed = Some(self.cursor),
            (MouseEventKind::Drag(MouseButton::Right | MouseButton::Middle), Some(grabbed)) => {
                self.pan(grabbed as isize - self.cursor as isize);
            }
            (MouseEventKind::Up(button), Some(grabbed)) => {
                self.grabbed = None;
                if button == MouseButton::Left && grabbed != self.cursor {
                    self.show(grabbed.min(self.cursor), grabbed.abs_diff(self.cursor) + 1);
                }
            }
            (MouseEventKind::ScrollUp, _) => self.zoom(0.8),
            (MouseEventKind::ScrollDown, _) => self.zoom(1.25),
            (MouseEventKind::ScrollLeft, _) => self.pan(-tenth),
            (MouseEventKind::ScrollRight, _) => self.pan(tenth),
            _ => {}
        }
    }

    /// The screen column of a row, or of the nearest in view.
    pub fn column_of(&self, row: usize) -> u16 {
        let offset = row.clamp(self.rows.start, self.rows.end - 1) - self.rows.start;
        self.columns.start + ((2 * offset + 1) * self.columns.len() / (2 * self.rows.len())) as u16
    }

    fn row_at(&self, column: u16) -> usize {
        match usize::from(column.saturating_sub(self.columns.start)) {
            0 => self.rows.start,
            offset if offset + 1 >= self.columns.len() => self.rows.end - 1,
            offset => self.rows.start + (2 * offset + 1) * self.rows.len() / (2 * self.columns.len()),
        }
    }

    /// Shows `count` rows from `first`, as nearly as the dataset allows.
    fn show(&mut self, first: usize, count: usize) {
        let count = count.max(FEWEST_ROWS).min(self.total);
        let first = first.min(self.total - count);
        self.rows = first..first + count;
        self.cursor = self.cursor.clamp(first, first + count - 1);
    }

    fn move_to(&mut self, row: usize) {
        self.cursor = row.min(self.total - 1);
        let count = self.rows.len();
        self.show(self.rows.start.clamp((self.cursor + 1).saturating_sub(count), self.cursor), count);
    }

    fn pan(&mut self, by: isize) {
        self.cursor = self.cursor.saturating_add_signed(by);
        self.show(self.rows.start.saturating_add_signed(by), self.rows.len());
    }

    /// Keeps the cursor at its place on the screen.
    fn zoom(&mut self, factor: f64) {
        let old = self.rows.len();
        let count = ((old as f64 * factor).round() as usize).max(FEWEST_ROWS);
        let before = (2 * (self.cursor - self.rows.start) + 1) * count / (2 * old);
        let is_last = self.cursor + 1 == self.rows.end;
        self.show(self.cursor.saturating_sub(if is_last { count - 1 } else { before }), count);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn mouse(kind: MouseEventKind, column: u16) -> MouseEvent {
        MouseEvent { kind, column, row: 5, modifiers: KeyModifiers::NONE }
    }

    #[test]
    fn the_view_follows_the_cursor_past_its_edge() {
        let mut window = Window::new(100);
        window.press(KeyCode::Char('+').into());
        assert_eq!((window.rows.clone(), window.cursor), (50..100, 99));
        window.press(KeyCode::Home.into());
        assert_eq!((window.rows, window.cursor), (0..50, 0));
    }

    #[test]
    fn a_right_drag_keeps_the_grabbed_row_under_the_pointer() {
        let mut window = Window { rows: 100..150, cursor: 100, columns: 10..60, ..Window::new(300) };
        window.point(mouse(MouseEventKind::Down(MouseButton::Right), 30));
        window.point(mouse(MouseEventKind::Drag(MouseButton::Right), 40));
        assert_eq!((window.rows.clone(), window.column_of(120)), (90..140, 40));
    }

    proptest! {
        #[test]
        fn the_cursor_stays_in_a_view_that_stays_in_the_data(total in 1..40usize, moves in prop::collection::vec((0..14usize, 0..30u16), 0..40)) {
            use {KeyCode::*, MouseButton::{Left as Main, Right as Other}, MouseEventKind as Kind};
            let keys = [Left, Right, Home, End, PageUp, PageDown, Char('+'), Char('-')];
            let kinds = [Kind::Down(Main), Kind::Up(Main), Kind::Drag(Other), Kind::ScrollUp, Kind::ScrollDown, Kind::Moved];
            let mut window = Window { columns: 5..25, ..Window::new(total) };
            for (which, column) in moves {
                match keys.get(which) {
                    Some(&key) => window.press(key.into()),
                    None => window.point(mouse(kinds[which - keys.len()], column)),
                }
                prop_assert!(window.rows.contains(&window.cursor) && window.rows.end <= total);
            }
        }
    }
}
