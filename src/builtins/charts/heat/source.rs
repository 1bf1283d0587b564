//! The cells of a heat map from the rows of a table, grouped by two of its variables.

use std::rc::Rc;

use super::names::{Names, names_of};
use crate::base::{Result, bail, limits};
use crate::builtins::take::keys::key_at;
use crate::numeric::statistics;
use crate::series::keys::{Groups, MissingKey};
use crate::value::{Coded, Matrix, Meaning, Table, Value, Variable};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Method {
    Count,
    Mean,
    Median,
    Sum,
    Max,
    Min,
    None,
}

impl Method {
    pub const NAMES: [(&str, Self); 7] = [
        ("count", Self::Count),
        ("mean", Self::Mean),
        ("median", Self::Median),
        ("sum", Self::Sum),
        ("max", Self::Max),
        ("min", Self::Min),
        ("none", Self::None),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }

    /// Leaves NaN out.
    fn of(self, values: &[f64]) -> f64 {
        let present = statistics::present(values);
        match self {
            Self::Count => values.len() as f64,
            Self::Sum => statistics::sum(&present),
            _ if present.is_empty() => f64::NAN,
            Self::Mean | Self::None => statistics::mean(&present),
            Self::Median => statistics::median(&present),
            Self::Max => statistics::maximum(&present),
            Self::Min => statistics::minimum(&present),
        }
    }
}

#[derive(Clone)]
pub struct Source {
    pub table: Rc<Table>,
    /// The variables along x and along y, as they were given.
    pub keys: [Value; 2],
    pub colour: Option<Value>,
    /// `None` is the mean, or the count where there is no variable to take it of.
    pub method: Option<Method>,
}

/// The group of each row, and the groups' names. Every category is one, and a missing value is in none.
fn grouped(Variable { name, values, .. }: &Variable) -> Result<(Vec<Option<usize>>, Vec<String>)> {
    if values.numel() != values.height() {
        return Err(values.is_not(name, "one column"));
    }
    if let Some(Coded { codes, meaning: Meaning::Categorical(own), .. }) = values.as_coded() {
        let numbers = codes.iter().map(|&code| (code != Coded::MISSING).then_some(code as usize));
        return Ok((numbers.collect(), own.names.iter().map(|name| name.to_string()).collect()));
    }
    let groups = Groups::of(values.height(), &values.key_columns(name)?, MissingKey::LeftOut)?;
    Ok((groups.numbers(), names_of(&values.take_rows(&groups.firsts())?, name)?))
}

impl Source {
    fn variable(&self, given: &Value, what: &str) -> Result<Variable> {
        let table = &self.table;
        let names_labels = |name: String| table.labels().count().is_some() && name == table.labels_name();
        match given.as_string().is_some_and(names_labels) {
            true => Ok(key_at(table, table.width())),
            false if let [only] = table.pick(given)?[..] => Ok(key_at(table, only)),
            false => Err(given.is_not(what, "one variable")),
        }
    }

    pub fn method(&self) -> Method {
        self.method.unwrap_or(if self.colour.is_some() { Method::Mean } else { Method::Count })
    }

    /// The names of the variables along x and y and of the colours; that is empty where there is none.
    pub fn names(&self) -> Result<[String; 3]> {
        let name = |given, what| self.variable(given, what).map(|own| own.name.to_string());
        let colour = self.colour.as_ref().map(|given| name(given, "'ColorVariable'")).transpose()?;
        Ok([name(&self.keys[0], "xvar")?, name(&self.keys[1], "yvar")?, colour.unwrap_or_default()])
    }

    /// The title, then the labels of x and y.
    pub fn captions(&self) -> Result<[String; 3]> {
        let ([x, y, colour], method) = (self.names()?, self.method());
        let title = match method {
            Method::Count => format!("Count of {y} vs. {x}"),
            Method::None => colour,
            _ => format!("{}{} of {colour}", method.name()[..1].to_uppercase(), &method.name()[1..]),
        };
        Ok([title, x, y])
    }

    fn colour_values(&self) -> Result<Matrix> {
        match (&self.colour, self.method()) {
            (_, Method::Count) => Matrix::filled((self.table.height(), 1), 1.0),
            (Some(given), _) => {
                let Variable { name, values, .. } = self.variable(given, "'ColorVariable'")?;
                let numbers = values.as_matrix().filter(|numbers| numbers.cols() == 1 && !values.is_text());
                numbers.ok_or_else(|| values.is_not(&format!("'{name}'"), "one column of numbers"))
            }
            (None, method) => {
                bail!("fts:argument:missing", "the 'ColorMethod' '{}' needs a 'ColorVariable'", method.name())
            }
        }
    }

    /// The cells, and the names of their columns and their rows.
    pub fn cells(&self) -> Result<(Matrix, [Names; 2])> {
        let (columns, across) = grouped(&self.variable(&self.keys[0], "xvar")?)?;
        let (rows, down) = grouped(&self.variable(&self.keys[1], "yvar")?)?;
        let count = limits::room_for::<[f64; 4]>(down.len(), across.len())?;
        let cells = columns.iter().zip(&rows).map(|(&column, &row)| Some(column? * down.len() + row?));
        let groups = Groups::numbered(&Vec::from_iter(cells), count)?;

        let method = self.method();
        if let Some(at) = groups.iter().position(|rows| rows.len() > 1).filter(|_| method == Method::None) {
            let ([x, y, _], (column, row)) =
                (self.names()?, (&across[at / down.len()], &down[at % down.len()]));
            bail!(
                "fts:chart:repeatedName",
                "several rows have {x} {column} and {y} {row}, so 'ColorMethod' cannot be 'none'"
            );
        }
        let values = groups.reduce(&self.colour_values()?, |values| Ok(method.of(values)))?;
        Ok((Matrix::new(down.len(), across.len(), values), [across, down].map(Names::new)))
    }
}
