//! A series: a time index and named columns of equal length.

use std::collections::HashSet;
use std::ops::Range;
use std::rc::Rc;

use super::{Frequency, Index};
use crate::base::{Error, Result, Shared, bail, words};

/// The fields that every series has, which no column may be called.
pub const RESERVED_NAMES: [&str; 4] = ["desc", "freq", "dates", "times"];

#[derive(Debug, Clone)]
pub struct Column {
    pub name: Rc<str>,
    /// NaN is a missing value.
    pub values: Shared<f64>,
    /// The values are returns or drawdowns, which a chart shows in percent. Arithmetic forgets it.
    pub is_fraction: bool,
}

impl Column {
    pub fn new(name: impl Into<Rc<str>>, values: impl Into<Shared<f64>>) -> Self {
        Self { name: name.into(), values: values.into(), is_fraction: false }
    }
}

/// Cloning copies no rows.
#[derive(Debug, Clone)]
pub struct Series {
    pub desc: Rc<str>,
    pub freq: Frequency,
    index: Index,
    columns: Vec<Column>,
}

impl Series {
    /// Keeps the rows in the order given. Names must be valid and distinct.
    pub fn new(index: Index, columns: Vec<Column>) -> Result<Self> {
        let mut seen = HashSet::new();
        for column in &columns {
            check_column(column, index.len())?;
            if !seen.insert(&column.name) {
                bail!("fts:series:duplicateName", "two columns are named '{}'", column.name);
            }
        }
        Ok(Self { desc: "".into(), freq: Frequency::Unknown, index, columns })
    }

    /// A series with this one's `desc` and `freq`, and other rows and columns.
    pub fn with_rows(&self, index: Index, columns: Vec<Column>) -> Result<Self> {
        Ok(Self { desc: self.desc.clone(), freq: self.freq, ..Self::new(index, columns)? })
    }

    /// A series with this one's dates, `desc` and `freq`, and other columns.
    pub fn with_columns(&self, columns: Vec<Column>) -> Result<Self> {
        self.with_rows(self.index.clone(), columns)
    }

    /// The same rows at other times.
    pub fn with_index(&self, index: Index) -> Result<Self> {
        self.with_rows(index, self.columns.clone())
    }

    /// For a series joined from `parts`: their descriptions, and their frequency where they all have one.
    #[must_use]
    pub(super) fn labelled_after<'a>(
        self,
        parts: impl IntoIterator<Item = &'a Self>,
        separator: &str,
    ) -> Self {
        let (mut descriptions, freqs): (Vec<_>, Vec<_>) =
            parts.into_iter().map(|part| (&*part.desc, part.freq)).unzip();
        descriptions.retain(|desc| !desc.is_empty());
        let freq = freqs.into_iter().reduce(|a, b| if a == b { a } else { Frequency::Unknown });
        Self { desc: descriptions.join(separator).into(), freq: freq.unwrap_or_default(), ..self }
    }

    pub fn rows(&self) -> usize {
        self.index.len()
    }

    pub fn index(&self) -> &Index {
        &self.index
    }

    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// Each column's values.
    pub fn slices(&self) -> Vec<&[f64]> {
        self.columns.iter().map(|column| &column.values[..]).collect()
    }

    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.columns.iter().map(|column| &*column.name)
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.names().position(|own| own == name)
    }

    /// The column of exactly this name, or an error that lists the names.
    pub fn column(&self, name: &str) -> Result<&Column> {
        self.position(name).map(|at| &self.columns[at]).ok_or_else(|| self.no_such_column(name))
    }

    /// The column of this name or, failing that, of this name in any letter case.
    pub fn column_in_any_case(&self, name: &str) -> Option<&Column> {
        let at =
            self.position(name).or_else(|| self.names().position(|own| own.eq_ignore_ascii_case(name)))?;
        Some(&self.columns[at])
    }

    pub fn no_such_column(&self, name: &str) -> Error {
        let has = if self.columns.is_empty() { "none".into() } else { words::list(self.names(), "and") };
        Error::new("fts:series:noSuchColumn", format!("the series has no column '{name}'; it has {has}"))
            .suggest(name, self.names().chain(RESERVED_NAMES))
    }

    /// The columns of these names, in this order.
    pub fn named<S: AsRef<str>>(&self, names: impl IntoIterator<Item = S>) -> Result<Self> {
        self.with_columns(
            names.into_iter().map(|name| self.column(name.as_ref()).cloned()).collect::<Result<_>>()?,
        )
    }

    /// The columns at these positions, in this order.
    pub fn numbered(&self, positions: &[usize]) -> Result<Self> {
        self.with_columns(positions.iter().map(|&at| self.columns[at].clone()).collect())
    }

    /// The column at `position` as a series of its own.
    #[must_use]
    pub fn only(&self, position: usize) -> Self {
        self.rebuilt(self.index.clone(), vec![self.columns[position].clone()])
    }

    /// Replaces the column of that name, or adds it on the right.
    pub fn set_column(&mut self, column: Column) -> Result<()> {
        check_column(&column, self.rows())?;
        match self.position(&column.name) {
            Some(at) => self.columns[at] = column,
            None => self.columns.push(column),
        }
        Ok(())
    }

    /// A column's values, to be changed in place.
    pub fn values_mut(&mut self, position: usize) -> &mut [f64] {
        self.columns[position].is_fraction = false;
        self.columns[position].values.make_mut()
    }

    /// Neighbouring rows, without a copy.
    #[must_use]
    pub fn slice(&self, rows: Range<usize>) -> Self {
        self.mapped(self.index.slice(rows.clone()), |values| values.slice(rows.clone()))
    }

    /// The given rows, in the order given.
    #[must_use]
    pub fn take(&self, rows: &[usize]) -> Self {
        let index = self.index.alike(rows.iter().map(|&row| self.index[row]).collect::<Vec<_>>());
        self.mapped(index, |values| rows.iter().map(|&row| values[row]).collect())
    }

    /// The rows from earliest to latest.
    #[must_use]
    pub fn ascending(&self) -> Self {
        self.index.time_order().map_or_else(|| self.clone(), |rows| self.take(rows))
    }

    /// Replaces each column by `change` of it, in row order.
    #[must_use]
    pub fn map_columns(&self, change: impl FnMut(&Shared<f64>) -> Shared<f64>) -> Self {
        self.mapped(self.index.clone(), change).of_fractions(false)
    }

    /// Says whether all the columns are returns or drawdowns.
    #[must_use]
    pub fn of_fractions(mut self, are_fractions: bool) -> Self {
        self.columns.iter_mut().for_each(|column| column.is_fraction = are_fractions);
        self
    }

    pub fn holds_fractions(&self) -> bool {
        self.columns.iter().all(|column| column.is_fraction)
    }

    /// The same names over new values, given from earliest to latest for the rows `kept` of that
    /// order. The other rows go, and the row order stays.
    pub fn with_values_by_time(
        &self,
        kept: Range<usize>,
        values: Vec<impl Into<Shared<f64>>>,
    ) -> Result<Self> {
        let named = self.columns.iter().map(|column| column.name.clone()).zip(values);
        if kept.len() == self.rows() {
            return self.with_columns(
                named.map(|(name, values)| Column::new(name, self.index.to_row_order(values))).collect(),
            );
        }
        let columns = named.map(|(name, values)| Column::new(name, values)).collect();
        let Some(by_time) = self.index.time_order() else {
            return self.with_rows(self.index.slice(kept), columns);
        };
        let stamps: Vec<_> = by_time[kept.clone()].iter().map(|&row| self.index[row]).collect();
        let mut places = vec![None; self.rows()];
        for (place, &row) in by_time[kept].iter().enumerate() {
            places[row] = Some(place);
        }
        Ok(self
            .with_rows(self.index.alike(stamps), columns)?
            .take(&places.into_iter().flatten().collect::<Vec<_>>()))
    }

    fn mapped(&self, index: Index, mut change: impl FnMut(&Shared<f64>) -> Shared<f64>) -> Self {
        let columns: Vec<_> =
            self.columns.iter().map(|c| Column { values: change(&c.values), ..c.clone() }).collect();
        assert!(columns.iter().all(|column| column.values.len() == index.len()));
        self.rebuilt(index, columns)
    }

    fn rebuilt(&self, index: Index, columns: Vec<Column>) -> Self {
        Self { desc: self.desc.clone(), freq: self.freq, index, columns }
    }
}

fn check_column(Column { name, values, .. }: &Column, rows: usize) -> Result<()> {
    if !words::is_identifier(name) {
        let message = format!("'{name}' is not a valid column name");
        return Err(Error::new("fts:series:badName", message)
            .hint("a name is a letter, then letters, digits and underscores"));
    }
    if RESERVED_NAMES.contains(&&**name) {
        bail!("fts:series:badName", "'{name}' is a field of every series, so no column can have that name");
    }
    if values.len() != rows {
        let (has, needs) = (words::count(values.len(), "value"), words::count(rows, "date"));
        bail!("fts:series:length", "column '{name}' has {has} for {needs}");
    }
    Ok(())
}
