//! Makes the user's text safe and short enough to draw, and writes numbers briefly.

use super::Colour;

/// No label has room for more characters, and no caption for more lines.
const LONGEST: usize = 400;
const MOST_LINES: usize = 8;

/// A title, an axis label or a note.
#[derive(Debug, Clone, Default)]
pub struct Caption {
    pub lines: Vec<String>,
    pub colour: Option<Colour>,
    /// In points.
    pub size: Option<f64>,
    pub is_bold: Option<bool>,
}

impl From<&str> for Caption {
    fn from(line: &str) -> Self {
        Self { lines: if line.is_empty() { Vec::new() } else { vec![line.into()] }, ..Self::default() }
    }
}

/// One line without control characters, which could drive a terminal or break an SVG file.
pub fn clean(text: &str) -> String {
    let harmless = |c: char| match c {
        '\t' | '\n' | '\r' => ' ',
        _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().take(LONGEST).map(harmless).collect()
}

/// For the text between the tags of an SVG or HTML file.
pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// A caption's clean lines; none where it is blank.
pub fn lines(caption: &Caption) -> Vec<String> {
    let all = caption.lines.iter().flat_map(|line| line.split('\n'));
    let lines: Vec<String> = all.take(MOST_LINES).map(clean).collect();
    if lines.iter().all(|line| line.trim().is_empty()) { Vec::new() } else { lines }
}

/// `text`, cut short with an ellipsis if it is wider than `room`.
pub fn fit(text: &str, room: f64, width: impl Fn(&str) -> f64) -> String {
    if width(text) <= room {
        return text.to_owned();
    }
    let ends: Vec<usize> = text.char_indices().map(|(at, _)| at).collect();
    let cut = |end: usize| format!("{}…", &text[..end]);
    let fitting = ends.partition_point(|&end| width(&cut(end)) <= room);
    fitting.checked_sub(1).map_or_else(String::new, |last| cut(ends[last]))
}

/// Breaks a line at spaces so that each part fits `room`, in `most` parts or fewer.
pub fn wrap(text: &str, room: f64, most: usize, width: impl Fn(&str) -> f64) -> Vec<String> {
    let (mut parts, mut rest) = (Vec::new(), text);
    while parts.len() + 1 < most && width(rest) > room {
        let spaces = rest.match_indices(' ').map(|(at, _)| at);
        let Some(at) = spaces.take_while(|&at| width(&rest[..at]) <= room).last() else { break };
        parts.push(rest[..at].to_owned());
        rest = &rest[at + 1..];
    }
    parts.push(fit(rest, room, width));
    parts
}

/// `x` to so many significant digits, which also sheds the dust of binary arithmetic.
pub fn rounded(x: f64, digits: usize) -> f64 {
    format!("{x:.*e}", digits - 1).parse().map_or(x, |x: f64| x + 0.0)
}

/// `x` in at most `digits` significant digits, with an exponent only where it is very large or small.
pub fn brief(x: f64, digits: usize) -> String {
    let x = rounded(x, digits);
    if x == 0.0 || (1e-5..1e15).contains(&x.abs()) { x.to_string() } else { format!("{x:e}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn width(text: &str) -> f64 {
        text.chars().count() as f64
    }

    #[test]
    fn long_text_is_wrapped_then_cut() {
        assert_eq!(fit("Zürich", 4.0, width), "Zür…");
        assert_eq!(fit("Zürich", 0.0, width), "");
        assert_eq!(wrap("one two three four five", 8.0, 2, width), ["one two", "three f…"]);
    }

    #[test]
    fn escape_codes_are_disarmed() {
        assert_eq!(clean("a\x1b[2J\tb\u{9b}"), "a\u{fffd}[2J b\u{fffd}");
    }
}
