//! Conversions between `Value` and Rust's own types.

use std::path::PathBuf;
use std::rc::Rc;

use super::{Array, Matrix, Str, Struct, Value};
use crate::base::{Error, Result, Shared, bail, limits, paths};
use crate::calendar::Timestamp;
use crate::series::{Frequency, Series};

macro_rules! into_value {
    ($($name:ident: $type:ty => $value:expr;)*) => {$(
        impl From<$type> for Value {
            #[inline]
            fn from($name: $type) -> Self {
                $value
            }
        }
    )*};
}

into_value! {
    x: f64 => Value::Number(x);
    n: usize => Value::Number(n as f64);
    truth: bool => Value::Bool(truth);
    text: &str => Array::from_text(text).into();
    text: String => text.as_str().into();
    array: Matrix => if let [x] = array[..] { x.into() } else { Value::Matrix(Rc::new(array)) };
    array: Array<bool> => if let [truth] = array[..] { truth.into() } else { Value::Logical(Rc::new(array)) };
    array: Array<char> => Value::Text(Rc::new(array));
    array: Array<Value> => Value::Cell(Rc::new(array));
    array: Struct => Value::Struct(Rc::new(array));
    series: Series => Value::Series(Rc::new(series));
    array: Array<Str> => Value::Strings(Rc::new(array));
    string: Str => Array::scalar(string).into();
}

/// A type that a value can be read as. `Args` uses it for every argument.
pub trait FromValue: Sized {
    /// What would be right, for messages: "a number".
    const EXPECTED: &'static str;

    fn from_value(value: &Value) -> Option<Self>;

    /// Fails where reading `value` would take more memory than there is.
    fn check_room(_: &Value) -> Result<()> {
        Ok(())
    }
}

/// A whole number of at least 1: a period, a position or a dimension.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Positive(pub usize);

/// The elements of a numeric row, column or empty array.
#[derive(Debug, Clone)]
pub struct Vector(pub Shared<f64>);

macro_rules! from_value {
    ($($type:ty, $expected:literal, $value:ident => $read:expr;)*) => {$(
        impl FromValue for $type {
            const EXPECTED: &'static str = $expected;

            #[inline]
            fn from_value($value: &Value) -> Option<Self> {
                $read
            }
        }
    )*};
}

from_value! {
    Value, "a value", value => Some(value.clone());
    f64, "a number", value => value.as_number();
    i64, "a whole number", value => value.as_number().filter(|x| x.fract() == 0.0).map(|x| x as i64);
    usize, "a whole number of 0 or more", value => i64::from_value(value)?.try_into().ok();
    Positive, "a positive whole number", value => usize::from_value(value).filter(|&n| n > 0).map(Positive);
    bool, "true (1) or false (0)", value => usize::from_value(value).filter(|&n| n < 2).map(|n| n == 1);
    String, "text", value => value.as_string();
    PathBuf, "text", value => value.as_string().map(|name| paths::from_name(&name));
    Vec<String>, "text or a cell array of text", value => value.as_strings();
    Vector, "a numeric vector", value => value.as_vector().map(|vector| Vector(vector.data().clone()));
    Array<char>, "text", value => match value {
        Value::Text(text) => Some((**text).clone()),
        _ => value.as_string().map(|word| Array::from_text(&word)),
    };
    Array<Value>, "a cell array", value => if let Value::Cell(cell) = value { Some((**cell).clone()) } else { None };
    Rc<Struct>, "a struct", value => if let Value::Struct(array) = value { Some(array.clone()) } else { None };
    Rc<Series>, "a series", value => if let Value::Series(series) = value { Some(series.clone()) } else { None };
    Frequency, "a frequency: 0 to 6, 'unknown', 'daily', 'weekly', 'monthly', 'quarterly', 'semiannual', 'annual' or a first letter",
        value => value.as_string().map_or_else(|| Frequency::from_number(value.as_number()?), |name| Frequency::from_name(&name));
}

/// Two dimensions only, so that nothing flattens an N-d array in silence.
impl FromValue for Matrix {
    const EXPECTED: &'static str = "numeric";

    #[inline]
    fn from_value(value: &Value) -> Option<Self> {
        value.as_matrix()
    }

    fn check_room(value: &Value) -> Result<()> {
        Numbers::check_room(value)
    }
}

/// A double, logical or char array of any number of dimensions, as doubles.
#[derive(Debug, Clone)]
pub struct Numbers(pub Array<f64>);

impl FromValue for Numbers {
    const EXPECTED: &'static str = "numeric";

    #[inline]
    fn from_value(value: &Value) -> Option<Self> {
        value.as_numbers().map(Self)
    }

    fn check_room(value: &Value) -> Result<()> {
        match value {
            Value::Logical(_) | Value::Text(_) => value.shape().room_for::<f64>().map(drop),
            _ => Ok(()),
        }
    }
}

impl Value {
    /// Reads the value as a `T`, or fails with "`what` must be …, not …".
    #[inline]
    pub fn read<T: FromValue>(&self, what: &str) -> Result<T> {
        T::check_room(self)?;
        T::from_value(self).map_or_else(|| self.read_sole_field(what), Ok)
    }

    #[cold]
    #[inline(never)]
    fn read_sole_field<T: FromValue>(&self, what: &str) -> Result<T> {
        let number = self.sole_field_of_own_shape();
        number.as_ref().and_then(T::from_value).ok_or_else(|| match &number {
            Some(number) if T::EXPECTED.contains("num") => number.is_not(what, T::EXPECTED),
            _ => self.is_not(what, T::EXPECTED),
        })
    }

    /// The error "`what` must be `expected`, not (this value)".
    #[cold]
    pub fn is_not(&self, what: &str, expected: &str) -> Error {
        let error = Error::new(
            "fts:argument:wrongType",
            format!("{what} must be {expected}, not {}", self.describe()),
        );
        match self {
            Self::Series(_) if expected.contains("num") => {
                error.hint("fts2mat(ts) gives the numbers of a series")
            }
            Self::Struct(fields) if expected.contains("num") && fields.is_of_numbers() => {
                error.hint("s.Name gives one field of a struct, and struct2array(s) all of them as a row")
            }
            Self::Table(_) if expected.contains("num") => {
                error.hint("T.Name gives one variable of a table, and T{:, vars} the numbers of several")
            }
            Self::Strings(_) if expected.contains("num") => {
                error.hint("double(s) gives the numbers that strings spell")
            }
            _ if self.is_nd() && expected.contains("num") => {
                error.hint("only two dimensions will do here: take one page, as in A(:, :, 1)")
            }
            _ => error,
        }
    }

    /// A double or logical scalar, or the one value of a series with one row and one column.
    #[inline]
    pub fn as_number(&self) -> Option<f64> {
        match self {
            Self::Number(x) => Some(*x),
            Self::Bool(truth) => Some(f64::from(*truth)),
            Self::Series(series) if self.numel() == 1 => Some(series.columns()[0].values[0]),
            _ => None,
        }
    }

    /// A double, logical or char array as doubles. A double array is not copied.
    pub fn as_numbers(&self) -> Option<Array<f64>> {
        match self {
            Self::Number(_) | Self::Bool(_) => self.as_number().map(Matrix::scalar),
            Self::Matrix(matrix) => Some((**matrix).clone()),
            Self::Logical(array) => Some(array.map(|&truth| f64::from(truth))),
            Self::Text(text) => Some(text.map(|&c| f64::from(u32::from(c)))),
            _ => None,
        }
    }

    /// As `as_numbers`, for two dimensions only.
    pub fn as_matrix(&self) -> Option<Matrix> {
        self.as_numbers().filter(|numbers| !numbers.shape().is_nd())
    }

    /// As `as_numbers`, with an error that says why not.
    #[inline]
    pub fn to_numbers(&self, what: &str) -> Result<Array<f64>> {
        self.read(what).map(|Numbers(numbers)| numbers)
    }

    /// A double or logical row, column or empty array.
    pub fn as_vector(&self) -> Option<Matrix> {
        let numbers = if matches!(self, Self::Text(_)) { None } else { self.as_matrix() };
        numbers.filter(|matrix| matrix.is_vector() || matrix.is_empty())
    }

    /// The text of a word: one row of char, empty char or one string.
    pub fn as_string(&self) -> Option<String> {
        match self {
            Self::Text(text) if self.is_word() => Some(text.iter().collect()),
            Self::Strings(strings) if strings.len() == 1 => strings[0].text().map(str::to_owned),
            _ => None,
        }
    }

    /// A word, the rows of a character matrix without their padding, a cell array of words, or a
    /// string array with nothing missing.
    pub fn as_strings(&self) -> Option<Vec<String>> {
        match self {
            Self::Text(text) if text.rows() > 1 && !self.is_nd() => {
                Some(text.lines().map(|line| line.trim_end().to_owned()).collect())
            }
            Self::Cell(items) => items.iter().map(Self::as_string).collect(),
            Self::Strings(strings) => strings.iter().map(|string| string.text().map(str::to_owned)).collect(),
            _ => self.as_string().map(|text| vec![text]),
        }
    }

    /// The elements as true and false. NaN is neither, and is an error as in MATLAB.
    pub fn to_logical(&self, what: &str) -> Result<Array<bool>> {
        if let Self::Logical(array) = self {
            return Ok((**array).clone());
        }
        let numbers = self.to_numbers(what)?;
        if numbers.iter().any(|x| x.is_nan()) {
            bail!("MATLAB:nologicalnan", "{what} holds NaN, which is neither true nor false");
        }
        Ok(numbers.map(|&x| x != 0.0))
    }

    /// Text as it is, and numbers as the characters with those codes.
    pub fn to_chars(&self) -> Result<Array<char>> {
        if let Self::Text(text) = self {
            return Ok((**text).clone());
        }
        self.to_numbers("what becomes text")?.try_map(|&code| {
            let character = char::from_u32(code as u32).filter(|_| code >= 0.0);
            character
                .ok_or_else(|| Self::Number(code).is_not("a number that becomes text", "a character's code"))
        })
    }

    /// A column cell array of char rows.
    pub fn string_column<S: AsRef<str>>(strings: impl IntoIterator<Item = S>) -> Self {
        Array::column(strings.into_iter().map(|text| Value::from(text.as_ref())).collect::<Vec<_>>()).into()
    }

    /// A column of serial dates, times of day included.
    pub fn serial_column(stamps: &[Timestamp]) -> Self {
        Matrix::column(stamps.iter().map(|stamp| stamp.serial()).collect::<Vec<_>>()).into()
    }
}

impl Matrix {
    /// The columns side by side, if there is memory for them. One column is not copied.
    pub fn of_series(series: &Series) -> Result<Self> {
        if let [only] = series.columns() {
            return Ok(Self::column(only.values.clone()));
        }
        let (rows, cols) = (series.rows(), series.columns().len());
        limits::room_for::<f64>(rows, cols)?;
        Ok(Self::new(rows, cols, series.slices().concat()))
    }
}
