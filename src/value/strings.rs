//! String arrays, and `missing`.

use std::cmp::Ordering;
use std::rc::Rc;

use super::{Array, Instance, Property, Shape, Struct, Value, number_text};
use crate::base::Result;

/// One element of a string array. The default is a missing string, which sorts last.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Str(Option<Rc<str>>);

impl Str {
    pub const MISSING: Self = Self(None);

    /// `None` where it is missing.
    pub fn text(&self) -> Option<&str> {
        self.0.as_deref()
    }

    /// A number as `string` writes it: about five significant digits, and all of a whole number's.
    pub fn of_number(x: f64) -> Self {
        if x.is_nan() {
            Self::MISSING
        } else {
            number_text::general(x + 0.0, x.abs().log10().clamp(0.0, 10.0) as usize + 5).into()
        }
    }

    /// The number that it spells, as `double` reads it; NaN where it spells none.
    pub fn to_number(&self) -> f64 {
        self.text().and_then(number_text::parse).unwrap_or(f64::NAN)
    }

    /// As a character row, which a missing string cannot become.
    pub fn to_chars(&self) -> Result<Array<char>> {
        self.text()
            .map(Array::from_text)
            .ok_or_else(|| Value::from(Self::MISSING).is_not("what becomes char", "text"))
    }
}

impl From<&str> for Str {
    fn from(text: &str) -> Self {
        Self(Some(text.into()))
    }
}

impl From<String> for Str {
    fn from(text: String) -> Self {
        Self(Some(text.into()))
    }
}

impl Ord for Str {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0.is_none(), &self.0).cmp(&(other.0.is_none(), &other.0))
    }
}

impl PartialOrd for Str {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// `missing`, which becomes NaN among numbers and a missing string among strings.
#[derive(Debug)]
pub struct Missing;

impl Instance for Missing {
    const CLASS: &str = "missing";
    const DESCRIPTION: &str = "missing";
    const STORED_AS: &str = "fts_missing";
    const PROPERTIES: &[Property<Self>] = &[];

    fn restore(_: &Struct) -> Result<Self> {
        Ok(Self)
    }

    fn text(&self) -> Option<String> {
        Some("<missing>".into())
    }
}

impl Value {
    pub fn is_missing(&self) -> bool {
        self.as_object::<Missing>().is_some()
    }

    /// What `string` makes of the value: a string for each row of text, cell, number or truth.
    pub fn to_strings(&self, what: &str) -> Result<Array<Str>> {
        let of_truth = |truth: &bool| Ok(Str::from(truth.to_string()));
        match self {
            Self::Strings(strings) => Ok((**strings).clone()),
            Self::Text(text) if text.rows_cols() == (0, 0) => Ok(Array::scalar("".into())),
            Self::Text(text) => {
                // Each page's rows become a column of strings.
                let ((rows, _), width) = (text.rows_cols(), text.shape()[1]);
                let shape = Shape::new(&[&[rows], &text.shape()[2..]].concat());
                let line = |at: usize| (0..width).map(move |col| text.at(at % rows, at / rows * width + col));
                Array::try_generate(shape, |at| Ok(String::from_iter(line(at)).into()))
            }
            Self::Coded(coded) => coded.to_strings(),
            Self::Number(x) => Ok(Array::scalar(Str::of_number(*x))),
            Self::Matrix(numbers) => numbers.try_map(|&x| Ok(Str::of_number(x))),
            Self::Bool(truth) => of_truth(truth).map(Array::scalar),
            Self::Logical(truths) => truths.try_map(of_truth),
            Self::Cell(items) => items.try_map(|item| {
                let what = || format!("each cell of {what}");
                let strings = if matches!(item, Self::Cell(_)) { None } else { item.to_strings("").ok() };
                match strings.as_deref() {
                    Some([]) => Ok(Str::MISSING),
                    Some([only]) => Ok(only.clone()),
                    _ => Err(item.is_not(&what(), "one row of text or one number")),
                }
            }),
            _ if self.is_missing() => Ok(Array::scalar(Str::MISSING)),
            _ if let Some(numbers) = self.sole_field_of_own_shape() => numbers.to_strings(what),
            Self::Struct(_) | Self::Series(_) | Self::Table(_) | Self::Function(_) | Self::Object(_) => {
                Err(self.is_not(what, "text, numbers or a cell array of them"))
            }
        }
    }
}
