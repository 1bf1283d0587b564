//! One cell, or the end of one, as a time of day and the mark of its zone.

use super::is_digits;
use crate::calendar::parse_time_of_day;
use crate::calendar::tokens::{clock_start, without_time_mark};

/// The parts of a time such as `4:00 PM EST`.
struct TimeText<'a> {
    clock: &'a str,
    /// The digits of a second that follow a space, as in `093001 0120000`.
    fraction: &'a str,
    half: &'static str,
    zone: &'a str,
}

impl<'a> TimeText<'a> {
    fn new(text: &'a str) -> Self {
        let text = text.strip_prefix('T').unwrap_or(text);
        let (clock, rest) =
            text.split_at(text.find(|c| !matches!(c, '0'..='9' | ':' | '.' | ',')).unwrap_or(text.len()));

        let has_seconds = matches!((clock.len(), clock.matches(':').count()), (6, 0) | (7 | 8, 2));
        let is_fraction = |digits: &&str| matches!(digits.len(), 3 | 6 | 7 | 9) && is_digits(digits);
        if let Some(fraction) = rest.strip_prefix(' ').filter(is_fraction).filter(|_| has_seconds) {
            return Self { clock, fraction, half: "", zone: "" };
        }

        let words = rest.trim_start_matches(['-', ' ', '\u{202f}']);
        let halves = [("AM", "AM"), ("PM", "PM"), ("a.m.", "AM"), ("p.m.", "PM")];
        let (half, zone) = (halves.into_iter())
            .find_map(|(written, half)| {
                let (start, after) = words.split_at_checked(written.len())?;
                let is_word = start.eq_ignore_ascii_case(written) && !after.starts_with(char::is_alphabetic);
                is_word.then_some((half, after))
            })
            .unwrap_or(("", rest));
        Self { clock, fraction: "", half, zone: zone.trim() }
    }
}

/// Microseconds since midnight on the wall clock, whatever zone follows.
pub fn time_of_day(text: &str) -> Option<i64> {
    parse_time_of_day(text).or_else(|| parse_time_of_day(&plain_time(text)?))
}

/// What follows the clock in a time of day, such as `Z`, `-05:00` or `EST`.
pub fn zone_mark(time: &str) -> &str {
    TimeText::new(time).zone
}

/// Rewrites the rarer forms as `HH:MM:SS.FFF PM`.
fn plain_time(text: &str) -> Option<String> {
    let TimeText { clock, fraction, half, zone } = TimeText::new(text);
    if !zone.split_whitespace().take_while(|word| !word.starts_with('(')).all(is_zone) {
        return None;
    }
    let clock = match (clock.len(), clock.match_indices(':').nth(2)) {
        _ if !fraction.is_empty() => format!("{clock}.{fraction}"),
        (1 | 2, _) if !half.is_empty() || text.starts_with('T') => format!("{clock}:00"),
        (4, _) if is_digits(clock) => format!("{clock}00"),
        (9, _) if is_digits(clock) => format!("{}.{}", &clock[..6], &clock[6..]),
        (_, Some((third, _))) => format!("{}.{}", &clock[..third], &clock[third + 1..]),
        _ if !clock.contains(':') && clock.matches('.').count() >= 2 => clock.replacen('.', ":", 2),
        _ => clock.replace(',', "."),
    };
    Some(format!("{clock} {half}"))
}

/// `EST`, `GMT+0100`, `-05:00`, `America/New_York`, or any of these before a zone in square brackets.
fn is_zone(word: &str) -> bool {
    let word = word.split_once('[').filter(|_| word.ends_with(']')).map_or(word, |(before, _)| before);
    let (name, offset) = word.split_at(word.find(['+', '-']).unwrap_or(word.len()));
    let is_abbreviation = name.len() <= 5 && name.bytes().all(|byte| byte.is_ascii_uppercase());
    word.contains('/')
        || (is_abbreviation && offset.bytes().skip(1).all(|byte| byte.is_ascii_digit() || byte == b':'))
}

/// The date and the time, without whatever stands between them.
pub fn split_time(text: &str) -> (&str, &str) {
    let date_end = match clock_start(text) {
        // `2020:Q1`
        Some(0) if text.find(':') == Some(4) => return (text, ""),
        Some(clock) if text[..clock].ends_with(['+', '-']) => bare_clock_start(text).unwrap_or(clock),
        Some(clock) => clock,
        None => match bare_clock_start(text) {
            Some(clock) => clock,
            None => return (text, ""),
        },
    };
    let (date, time) = text.split_at(date_end);
    let date = date.trim_end_matches([' ', ',', '_', '-']);
    let is_digit = |c: char| c.is_ascii_digit();
    (without_time_mark(date.strip_suffix('D').filter(|rest| rest.ends_with(is_digit)).unwrap_or(date)), time)
}

/// Where a time with no colon starts: `20200102 093000`, `20200102_0930` or `2020-01-02 09-PM`.
/// A lone hour keeps the `T` before it, which alone shows that it is one.
fn bare_clock_start(text: &str) -> Option<usize> {
    let is_packed = text.get(..8).is_some_and(is_digits) && text[8..].starts_with(['_', '-']);
    let gap = if is_packed { 8 } else { text.find([' ', 'T']).filter(|&gap| gap >= 8)? };
    let digits = text[gap + 1..].bytes().take_while(u8::is_ascii_digit).count();
    let is_digit = |c: char| c.is_ascii_digit();
    let follows_date =
        text[..gap].is_ascii() && text.starts_with(is_digit) && text[..gap].ends_with(is_digit);
    match digits {
        _ if !follows_date => None,
        2 if text[gap..].starts_with('T') => Some(gap),
        4 | 6 | 9 => Some(gap + 1),
        1.. if !is_packed => Some(gap + 1),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_mark_is_all_that_follows_the_clock() {
        for (text, mark) in [
            ("2024-03-05", ""),
            ("2024-03-05 4:00 PM", ""),
            ("20240305 093001 0120000", ""),
            ("2024-03-05T16:00:00.25Z", "Z"),
            ("20240305T160000+01:00", "+01:00"),
            ("2024-03-05T16-05", "-05"),
            ("3/5/2024 4:00 p.m. EST", "EST"),
            ("2024-03-05T16:00:00-05:00[America/New_York]", "-05:00[America/New_York]"),
        ] {
            assert_eq!(zone_mark(split_time(text).1), mark, "{text}");
        }
    }
}
