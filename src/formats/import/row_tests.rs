//! A seeded property: each row of data is in the result, at its own time, or is counted in a warning.

use std::collections::HashMap;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;
use crate::calendar::Timestamp;
use crate::formats::moment::iso_text;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Form {
    Plain,
    Bars,
    Symbols,
    TwoKeys,
    NumberKey,
    Trades,
    TradesOfSymbols,
    Across,
    YearsByMonths,
    SideBySide,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Dirt {
    /// The line again, with other values.
    Repeat,
    Header,
    Blank,
    Comment,
    Undated,
    Short,
    Long,
    Total,
    /// So many rows of numbers below a note.
    Appendix(usize),
    SecondTable,
}

/// A file whose values all differ, so that each shows where its row went.
struct File {
    form: Form,
    values: usize,
    /// The time of each value that may be read.
    times: HashMap<u64, Timestamp>,
    /// The values of each row of data, which stand or fall together.
    rows: Vec<Vec<f64>>,
}

fn day(count: usize) -> Timestamp {
    Timestamp::from_ymd(2001, 3, 14).unwrap().add_days(count as i64).unwrap()
}

fn month_end(year: usize, month: usize) -> Timestamp {
    Timestamp::from_ymd(year as i32, month as u32, 1).unwrap().last_day_of_month()
}

impl File {
    fn header(&self) -> &'static str {
        match self.form {
            Form::Plain => "Date,X",
            Form::Bars => "Time,Open,High,Low,Close",
            Form::Symbols => "Date,Ticker,X",
            Form::TwoKeys => "Date,D0,D1,X",
            Form::NumberKey => "Date,m,X",
            Form::Trades => "time,side,price,size",
            Form::TradesOfSymbols => "time,symbol,venue,price,size",
            Form::Across => "Name,Code,2001,2002,2003",
            Form::YearsByMonths => "Year,Q1,Q2,Q3,Q4",
            Form::SideBySide => "Date,A,,Date,B",
        }
    }

    /// A new row with a value at each of `times`.
    fn row(&mut self, times: &[Timestamp]) -> Vec<String> {
        let values: Vec<f64> = (self.values..self.values + times.len()).map(|at| at as f64 + 0.25).collect();
        self.values += times.len();
        self.times.extend(values.iter().map(|value| value.to_bits()).zip(times.iter().copied()));
        self.rows.push(values.clone());
        values.iter().map(f64::to_string).collect()
    }

    fn line(&mut self, at: usize) -> String {
        let within_day =
            |step: i64, count: usize| day(0).add_micros(Timestamp::HOUR + step * count as i64).unwrap();
        let form = self.form;
        let mut dated = |time: Timestamp, before: &str, after: &str| {
            format!("{},{before}{}{after}", iso_text(time), self.row(&[time])[0])
        };
        let trade = within_day(1_250_000, at / 3);
        match form {
            Form::Plain => dated(day(at), "", ""),
            Form::Bars => dated(within_day(Timestamp::MINUTE, at), "2,9000,0,", ""),
            Form::Symbols => dated(day(at / 3), ["AA,", "BB,", "CC,"][at % 3], ""),
            Form::TwoKeys => dated(day(at / 4), ["avg,eur,", "avg,gbp,", "end,eur,", "end,gbp,"][at % 4], ""),
            Form::NumberKey => dated(day(at / 3), ["0.5,", "2,", "10,"][at % 3], ""),
            Form::Trades => dated(trade, ["Buy,", "Sell,"][at % 2], ",100"),
            Form::TradesOfSymbols => dated(trade, ["AA,N,", "BB,N,", "AA,Q,", "AA,N,"][at % 4], ",100"),
            Form::Across => {
                let values = self.row(&[2001, 2002, 2003].map(|year| month_end(year, 12)));
                format!("Land {at},L{at},{}", values.join(","))
            }
            Form::YearsByMonths => {
                let values = [3, 6, 9, 12].map(|month| self.row(&[month_end(1850 + at, month)]).remove(0));
                format!("{},{}", 1850 + at, values.join(","))
            }
            Form::SideBySide => {
                let first = dated(day(at), "", "");
                format!("{first},,{}", if at % 50 < 40 { dated(day(2 * at + 1), "", "") } else { ",".into() })
            }
        }
    }

    /// A line whose values are data, but have no date.
    fn undated(&mut self, label: &str) -> String {
        let (known, line) = (self.rows.len(), self.line(0));
        if self.form == Form::Across {
            return line;
        }
        // A second block keeps out of it, and a row of quarters counts once.
        self.rows.truncate(known + 1);
        let rest = line.split_once(',').unwrap().1;
        match rest.split_once(",,") {
            Some((own, _)) => format!("{label},{own},,,"),
            None => format!("{label},{rest}"),
        }
    }

    fn text(&mut self, rows: usize, is_newest_first: bool, dirt: &[(usize, Dirt)]) -> String {
        let mut lines = vec![self.header().to_owned()];
        for count in 0..rows {
            let at = if is_newest_first { rows - 1 - count } else { count };
            lines.push(self.line(at));
            for (nth, (_, dirt)) in dirt.iter().enumerate().filter(|(_, (place, _))| place % rows == count) {
                let line = match dirt {
                    Dirt::Repeat => self.line(at),
                    Dirt::Header => self.header().into(),
                    Dirt::Blank => String::new(),
                    Dirt::Comment => self.undated("# withdrawn"),
                    Dirt::Undated => self.undated(""),
                    Dirt::Short => self.line(rows + 10 + nth).rsplit_once(',').unwrap().0.into(),
                    Dirt::Long => self.line(rows + 2) + ",7",
                    _ => continue,
                };
                if *dirt == Dirt::Short {
                    // What was cut off is not in the file.
                    let last = self.rows.last_mut().unwrap();
                    last.retain(|value| line.split(',').any(|cell| cell == value.to_string()));
                }
                lines.push(line);
            }
        }
        for (_, dirt) in dirt {
            match *dirt {
                Dirt::Total => lines.push(self.undated("Total")),
                Dirt::Appendix(count) => {
                    lines.push("\nSource: made up".into());
                    lines.extend((0..count).map(|_| self.undated("memo")));
                }
                Dirt::SecondTable => {
                    lines.push(format!("\nRevised\n{}", self.header()));
                    // Its rows are counted by the line.
                    for at in rows + 3..rows + 6 {
                        let known = self.rows.len();
                        lines.push(self.line(at));
                        self.rows.truncate(known + if self.form == Form::SideBySide { 2 } else { 1 });
                    }
                }
                _ => {}
            }
        }
        lines.join("\n") + "\n"
    }
}

/// The rows that a warning says are left out.
fn counted(warning: &Error) -> usize {
    let words: Vec<&str> = warning.message().split(' ').collect();
    let before_rows =
        words.windows(2).find(|pair| pair[1].starts_with("row") && pair[0].parse::<usize>().is_ok());
    let count = before_rows.map(|pair| pair[0].parse().unwrap());
    match warning.id() {
        "fts:file:repeatedDate" => count.unwrap_or(1),
        "fts:file:rowLeftOut" => 1 + count.unwrap_or(0),
        "fts:file:severalTables" => count.unwrap_or(0),
        _ => 0,
    }
}

/// Each value with its column, in the series' order.
fn values(series: &Series) -> Vec<(&str, Timestamp, u64)> {
    let columns = series.names().zip(series.columns());
    let cells = columns.flat_map(|(name, column)| {
        series.index().iter().zip(column.values.iter()).map(move |(&time, &value)| (name, time, value))
    });
    cells
        .filter(|(.., value)| !value.is_nan())
        .map(|(name, time, value)| (name, time, value.to_bits()))
        .collect()
}

fn any_dirt() -> impl Strategy<Value = Vec<(usize, Dirt)>> {
    use Dirt::*;
    let dirt = prop_oneof![
        6 => select(&[Repeat, Repeat, Header, Blank, Comment, Total, SecondTable][..]),
        1 => select(&[Undated, Short, Long][..]),
        1 => (0..9_usize).prop_map(Appendix),
    ];
    prop::collection::vec((0..1000_usize, dirt), 0..4)
}

fn any_form() -> impl Strategy<Value = Form> {
    use Form::*;
    select(
        &[
            Plain,
            Bars,
            Symbols,
            TwoKeys,
            NumberKey,
            Trades,
            TradesOfSymbols,
            Across,
            YearsByMonths,
            SideBySide,
        ][..],
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(14),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_row_is_in_the_result_or_counted_in_a_warning(
        form in any_form(),
        rows in select(&[12_usize, 24, 156][..]),
        is_newest_first in any::<bool>(),
        dirt in any_dirt(),
    ) {
        let mut file = File { form, values: 0, times: HashMap::new(), rows: Vec::new() };
        let text = file.text(rows, is_newest_first, &dirt);
        let options = Options::default();
        let (mut general, mut warnings) = (Reading::new("file", &options), Warnings::new());
        let frame = delimited::grid(&text, &mut general).and_then(|grid| read_grid(&grid, &mut general));
        let outcome = frame.and_then(|frame| general.finish(frame, &mut warnings));

        let mut short = Reading::new("file", &options);
        let by_short_cut = quick::read(&Source::Memory(text.as_bytes()), &mut short).unwrap();
        let is_regular = rows > 100 && dirt.is_empty() && ![Form::Across, Form::YearsByMonths, Form::SideBySide].contains(&form);
        prop_assert!(by_short_cut.is_some() || !is_regular, "the short cut does not apply to\n{}", text);

        let Ok((series, _)) = outcome else {
            let is_fault = |(_, dirt): &(usize, Dirt)| matches!(dirt, Dirt::Undated | Dirt::Short | Dirt::Long);
            let has_late_total = dirt.iter().filter(|(_, dirt)| matches!(dirt, Dirt::Total | Dirt::Appendix(_) | Dirt::SecondTable)).count() > 1;
            prop_assert!(dirt.iter().any(is_fault) || has_late_total, "{:?} for\n{}", outcome.err(), text);
            prop_assert!(by_short_cut.is_none());
            return Ok(());
        };
        let read = values(&series);
        for (_, time, bits) in &read {
            prop_assert_eq!(file.times.get(bits).unwrap_or(time), time, "{} in\n{}", f64::from_bits(*bits), text);
        }
        let is_read = |value: &f64| read.iter().any(|(.., bits)| *bits == value.to_bits());
        let lost = file.rows.iter().filter(|row| !row.iter().all(is_read)).count();
        prop_assert_eq!(lost, warnings.iter().map(counted).sum::<usize>(), "{:?} for\n{}", warnings, text);

        let repeats = dirt.iter().filter(|(_, dirt)| *dirt == Dirt::Repeat).count();
        if dirt.len() == repeats {
            let most = match form {
                Form::Trades | Form::TradesOfSymbols | Form::Across => 0,
                Form::YearsByMonths => 4 * repeats,
                Form::SideBySide => 2 * repeats,
                _ => repeats,
            };
            prop_assert!(lost <= most, "{:?} for\n{}", warnings, text);
        }
        if let Some(frame) = by_short_cut {
            let mut own_warnings = Warnings::new();
            let (own, _) = short.finish(frame, &mut own_warnings).unwrap();
            prop_assert_eq!(values(&own), read);
            prop_assert!(own_warnings.iter().map(Error::message).eq(warnings.iter().map(Error::message)));
        }
    }
}
