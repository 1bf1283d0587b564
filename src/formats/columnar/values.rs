//! One column's values, as numbers, timestamps or text.

use crate::base::{Result, interrupt, limits};
use crate::calendar::Timestamp;

pub enum Values {
    /// A null is NaN.
    Numbers(Vec<f64>),
    /// As they are stored, which is in UTC for those that have a zone.
    Moments(Vec<Option<Timestamp>>),
    /// Strings, and times of day.
    Texts(Texts),
    /// Lists, maps and the like.
    Other,
}

/// Many strings in one buffer. A null is empty.
#[derive(Default)]
pub struct Texts {
    joined: String,
    ends: Vec<usize>,
    /// The rows that are null, in order.
    pub nulls: Vec<usize>,
}

impl Texts {
    /// One long string may stand in every row, and so be far more than the file's size.
    pub fn push(&mut self, text: Option<&str>) -> Result<()> {
        self.nulls.extend(text.is_none().then_some(self.ends.len()));
        let text = text.unwrap_or_default();
        if self.joined.len() + text.len() > self.joined.capacity() {
            limits::room_for_bytes(2 * (self.joined.len() + text.len()), "so much text")?;
        }
        self.joined.push_str(text);
        self.ends.push(self.joined.len());
        Ok(())
    }

    pub fn get(&self, row: usize) -> &str {
        &self.joined[row.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[row]]
    }

    /// `None` for a null.
    pub fn present(&self, row: usize) -> Option<&str> {
        Some(self.get(row)).filter(|text| !text.is_empty() || self.nulls.binary_search(&row).is_err())
    }
}

impl Values {
    pub fn of_texts<S: AsRef<str>>(items: impl IntoIterator<Item = Option<S>>) -> Result<Self> {
        let mut texts = Texts::default();
        for item in items {
            interrupt::check()?;
            texts.push(item.as_ref().map(S::as_ref))?;
        }
        Ok(Self::Texts(texts))
    }

    /// `None` for values that are not read.
    pub fn rows(&self) -> Option<usize> {
        match self {
            Self::Numbers(numbers) => Some(numbers.len()),
            Self::Moments(moments) => Some(moments.len()),
            Self::Texts(texts) => Some(texts.ends.len()),
            Self::Other => None,
        }
    }

    pub fn is_all_null(&self) -> bool {
        match self {
            Self::Numbers(numbers) => numbers.iter().all(|x| x.is_nan()),
            Self::Moments(moments) => moments.iter().all(Option::is_none),
            Self::Texts(texts) => texts.nulls.len() == texts.ends.len(),
            Self::Other => false,
        }
    }

    pub fn is_same_kind(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
    }

    /// The values at some rows, with a null for `None`.
    pub fn gather(&self, rows: impl ExactSizeIterator<Item = Option<usize>>) -> Result<Self> {
        limits::room_for::<Option<Timestamp>>(rows.len(), 1)?;
        Ok(match self {
            Self::Numbers(all) => {
                Self::Numbers(rows.map(|row| row.map_or(f64::NAN, |row| all[row])).collect())
            }
            Self::Moments(all) => Self::Moments(rows.map(|row| all[row?]).collect()),
            Self::Texts(all) => Self::of_texts(rows.map(|row| all.present(row?)))?,
            Self::Other => Self::Other,
        })
    }

    /// So many nulls of the same kind.
    pub fn nulls(&self, count: usize) -> Result<Self> {
        self.gather((0..count).map(|_| None))
    }

    /// `more` is of the same kind.
    pub fn append(&mut self, more: Self) -> Result<()> {
        match (self, more) {
            (own, more) if own.rows() == Some(0) => *own = more,
            (Self::Numbers(own), Self::Numbers(more)) => extend(own, more)?,
            (Self::Moments(own), Self::Moments(more)) => extend(own, more)?,
            (Self::Texts(own), Self::Texts(more)) => {
                (0..more.ends.len()).try_for_each(|row| own.push(more.present(row)))?
            }
            (own, _) => *own = Self::Other,
        }
        Ok(())
    }
}

fn extend<T>(own: &mut Vec<T>, more: Vec<T>) -> Result<()> {
    if own.len() + more.len() > own.capacity() {
        limits::room_for::<T>(own.len() + more.len(), 1)?;
    }
    own.extend(more);
    Ok(())
}
