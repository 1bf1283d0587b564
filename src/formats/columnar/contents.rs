//! The named columns of a file, and what its metadata says of them.

use super::values::Values;
use crate::series::Frequency;

/// Keys in the metadata of the files that we write.
pub const DESCRIPTION: &str = "fts.desc";
pub const FREQUENCY: &str = "fts.freq";
/// A JSON object with, for each variable that has them, its `format`, or its `categories` and whether they are `ordinal`.
pub const VARIABLES: &str = "fts.variables";

pub struct Contents {
    pub format: &'static str,
    pub rows: usize,
    pub columns: Vec<Column>,
    pub metadata: Vec<(String, String)>,
    /// Where the names of the columns have several levels, what each is called.
    pub level_names: Vec<String>,
}

pub struct Column {
    pub name: String,
    pub values: Values,
    /// What its values alone do not tell.
    pub own_type: Option<ColumnType>,
    /// Whether it is of 64-bit integers, which a double may not hold.
    pub is_long: bool,
    /// Whether it was the index of a data frame, or a level of that.
    pub is_index: bool,
    pub origin: Origin,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Stored,
    /// pandas describes an evenly spaced index in the metadata, and stores no column for it.
    Range,
    /// The names of the folders that the parts are in, such as `year=2024`.
    Partition,
}

#[derive(Debug, Clone, PartialEq)]
pub enum ColumnType {
    Double,
    Bool,
    Text,
    Categories,
    /// With its zone.
    Timestamp(Option<String>),
    /// With the ticks in a second. A time of day is one too, and is held as text.
    Duration(f64),
    /// pandas' count of periods since 1970, with their frequency.
    Periods(String),
}

impl Column {
    pub fn new(name: impl Into<String>, values: Values, own_type: Option<ColumnType>) -> Self {
        Self { name: name.into(), values, own_type, is_long: false, is_index: false, origin: Origin::Stored }
    }

    pub fn is_moments(&self) -> bool {
        matches!(self.values, Values::Moments(_))
    }

    pub fn zone(&self) -> Option<&str> {
        if let Some(ColumnType::Timestamp(zone)) = &self.own_type { zone.as_deref() } else { None }
    }

    /// Whether it is an index that had no name.
    pub fn is_nameless(&self) -> bool {
        self.name.starts_with("__index_level_")
    }
}

impl Contents {
    pub fn metadata(&self, key: &str) -> Option<&str> {
        self.metadata.iter().find(|(own, _)| own == key).map(|(_, value)| value.as_str())
    }

    pub fn names(&self) -> Vec<String> {
        self.columns.iter().map(|column| column.name.clone()).collect()
    }

    /// Whether `writefts` or `parquetwrite` wrote it.
    pub fn is_our_own(&self) -> bool {
        self.metadata(FREQUENCY).or(self.metadata(VARIABLES)).is_some()
    }

    /// The description and frequency that `writefts` stored.
    pub fn stored_details(&self) -> Option<(String, Frequency)> {
        Some((self.metadata(DESCRIPTION)?.into(), Frequency::from_name(self.metadata(FREQUENCY)?)?))
    }
}
