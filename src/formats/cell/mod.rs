//! What the text in a table's cell means: a number, a date, a time or a column's name.

pub mod aliases;
pub mod date_inference;
pub mod date_number;
pub mod date_shape;
pub mod date_style;
pub mod date_text;
pub mod date_words;
mod day_order;
mod eras;
pub mod fraction;
pub mod names;
pub mod number;
mod periods;
pub mod roles;
pub mod spaced;
mod spacing;
pub mod time_text;
pub mod weighing;

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// At most about `count` of the positions `0..len`, evenly spread.
pub fn spread(len: usize, count: usize) -> impl Iterator<Item = usize> + Clone {
    (0..len).step_by(len.div_ceil(count).max(1))
}
