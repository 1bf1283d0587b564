//! Between a series and a timetable. Neither direction copies a column.

use super::{Labels, RowTimes, Table, Variable};
use crate::base::Result;
use crate::series::{Column, Series};
use crate::value::{Matrix, Value};

impl Table {
    pub fn of_series(series: &Series) -> Result<Self> {
        let variable = |own: &Column| Variable::new(own.name.clone(), Matrix::column(own.values.clone()));
        let labels = Labels::Times(RowTimes::of_series(series));
        let table = Self::new(series.columns().iter().map(variable).collect(), labels)?;
        Ok(Self { description: series.desc.clone(), ..table })
    }

    /// In the same row order, and with the same zone. Each variable must be one numeric column.
    pub fn to_series(&self) -> Result<Series> {
        let index = match self.times() {
            Some(times) if !times.are_durations() => times.index()?.clone(),
            _ => {
                return Err(
                    Value::from(self.clone()).is_not("what becomes a series", "a timetable of datetimes")
                );
            }
        };
        let column = |Variable { name, values, .. }: &Variable| match values.as_matrix() {
            Some(numbers) if numbers.cols() == 1 && !values.is_text() => {
                Ok(Column::new(name.clone(), numbers.data().clone()))
            }
            _ => Err(values
                .is_not(&format!("in a series, variable '{name}'"), "one column of numbers")
                .hint("TT(:, vartype('numeric')) keeps the numbers")),
        };
        let mut series = Series::new(index, self.variables.iter().map(column).collect::<Result<_>>()?)?;
        series.desc = self.description.clone();
        series.freq = self.times().map(RowTimes::frequency).unwrap_or_default();
        Ok(series)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calendar::Timestamp;
    use crate::series::{Frequency, Index, join};

    #[test]
    fn neither_direction_copies_a_column() {
        let index = Index::new(Vec::from_iter((1..=3).filter_map(Timestamp::from_day)));
        let mut series = Series::new(index, vec![Column::new("Close", vec![5.0, 6.0, 7.0])]).unwrap();
        series.freq = Frequency::Daily;
        let original = &series.columns()[0].values;

        let table = Table::of_series(&series).unwrap();
        assert!(table.variables()[0].values.as_matrix().unwrap().data().is_same(original));

        let back = join::without_repeats(&table.to_series().unwrap(), &mut Vec::new()).unwrap();
        assert!(back.columns()[0].values.is_same(original));
        assert!(std::ptr::eq(&back.index()[0], &series.index()[0]));
        assert_eq!(back.freq, Frequency::Daily);
    }
}
