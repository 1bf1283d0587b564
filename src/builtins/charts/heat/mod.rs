//! What a heat map remembers, so that a changed property can draw it afresh.

mod names;
mod source;

pub use names::{Names, names_of};
pub use source::{Method, Source};

use crate::base::{Result, bail};
use crate::calendar::MONTH_NAMES;
use crate::chart::{Axes, Cells, Colour, Paint};
use crate::numeric::statistics::finite_range;
use crate::text::printf::Format;
use crate::value::{Matrix, Table, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scaling {
    Whole,
    Columns,
    Rows,
    Log,
}

impl Scaling {
    pub const NAMES: [(&str, Self); 4] = [
        ("scaled", Self::Whole),
        ("scaledcolumns", Self::Columns),
        ("scaledrows", Self::Rows),
        ("log", Self::Log),
    ];
}

#[derive(Clone)]
pub struct Heat {
    pub source: Option<Source>,
    /// It is never empty.
    pub data: Matrix,
    /// Of the columns, and of the rows.
    pub names: [Names; 2],
    pub scaling: Scaling,
    /// For `sprintf`; empty gives as many of four digits as fit.
    pub format: String,
    pub are_fractions: bool,
    pub text_colour: Paint,
    pub missing_colour: Colour,
    pub missing_label: String,
    pub has_grid: bool,
}

fn check_not_empty(data: &Matrix) -> Result<()> {
    if data.is_empty() {
        bail!("fts:chart:empty", "there are no cells to chart");
    }
    Ok(())
}

/// Whether these are the months of `returngrid`, still in fractions: they then compound to the year.
fn is_return_grid(table: &Table, data: &Matrix) -> bool {
    let compounds = |row: usize| {
        let months = (0..12).map(|month| 1.0 + data.at(row, month)).filter(|growth| !growth.is_nan());
        let year = 1.0 + data.at(row, 12);
        year.is_nan() || (months.product::<f64>() - year).abs() <= 1e-9 * year
    };
    let names = MONTH_NAMES.iter().map(|month| &month[..3]).chain(["Year"]);
    table.names().eq(names)
        && (0..data.rows()).all(compounds)
        && data.col(12).iter().any(|year| !year.is_nan())
}

impl Heat {
    pub fn of_matrix(data: Matrix) -> Result<Self> {
        check_not_empty(&data)?;
        Ok(Self {
            source: None,
            names: [Names::counting(data.cols())?, Names::counting(data.rows())?],
            data,
            scaling: Scaling::Whole,
            format: String::new(),
            are_fractions: false,
            text_colour: Paint::Auto,
            missing_colour: Cells::MISSING,
            missing_label: "NaN".into(),
            has_grid: true,
        })
    }

    pub fn of_source(source: Source) -> Result<Self> {
        let (data, names) = source.cells()?;
        Ok(Self { source: Some(source), names, ..Self::of_matrix(data)? })
    }

    /// A cell for each of the table's own.
    pub fn of_table(table: &Table) -> Result<Self> {
        let mut values = Vec::new();
        for own in table.variables() {
            let Some(numbers) =
                own.values.as_matrix().filter(|numbers| numbers.cols() == 1 && !own.values.is_text())
            else {
                let error = own.values.is_not(&format!("variable '{}'", own.name), "one column of numbers");
                return Err(error.hint("heatmap(tbl, xvar, yvar) groups the rows by two variables"));
            };
            values.extend_from_slice(&numbers);
        }

        let mut heat = Self::of_matrix(Matrix::new(table.height(), table.width(), values))?;
        heat.names[0] = Names::new(table.names().map(str::to_owned).collect());
        if table.labels().count().is_some() {
            heat.names[1] = Names::new(names_of(&table.labels().to_value(), "the row names")?);
        }
        if is_return_grid(table, &heat.data) {
            (heat.are_fractions, heat.missing_label) = (true, String::new());
        }
        Ok(heat)
    }

    /// The names stay where they still fit.
    pub fn set_data(&mut self, data: Matrix) -> Result<()> {
        check_not_empty(&data)?;
        for (names, count) in self.names.iter_mut().zip([data.cols(), data.rows()]) {
            if names.all.len() != count {
                *names = Names::counting(count)?;
            }
        }
        self.data = data;
        Ok(())
    }

    /// The cells in the order shown: all of them, or those within the limits.
    pub fn shown(&self, is_limited: bool) -> Result<Matrix> {
        let [columns, rows] =
            self.names.each_ref().map(|own| if is_limited { own.drawn() } else { &own.shown });
        let adds_up =
            self.source.as_ref().is_some_and(|own| matches!(own.method(), Method::Count | Method::Sum));
        Matrix::from_fn(rows.len(), columns.len(), |row, column| match rows[row].at.zip(columns[column].at) {
            Some((row, column)) => *self.data.at(row, column),
            None if adds_up => 0.0,
            None => f64::NAN,
        })
    }

    /// What the colours stand for.
    fn scaled(&self, values: &Matrix) -> Matrix {
        let down_columns = |values: &Matrix| {
            let scaled = (0..values.cols()).flat_map(|col| {
                let (low, high) = finite_range(values.col(col).iter().copied()).unwrap_or_default();
                values
                    .col(col)
                    .iter()
                    .map(move |x| if high > low { (x - low) / (high - low) } else { x - low + 0.5 })
            });
            Matrix::new(values.rows(), values.cols(), Vec::from_iter(scaled))
        };
        match self.scaling {
            Scaling::Whole => values.clone(),
            Scaling::Columns => down_columns(values),
            Scaling::Rows => down_columns(&values.transposed()).transposed(),
            Scaling::Log if values.iter().any(|&x| x > 0.0) => values.map(|x| x.ln()),
            Scaling::Log => values.map(|x| -(-x).ln()),
        }
    }

    fn texts(&self, values: &[f64]) -> Result<Vec<Vec<String>>> {
        if self.format.is_empty() || !Cells::can_be_written(values.len()) {
            return Ok(Cells::written(values, self.are_fractions, &self.missing_label));
        }
        let format = Format::parse(&self.format);
        let text = |&x: &f64| {
            if x.is_nan() { Ok(self.missing_label.clone()) } else { format.apply(&[Value::from(x)]) }
        };
        Ok(vec![values.iter().map(text).collect::<Result<_>>()?])
    }

    /// Makes it the first plot of the axes.
    pub fn draw(&self, axes: &mut Axes, id: usize) -> Result<()> {
        let values = self.shown(true)?;
        let cells = Cells {
            texts: self.texts(&values)?,
            text_colour: self.text_colour,
            missing: Some(self.missing_colour),
            has_grid: self.has_grid,
            ..Cells::new(self.scaled(&values).data().clone(), values.rows())
        };
        let labels = |names: &Names| names.drawn().iter().map(|shown| shown.label.clone()).collect();
        axes.show_heatmap(id, cells, self.names.each_ref().map(labels));
        Ok(())
    }
}
