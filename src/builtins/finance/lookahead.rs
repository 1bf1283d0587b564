//! The look-ahead check: a calculation is run again on histories cut short.

use std::rc::Rc;

use crate::base::{Error, Result};
use crate::builtins::take::prices::{check_zones, closes_of, datetimes, in_time_order};
use crate::builtins::take::timetables::as_series;
use crate::eval::{Args, Builtin, Interpreter, Outputs, many};
use crate::series::hindsight::{self, Difference};
use crate::series::{Column, Series};
use crate::value::{Table, Value};

pub const LOOKAHEAD: Builtin = Builtin::new("lookahead")
    .forms(&["[found, date] = lookahead(@f, prices)"])
    .help("Whether a calculation on a series looks ahead, by using later rows for an earlier result.\n\
           f is run on the whole series, and again on histories cut short at a few dozen dates, among them some where\n\
           its result changes. found is true if a result at or before a cut differs: to or from NaN, or by over 1e-9\n\
           relative. date is that result's, or NaT. A cut on which f fails is skipped.\n\
           f gives a series, a timetable, or numbers with a row for each row, and gets its rows in time order.\n\
           This is a sample, not a proof, and it cannot see data that f gets other than through its argument.")
    .example("load ibm\n[found, date] = lookahead(@(p) p - mean(fts2mat(p)), ibm.Close)")
    .run(lookahead);

/// Makes a series in time order of what a calculation gave for these prices.
pub type Reader = fn(&Value, &Series) -> Result<Rc<Series>>;

/// A function of a series in time order, which it gets as a timetable if the user gave one.
pub struct Calculation<'a> {
    pub function: &'a Value,
    pub prices: &'a Series,
    pub given: &'a Value,
    pub read: Reader,
}

pub struct Leak {
    pub difference: Difference,
    /// The last row of the history that was cut.
    pub last_row: usize,
}

impl Calculation<'_> {
    pub fn run(&self, interp: &mut Interpreter, prices: &Series) -> Result<Rc<Series>> {
        let argument = match self.given.as_table() {
            Some(table) => Table::of_series(prices)?.with_dimensions_of(table).into(),
            None => Value::from(prices.clone()),
        };
        let result = (self.read)(&interp.call(self.function, vec![argument], 1)?[0], prices)?;
        check_zones(prices.index(), result.index(), "the function's result")?;
        Ok(result)
    }

    /// `whole` is its result for all the prices.
    pub fn find_leak(&self, interp: &mut Interpreter, whole: &Series) -> Result<Option<Leak>> {
        let cuts = hindsight::cuts(self.prices, whole);
        let (mut has_compared, mut follows_calendar) = (cuts.is_empty(), None);

        for rows in cuts {
            let Some(cut) = self.attempt(interp, &self.prices.slice(0..rows))? else { continue };
            let Some(cut) = self.comparable(whole, cut) else { continue };
            has_compared = true;
            let end = self.prices.index()[rows - 1];
            let Some(difference) = hindsight::first_difference(whole, &cut, end) else { continue };

            // A rule on monthly bars ends with a bar for the part of a month, which the whole history lacks.
            if difference.is_extra_row && cut.index().last() == Some(&difference.time) {
                let known = follows_calendar.map_or_else(|| self.follows_calendar(interp, whole), Ok)?;
                if *follows_calendar.insert(known) {
                    continue;
                }
            }
            return Ok(Some(Leak { difference, last_row: rows - 1 }));
        }

        if !has_compared {
            let message =
                "the function failed on every shorter history, so it was not checked for looking ahead";
            interp.warnings.push(Error::new("fts:backtest:unchecked", message));
        }
        Ok(None)
    }

    /// The name of one asset's lone result means nothing, whereas in a panel it is a choice of asset.
    /// `None` for a result of another shape altogether.
    fn comparable(&self, whole: &Series, cut: Rc<Series>) -> Option<Rc<Series>> {
        match (whole.columns(), cut.columns()) {
            ([named], [only]) if closes_of(self.prices).len() == 1 => {
                cut.with_columns(vec![Column::new(named.name.clone(), only.values.clone())]).ok().map(Rc::new)
            }
            ([only], [_, _, ..])
                if cut.position(&only.name).or(self.prices.position(&only.name)).is_none() =>
            {
                None
            }
            _ => Some(cut),
        }
    }

    /// Whether the result's dates come from the prices' dates alone, and not from their values.
    fn follows_calendar(&self, interp: &mut Interpreter, whole: &Series) -> Result<bool> {
        let backwards = self.prices.map_columns(|values| {
            let mut present = values.iter().rev().filter(|x| !x.is_nan());
            values.iter().map(|x| if x.is_nan() { *x } else { *present.next().unwrap_or(x) }).collect()
        });
        Ok(self.attempt(interp, &backwards)?.is_some_and(|other| other.index().is_same(whole.index())))
    }

    /// A run whose warnings are not shown. `None` where it fails.
    fn attempt(&self, interp: &mut Interpreter, prices: &Series) -> Result<Option<Rc<Series>>> {
        match interp.without_warnings(|interp| self.run(interp, prices)) {
            Err(error) if error.stop_reason().is_some() => Err(error),
            ran => Ok(ran.ok()),
        }
    }

    pub fn refusal(&self, leak: Leak) -> Error {
        let Difference { time, column, whole, cut, .. } = leak.difference;
        let asset = if closes_of(self.prices).len() > 1 { format!(" for '{column}'") } else { String::new() };
        let [seen, cut] = [whole, cut].map(|x| Value::from(x).describe());
        let index = self.prices.index();
        let (date, end) = (index.shown(time), index.wall_clocks()[leak.last_row]);

        let message = format!(
            "the rule looks ahead: its target{asset} on {date} is {seen}, but {cut} when the prices end on {end}"
        );
        Error::new("fts:backtest:lookahead", message)
            .hint("usual causes are a lead, a statistic of the whole history, and a centred window: movmean(p, [19 0]) trails")
            .hint("a rule that draws random numbers fails this check too: give backtest its result as a series")
    }
}

/// A series or a timetable in time order. It may be empty.
pub fn dated_result(result: &Value, what: &str) -> Result<Rc<Series>> {
    let series = as_series(result, what)?;
    Ok(if series.index().time_order().is_some() { series.ascending().into() } else { series })
}

fn any_result(result: &Value, prices: &Series) -> Result<Rc<Series>> {
    let what = "the function's result";
    match result.as_matrix().filter(|_| !result.is_text()) {
        None if matches!(result, Value::Series(_) | Value::Table(_)) => dated_result(result, what),
        Some(numbers) if numbers.rows() == prices.rows() => {
            let column = |col: usize| Column::new(format!("Column{}", col + 1), numbers.shared_col(col));
            prices.with_columns((0..numbers.cols()).map(column).collect()).map(Rc::new)
        }
        _ => Err(result.is_not(what, "a series, or an array with a row for each row of the prices")),
    }
}

fn lookahead(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let function = Value::Function(interp.handle_for(&args.take("f")?)?);
    let given: Value = args.take("prices")?;
    args.finish()?;

    let prices = in_time_order(&given, "prices")?;
    let calculation = Calculation { function: &function, prices: &prices, given: &given, read: any_result };
    let whole = calculation.run(interp, &prices)?;
    let time = calculation.find_leak(interp, &whole)?.map(|leak| leak.difference.time);
    many([time.is_some().into(), datetimes([time].into_iter(), prices.index().zone())])
}
