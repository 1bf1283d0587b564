//! The words that a file's dates may hold, in several languages.

use super::{is_digits, names::fold};
use crate::calendar::month_from_name;
use crate::calendar::tokens::Token;

/// The months in German, French, Spanish, Portuguese, Italian and Dutch, without accents.
const FOREIGN_MONTHS: [&str; 12] = [
    "januar janner janvier enero janeiro gennaio januari",
    "februar fevrier febrero fevereiro febbraio februari",
    "marz maerz mrz mars marzo marco maart mrt",
    "avril abril aprile",
    "mai mayo maio maggio mei",
    "juni juin junio junho giugno",
    "juli juillet julio julho luglio",
    "aout agosto augustus",
    "septembre septiembre setembro settembre",
    "oktober octobre octubre outubro ottobre",
    "novembre noviembre novembro",
    "dezember decembre diciembre dezembro dicembre",
];

/// The `Token::Unit` of a week, which is no number of months.
pub const WEEK: u32 = 0;

pub fn month(word: &str) -> Option<u32> {
    if word.len() < 3 || is_digits(word) {
        return None;
    }
    month_from_name(word).or_else(|| {
        let word = fold(word);
        let fits = |names: &str| word.len() >= 3 && names.split(' ').any(|name| name.starts_with(&word));
        let mut months = (1..).zip(FOREIGN_MONTHS).filter(|(_, names)| fits(names));
        months.next().filter(|_| months.next().is_none()).map(|(month, _)| month)
    })
}

/// What a file's dates may hold beyond a typed one's.
pub fn other_token(run: &str) -> Option<Token> {
    Some(match run {
        "'" | "’" | "–" | "_" | ":" | "\u{a0}" | "年" | "月" | "日" | "년" | "월" | "일" | "年第" => {
            Token::Filler
        }
        "de" | "st" | "nd" | "rd" | "th" | "er" => Token::Filler,
        "Q" | "q" | "T" | "K" | "Qtr" | "QTR" | "qtr" | "Quarter" | "QUARTER" | "quarter" | "Quartal" => {
            Token::Unit(3)
        }
        "季" | "季度" | "四半期" | "분기" => Token::Unit(3),
        "H" | "S" | "h" | "HALF" | "Half" => Token::Unit(6),
        "M" | "m" | "MM" => Token::Unit(1),
        "A" | "JJ" | "Annual" | "ANNUAL" | "annual" | "Year" => Token::Unit(12),
        "W" | "w" | "Wk" | "WK" | "wk" | "Week" | "WEEK" | "week" => Token::Unit(WEEK),
        _ => Token::Month(month(run)?),
    })
}
