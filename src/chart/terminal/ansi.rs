//! A buffer of cells as lines of text with escape codes, to be printed where the cursor is.

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

const RESET: &str = "\x1b[0m";

/// Without colour there are no escape codes at all.
pub fn text(buffer: &Buffer, has_colour: bool) -> String {
    let mut text = String::new();
    for row in buffer.content.chunks(buffer.area.width.into()) {
        let used = row.iter().rposition(|cell| !is_empty(cell)).map_or(0, |last| last + 1);
        let (mut current, mut at) = (String::new(), 0);
        while at < used {
            let cell = &row[at];
            let is_blank = is_empty(cell) && !current.contains("48;");
            let wanted = if has_colour { codes(cell) } else { String::new() };
            if wanted != current && !is_blank {
                text += &format!("\x1b[0{wanted}m");
                current = wanted;
            }
            text += cell.symbol();
            at += cell.symbol().width().max(1);
        }
        text += if current.is_empty() { "" } else { RESET };
        text.push('\n');
    }
    text
}

fn is_empty(cell: &Cell) -> bool {
    cell.symbol() == " " && cell.bg == Color::Reset
}

fn codes(cell: &Cell) -> String {
    let flag = |modifier, code| if cell.modifier.contains(modifier) { code } else { "" };
    let colour = |colour, layer| {
        if let Color::Indexed(n) = colour { format!(";{layer};5;{n}") } else { String::new() }
    };
    [flag(Modifier::BOLD, ";1"), flag(Modifier::DIM, ";2"), &colour(cell.fg, 38), &colour(cell.bg, 48)]
        .concat()
}
