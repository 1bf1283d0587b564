//! The tables of a tear sheet that come from prices or equity.

use super::figures::{duration, percent, ratio};
use super::{Subject, Track};
use crate::calendar::Period;
use crate::chart::report::{Listing, Part};
use crate::finance::history::Drawdown;
use crate::finance::performance;
use crate::numeric::statistics::{maximum, minimum};

const MOST_FALLS: usize = 5;

/// A figure's name, and how to write it for one history.
type Measure = (&'static str, fn(&Track) -> String);

const TOTAL: Measure = ("Total return", |own| percent(own.statistic("TotalReturn")));
const CAGR: Measure = ("CAGR", |own| percent(own.statistic("CAGR")));
const VOLATILITY: Measure = ("Volatility", |own| percent(own.statistic("Volatility")));
const SHARPE: Measure = ("Sharpe ratio", |own| ratio(own.statistic("Sharpe")));
const SORTINO: Measure = ("Sortino ratio", |own| ratio(own.statistic("Sortino")));
const CALMAR: Measure = ("Calmar ratio", |own| ratio(own.statistic("Calmar")));
const DRAWDOWN: Measure = ("Max drawdown", |own| percent(own.statistic("MaxDrawdown")));
const VAR: Measure = ("VaR 95%", |own| percent(own.statistic("VaR95")));
const CVAR: Measure = ("CVaR 95%", |own| percent(own.statistic("CVaR95")));
const LONGEST: Measure = ("Longest drawdown", |own| {
    duration(own.history.drawdowns().iter().map(|fall| own.length_of(fall)).fold(0.0, f64::max))
});

/// The best, the worst and the share that gained, of a period of which a year has so many.
macro_rules! by_period {
    ($name:literal, $plural:literal, $period:expr, $in_year:literal) => {
        [
            (concat!("Best ", $name), |own| percent(maximum(&own.returns_over($period, $in_year)))),
            (concat!("Worst ", $name), |own| percent(minimum(&own.returns_over($period, $in_year)))),
            (concat!($plural, " up"), |own| percent(share_up(&own.returns_over($period, $in_year)))),
        ]
    };
}

const BY_YEAR: [Measure; 3] = by_period!("year", "Years", Period::months(12), 1.0);
const BY_MONTH: [Measure; 3] = by_period!("month", "Months", Period::months(1), 12.0);
const BY_DAY: [Measure; 3] = by_period!("day", "Days", Period::DAY, 240.0);

fn share_up(returns: &[f64]) -> f64 {
    returns.iter().filter(|&&change| change > 0.0).count() as f64 / returns.len() as f64
}

/// The two longest periods of which a history has several.
fn by_periods(subject: &Subject) -> Vec<Measure> {
    let periods = [
        (BY_YEAR, Period::months(12), 1.0),
        (BY_MONTH, Period::months(1), 12.0),
        (BY_DAY, Period::DAY, 240.0),
    ];
    let has_several =
        |period, in_year| subject.own.iter().any(|own| own.returns_over(period, in_year).len() > 2);
    periods
        .into_iter()
        .filter(|&(_, period, in_year)| has_several(period, in_year))
        .take(2)
        .flat_map(|own| own.0)
        .collect()
}

impl Track<'_> {
    /// Without a first period that holds only the starting value, and none where the rows are further apart.
    fn returns_over(&self, period: Period, in_year: f64) -> Vec<f64> {
        if self.sampling.periods_per_year < in_year {
            return Vec::new();
        }
        let periods = self.history.period_returns(period).into_iter();
        periods.filter(|&(row, change)| row > 0 && !change.is_nan()).map(|own| own.1).collect()
    }

    /// From the peak to the recovery or else the last row, in microseconds.
    fn length_of(&self, fall: &Drawdown) -> f64 {
        let history = &self.history;
        let end = fall.recovery.unwrap_or(history.values.len() - 1);
        let stamps = if self.sampling.is_cut_to_days { &history.instants } else { &history.clocks };
        (stamps[end].micros() - stamps[fall.peak].micros()) as f64
    }
}

pub fn headlines(subject: &Subject) -> Vec<(&'static str, String)> {
    let [own] = &subject.own[..] else { return Vec::new() };
    [TOTAL, CAGR, VOLATILITY, SHARPE, DRAWDOWN].map(|(name, write)| (name, write(own))).to_vec()
}

/// A row for each figure, and a column for each history.
fn by_figure(subject: &Subject, title: &str, measures: &[Measure]) -> Listing {
    let row =
        |(name, write): &Measure| [name.to_string()].into_iter().chain(subject.tracks().map(write)).collect();
    let names = [title].into_iter().chain(subject.tracks().map(|own| own.name.as_str()));
    Listing::new(names, 1, measures.iter().map(row).collect())
}

/// A row for each history, and a column for each figure.
fn by_history(subject: &Subject, measures: &[Measure]) -> Listing {
    let row = |own: &Track| {
        [own.name.clone()].into_iter().chain(measures.iter().map(|measure| measure.1(own))).collect()
    };
    Listing::new(
        [""].into_iter().chain(measures.iter().map(|own| own.0)),
        1,
        subject.tracks().map(row).collect(),
    )
}

fn against_reference(subject: &Subject) -> Option<Listing> {
    let reference = subject.references.last()?;
    let row = |own: &Track| {
        let found = performance::relative_statistics(&own.history, &reference.history, &subject.conventions);
        let [beta, alpha, tracking, information] = found.map_or([f64::NAN; 4], |found| found.0);
        vec![own.name.clone(), ratio(beta), percent(alpha), percent(tracking), ratio(information)]
    };
    let title = format!("Against: {}", reference.name);
    let names = [title.as_str(), "Beta", "Alpha", "Tracking error", "Information ratio"];
    Some(Listing::new(names, 1, subject.own.iter().map(row).collect()))
}

pub fn parts(subject: &Subject) -> Vec<Part> {
    let returns = [&[TOTAL, CAGR][..], &by_periods(subject)].concat();
    let risks = [VOLATILITY, SHARPE, SORTINO, CALMAR, DRAWDOWN, LONGEST, VAR, CVAR];
    let mut listings = match subject.is_panel() {
        true => vec![vec![by_history(subject, &returns)], vec![by_history(subject, &risks)]],
        false => vec![vec![by_figure(subject, "Return", &returns), by_figure(subject, "Risk", &risks)]],
    };
    listings.extend(against_reference(subject).map(|listing| vec![listing]));
    listings.into_iter().map(Part::Listings).collect()
}

/// The deepest of one history, or each one's deepest for a panel.
pub fn drawdowns(subject: &Subject) -> Part {
    let most = if subject.is_panel() { 1 } else { MOST_FALLS };
    let mut rows = Vec::new();
    for own in &subject.own {
        let mut falls = own.history.drawdowns();
        falls.sort_by(|a, b| b.depth.total_cmp(&a.depth));
        let date = |row: usize| own.history.clocks[row].to_string();
        for fall in falls.iter().take(most) {
            let recovery = fall.recovery.map_or("not yet".into(), date);
            let cells = [
                date(fall.peak),
                date(fall.trough),
                recovery,
                percent(fall.depth),
                duration(own.length_of(fall)),
            ];
            rows.push(subject.is_panel().then(|| own.name.clone()).into_iter().chain(cells).collect());
        }
    }
    if rows.is_empty() {
        return Part::Notes(vec!["There was no fall from a peak.".into()]);
    }

    let names =
        subject.is_panel().then_some("").into_iter().chain(["Peak", "Trough", "Recovery", "Depth", "Length"]);
    Part::Listings(vec![Listing::new(names, 3 + usize::from(subject.is_panel()), rows)])
}
