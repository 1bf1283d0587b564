//! Tables and timetables: named variables of one height, each a value of any class.

mod labels;
mod picking;
mod properties;
mod rows;
mod series;

use std::collections::HashSet;
use std::rc::Rc;

pub use labels::{Labels, RowTimes};
pub use picking::VariableType;

use super::{FromValue, Value};
use crate::base::{Error, Result, bail, names, words};

/// Cloning copies no rows.
#[derive(Debug, Clone)]
pub struct Table {
    variables: Vec<Variable>,
    labels: Labels,
    height: usize,
    /// What `T.Row` or `TT.Time`, and `T.Variables`, are called.
    dimension_names: [Rc<str>; 2],
    pub description: Rc<str>,
    pub user_data: Value,
    /// Shown under the table. One made from it has none, since it might no longer be true.
    footnote: Option<Rc<str>>,
}

#[derive(Debug, Clone)]
pub struct Variable {
    pub name: Rc<str>,
    /// An array or a table, with a row for each of the table's.
    pub values: Value,
    pub notes: Notes,
}

/// A variable's share of `Properties`, which goes wherever the variable goes.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Notes {
    pub description: Option<Rc<str>>,
    pub units: Option<Rc<str>>,
    /// `unset`, `continuous`, `step` or `event`.
    pub continuity: Option<Rc<str>>,
}

impl Variable {
    pub fn new(name: impl Into<Rc<str>>, values: impl Into<Value>) -> Self {
        Self { name: name.into(), values: values.into(), notes: Notes::default() }
    }

    /// The same name and notes.
    #[must_use]
    pub fn with_values(&self, values: Value) -> Self {
        Self { name: self.name.clone(), values, notes: self.notes.clone() }
    }

    /// `Var3` for the position 2.
    pub fn default_name(position: usize) -> String {
        format!("Var{}", position + 1)
    }
}

impl Table {
    /// As high as its labels, or else as its first variable. Names must be distinct.
    pub fn new(variables: Vec<Variable>, labels: Labels) -> Result<Self> {
        let height = labels.count().or(variables.first().map(|first| first.values.height())).unwrap_or(0);
        let table = Self {
            variables: Vec::new(),
            dimension_names: [labels.default_name().into(), "Variables".into()],
            labels,
            height,
            description: "".into(),
            user_data: Value::empty(),
            footnote: None,
        };
        table.with_variables(variables)
    }

    /// The same rows, labels and properties, over other variables.
    pub fn with_variables(&self, variables: Vec<Variable>) -> Result<Self> {
        self.rebuilt(variables, self.labels.clone(), self.height).checked()
    }

    /// The same properties, over other rows and variables.
    pub fn with_rows(&self, variables: Vec<Variable>, labels: Labels) -> Result<Self> {
        let height = labels.count().or(variables.first().map(|first| first.values.height())).unwrap_or(0);
        self.rebuilt(variables, labels, height).checked()
    }

    /// The same variables under other labels, of which there must be one for each row.
    pub fn with_labels(&self, labels: Labels) -> Result<Self> {
        let height = labels.count().unwrap_or(self.height);
        if height != self.height && !self.variables.is_empty() {
            let (has, needs) = (words::count(height, labels.noun()), words::count(self.height, "row"));
            bail!("fts:table:height", "there are {has} for {needs}");
        }
        self.rebuilt(self.variables.clone(), labels, height).checked()
    }

    /// Replaces each variable's values. An error says which variable was at fault.
    pub fn map_variables(&self, mut change: impl FnMut(&Variable) -> Result<Value>) -> Result<Self> {
        let changed =
            |own: &Variable| change(own).map(|values| own.with_values(values)).map_err(own.blamed());
        self.with_variables(self.variables.iter().map(changed).collect::<Result<_>>()?)
    }

    fn rebuilt(&self, variables: Vec<Variable>, labels: Labels, height: usize) -> Self {
        let mut dimension_names = self.dimension_names.clone();
        if labels.default_name() != self.labels.default_name() {
            dimension_names[0] = labels.default_name().into();
        }
        let (description, user_data) = (self.description.clone(), self.user_data.clone());
        Self { variables, labels, height, dimension_names, description, user_data, footnote: None }
    }

    fn checked(mut self) -> Result<Self> {
        let mut seen = HashSet::new();
        for variable in &self.variables {
            variable.check(self.height)?;
            if !seen.insert(&variable.name) {
                bail!("fts:table:duplicateName", "two variables are named '{}'", variable.name);
            }
        }
        self.free_dimension_names();
        Ok(self)
    }

    /// As in MATLAB, a dimension gives way to a variable of its name.
    fn free_dimension_names(&mut self) {
        if self.dimension_names.iter().any(|name| self.position(name).is_some()) {
            let mut own = self.dimension_names.each_ref().map(|name| name.to_string());
            names::make_distinct(&mut own, &self.names().map(str::to_owned).collect::<Vec<_>>(), "_");
            self.dimension_names = own.map(Rc::from);
        }
    }

    pub fn class(&self) -> &'static str {
        if self.times().is_some() { "timetable" } else { "table" }
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn width(&self) -> usize {
        self.variables.len()
    }

    /// Whether this is `table()` itself, which takes its size from what is first put into it.
    pub fn is_blank(&self) -> bool {
        self.height == 0 && self.variables.is_empty()
    }

    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// The row times, where this is a timetable.
    pub fn times(&self) -> Option<&RowTimes> {
        if let Labels::Times(times) = &self.labels { Some(times) } else { None }
    }

    /// What the labels are called: `Row` or `Time` unless changed.
    pub fn labels_name(&self) -> &str {
        &self.dimension_names[0]
    }

    pub fn dimension_names(&self) -> &[Rc<str>; 2] {
        &self.dimension_names
    }

    #[must_use]
    pub fn with_labels_name(mut self, name: &str) -> Self {
        self.dimension_names[0] = name.into();
        self.free_dimension_names();
        self
    }

    #[must_use]
    pub fn with_dimensions_of(mut self, other: &Self) -> Self {
        self.dimension_names = other.dimension_names.clone();
        self.free_dimension_names();
        self
    }

    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.variables.iter().map(|variable| &*variable.name)
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.names().position(|own| own == name)
    }

    /// The variable of exactly this name, or an error that lists the names.
    pub fn variable(&self, name: &str) -> Result<&Variable> {
        self.position(name).map(|at| &self.variables[at]).ok_or_else(|| self.no_such_variable(name))
    }

    pub fn no_such_variable(&self, name: &str) -> Error {
        let has = if self.variables.is_empty() { "none".into() } else { words::list(self.names(), "and") };
        let message = format!("the {} has no variable {}; it has {has}", self.class(), words::quoted(name));
        Error::new("MATLAB:table:UnrecognizedVarName", message)
            .suggest(name, self.names().chain([self.labels_name(), "Properties"]))
    }

    /// Replaces the values of that name, or adds a variable on the right.
    pub fn set_variable(&mut self, name: &str, values: Value) -> Result<()> {
        let variable = Variable::new(name, values);
        variable.check(if self.is_blank() { variable.values.height() } else { self.height })?;
        if self.is_blank() {
            self.grow_to(variable.values.height())?;
        }
        match self.position(name) {
            Some(at) => self.variables[at].values = variable.values,
            None => self.variables.push(variable),
        }
        self.free_dimension_names();
        Ok(())
    }

    /// To be changed in place. Where that adds rows, `grow_to` must follow.
    pub(super) fn values_mut(&mut self, position: usize) -> &mut Value {
        &mut self.variables[position].values
    }
}

impl Variable {
    /// Puts the variable's name before an error about its values.
    pub fn blamed(&self) -> impl Fn(Error) -> Error {
        |error| match error.stop_reason() {
            None if error.trace().is_empty() && !error.is_verbatim() => {
                error.within(format_args!("variable '{}'", self.name))
            }
            _ => error,
        }
    }

    fn check(&self, height: usize) -> Result<()> {
        let Self { name, values, .. } = self;
        if matches!(&**name, "" | ":" | "Properties" | "RowNames" | "VariableNames") {
            bail!("fts:table:badName", "no variable can be named '{name}'");
        }
        if !values.is_array() && values.as_table().is_none() {
            let hint = match values {
                Value::Series(_) => "fts2mat(ts) gives the numbers of a series",
                _ => "a cell array holds anything",
            };
            return Err(values.is_not(&format!("variable '{name}'"), "an array").hint(hint));
        }
        if values.height() != height {
            let (has, needs) = (words::count(values.height(), "row"), words::count(height, "row"));
            let error = Error::new(
                "fts:table:height",
                format!("variable '{name}' has {has}, but the table has {needs}"),
            );
            return Err(match values.rows_cols() {
                _ if values.class() == "char" => {
                    error.hint("text goes in a cell array with a row for each row")
                }
                (1, 1) => error.hint(format!("T.{name}(:) = v gives every row one value")),
                (1, cols) if cols == height => error.hint("it is a row: transpose it with '"),
                _ => error,
            });
        }
        Ok(())
    }
}

impl From<Table> for Value {
    fn from(table: Table) -> Self {
        Self::Table(Rc::new(table))
    }
}

/// A series passes for a timetable.
impl FromValue for Rc<Table> {
    const EXPECTED: &'static str = "a table or timetable";

    fn from_value(value: &Value) -> Option<Self> {
        match value {
            Value::Table(table) => Some(table.clone()),
            Value::Series(series) => Table::of_series(series).ok().map(Rc::new),
            _ => None,
        }
    }
}

impl Value {
    pub fn as_table(&self) -> Option<&Table> {
        if let Self::Table(table) = self { Some(table) } else { None }
    }
}
