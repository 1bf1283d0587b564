//! A variable of any class as columns: of numbers to compute with, or of elements to pick from.

use crate::base::Result;
use crate::calendar::Timestamp;
use crate::series::Order;
use crate::value::{
    Array, Coded, Matrix, Meaning, Table, Value, Variable, concat, duration_code, duration_millis,
};

impl Table {
    /// From the earliest row to the latest, where this is a timetable. Rows of one time keep
    /// their order, as in MATLAB, unless they were a series' trades that ran newest first.
    pub fn in_time_order(&self) -> Result<Self> {
        match self.times() {
            Some(times) if times.index()?.order() == Order::Falling && !times.are_of_series() => {
                let (index, rows) = (times.index()?, Vec::from_iter(0..self.height()));
                self.take(&Vec::from_iter(
                    rows.chunk_by(|&a, &b| index[a] == index[b]).rev().flatten().copied(),
                ))
            }
            Some(times) if let Some(rows) = times.index()?.time_order() => self.take(rows),
            _ => Ok(self.clone()),
        }
    }

    /// Each variable with new values, of any height. An error says which variable was at fault.
    pub(super) fn changed_variables(
        &self,
        mut change: impl FnMut(usize, &Variable) -> Result<Value>,
    ) -> Result<Vec<Variable>> {
        let changed = |(at, own)| change(at, own).map(|values| own.with_values(values)).map_err(own.blamed());
        self.variables().iter().enumerate().map(changed).collect()
    }
}

/// The numbers that stand for a variable's elements, NaN where one is missing.
pub struct Measured<'a> {
    pub numbers: Matrix,
    values: &'a Value,
    /// Datetimes are counted from this code, so that a double holds each microsecond.
    origin: i64,
}

impl<'a> Measured<'a> {
    /// `None` unless its class is one of `classes`.
    pub fn new(values: &'a Value, classes: &[&str]) -> Option<Self> {
        if !classes.contains(&values.class()) {
            return None;
        }
        let is_datetime = |coded: &&Coded| matches!(coded.meaning, Meaning::Datetime { .. });
        let earliest =
            values.as_coded().filter(is_datetime).and_then(|coded| coded.codes.iter().min().copied());

        let origin = earliest.filter(|&code| code != Coded::MISSING).unwrap_or(0);
        let blank = Self { numbers: Matrix::empty(), values, origin };
        Some(Self { numbers: blank.numbers_of(values)?, ..blank })
    }

    /// The number for one value of the variable's class.
    pub fn number_for(&self, value: &Value, what: &str) -> Result<f64> {
        let alike = match self.values.as_coded() {
            Some(own) => own.with_codes(own.meaning.clone().encode(value, what)?).into(),
            None if value.is_missing() => f64::NAN.into(),
            None => value.read::<f64>(what)?.into(),
        };
        self.numbers_of(&alike)
            .filter(|one| one.len() == 1)
            .map(|one| one[0])
            .ok_or_else(|| value.is_not(what, "one value"))
    }

    fn numbers_of(&self, values: &Value) -> Option<Matrix> {
        let Some(Coded { codes, meaning }) = values.as_coded() else {
            return values.as_numbers();
        };
        Some(codes.map(|&code| match meaning {
            _ if code == Coded::MISSING => f64::NAN,
            Meaning::Duration { .. } => duration_millis(code),
            _ => (code - self.origin) as f64,
        }))
    }

    /// Each column changed into `height` numbers, in the variable's class. Logicals give doubles.
    pub fn map(&self, height: usize, change: impl Fn(&[f64]) -> Result<Vec<f64>>) -> Result<Value> {
        let shape = self.numbers.shape().with(0, height)?;
        let mut results = Vec::with_capacity(shape.room_for::<f64>()?);
        for col in 0..self.numbers.cols() {
            results.extend(change(self.numbers.col(col))?);
        }

        let results = Array::shaped(shape, results);
        let Some(own) = self.values.as_coded() else {
            return Ok(results.into());
        };
        let code = |&number: &f64| match own.meaning {
            Meaning::Duration { .. } => duration_code(number),
            _ if !number.is_finite() => Coded::MISSING,
            Meaning::Categorical(_) => number as i64,
            _ => Timestamp::from_micros(self.origin.saturating_add(number.round() as i64))
                .map_or(Coded::MISSING, Timestamp::micros),
        };
        Ok(own.with_codes(results.map(code)).into())
    }
}

/// Which elements are missing, where any is.
pub fn gaps(values: &Value) -> Option<Array<bool>> {
    values.missing_elements().ok().filter(|marks| marks.contains(&true))
}

/// `height` elements from each column, leaving out those that are missing. `plan` gets the rows that are
/// there, unless that is all of them, and gives a row for each new one. `filler` stands in for no row.
pub fn picked_where_present(
    values: &Value,
    height: usize,
    filler: Option<&Value>,
    plan: impl Fn(Option<&[usize]>) -> Vec<Option<usize>>,
) -> Result<Value> {
    let Some(gaps) = gaps(values) else {
        return picked(values, &plan(None), filler);
    };
    let shape = gaps.shape().with(0, height)?;

    let mut positions = Vec::with_capacity(shape.room_for::<Option<usize>>()?);
    for col in 0..gaps.cols() {
        let present: Vec<usize> = (0..gaps.rows()).filter(|&row| !gaps.at(row, col)).collect();
        positions.extend(plan(Some(&present)).into_iter().map(|row| Some(col * gaps.rows() + row?)));
    }
    picked(&values.reshaped((gaps.len(), 1))?, &positions, filler)?.reshaped(shape)
}

/// The given rows, with `filler` or else a missing value in the place of no row.
pub fn picked(values: &Value, rows: &[Option<usize>], filler: Option<&Value>) -> Result<Value> {
    let height = values.height();
    if rows.iter().copied().eq((0..height).map(Some)) {
        return Ok(values.clone());
    }
    let Some(filler) = filler.filter(|filler| !filler.is_missing() && rows.contains(&None)) else {
        return values.take_rows_or_missing(rows);
    };

    let longer = with_row_of(values, filler)?;
    longer.take_rows(&rows.iter().map(|row| row.unwrap_or(height)).collect::<Vec<_>>())
}

/// One more row, each element of which is `filler`. The class stays, but that logicals may become doubles.
fn with_row_of(values: &Value, filler: &Value) -> Result<Value> {
    const WHAT: &str = "the constant";
    let element: Value = match values {
        Value::Coded(own) => {
            let mut meaning = own.meaning.clone();
            Coded { codes: meaning.encode(filler, WHAT)?, meaning }.into()
        }
        Value::Strings(_) => filler.to_strings(WHAT)?.into(),
        Value::Cell(_) if let Some(word) = filler.as_string() => Array::scalar(Value::from(word)).into(),
        Value::Bool(_) | Value::Logical(_) if let Ok(truth) = filler.read::<bool>(WHAT) => truth.into(),
        _ if values.is_numeric_like() && !values.is_text() => filler.read::<f64>(WHAT)?.into(),
        _ => filler.clone(),
    };
    let fits = element.class() == values.class() || values.is_logical();
    if !fits || element.numel() != 1 || !element.is_array() {
        return Err(filler.is_not(WHAT, &format!("one value that fits a {} array", values.class())));
    }

    let row = element.gather(&Array::filled(values.shape().with(0, 1)?, 0)?)?;
    concat::vertical(&[values.clone(), row])
}
