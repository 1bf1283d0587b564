//! The tear sheet: what a report says about prices, a panel of them, or a backtest.

mod charts;
mod figures;
mod sections;
mod statistics;
mod trades;

pub use charts::overview;
pub use sections::report;

use super::{Colour, clock};
use crate::base::{Result, Shared};
use crate::calendar::{Timestamp, Zone};
use crate::finance::history::History;
use crate::finance::performance::{self, Conventions, STATISTICS, Sampling};
use crate::series::Index;
use crate::value::{Table, Value};

/// One history of prices or equity, with at least one row.
pub struct Track<'a> {
    pub name: String,
    pub history: History<'a>,
    zone: Option<Zone>,
    statistics: [f64; 9],
    sampling: Sampling,
}

/// What a backtest adds to its equity.
pub struct Trading<'a> {
    pub trades: Vec<Trade>,
    /// The closes, where there is one asset.
    pub prices: Option<Track<'a>>,
    pub costs: f64,
    pub exposure: f64,
    pub turnover: f64,
}

pub struct Subject<'a> {
    pub title: String,
    pub index: &'a Index,
    /// What the report is about: one, or the columns of a panel.
    pub own: Vec<Track<'a>>,
    /// What that is compared with. Beta and the like are measured against the last.
    pub references: Vec<Track<'a>>,
    pub conventions: Conventions,
    pub trading: Option<Trading<'a>>,
    /// Sentences on where the numbers came from.
    pub assumptions: Vec<String>,
}

impl<'a> Track<'a> {
    /// `None` where it has no values.
    pub fn new(name: &str, history: History<'a>, index: &Index, conventions: &Conventions) -> Option<Self> {
        let (statistics, sampling) = performance::statistics(&history, conventions);
        let (name, zone) = (name.to_owned(), index.zone().cloned());
        (!history.values.is_empty()).then_some(Self { name, history, zone, statistics, sampling })
    }

    fn statistic(&self, name: &str) -> f64 {
        STATISTICS.iter().position(|&own| own == name).map_or(f64::NAN, |at| self.statistics[at])
    }

    /// The places of the rows of its history, or of a part of that.
    fn places(&self, history: &History) -> Shared<f64> {
        history.instants.iter().copied().map(clock::placer(Zone::or_utc(self.zone.as_ref()))).collect()
    }
}

impl Subject<'_> {
    fn tracks(&self) -> impl Iterator<Item = &Track<'_>> + Clone {
        self.own.iter().chain(&self.references)
    }

    /// Whether it has more histories than there are colours.
    fn is_crowded(&self) -> bool {
        self.own.len() > Colour::ORDER.len()
    }

    fn is_panel(&self) -> bool {
        self.own.len() > 1
    }
}

/// An entry or an exit.
#[derive(Clone, Copy)]
pub struct Fill {
    instant: Timestamp,
    price: f64,
}

pub struct Trade {
    asset: String,
    is_long: bool,
    entry: Fill,
    exit: Fill,
    profit: f64,
    reason: String,
}

impl Trade {
    /// From the `Trades` of a backtest.
    pub fn all_of(table: &Table) -> Result<Vec<Self>> {
        let values = |name: &str| table.variable(name).map(|own| &own.values);
        let numbers = |name: &str| values(name)?.to_numbers(name);
        let texts = |name: &str| values(name)?.read::<Vec<String>>(name);
        let fills = |date: &str, price: &str| -> Result<Vec<Option<Fill>>> {
            let dates: &Value = values(date)?;
            let times = dates.as_coded().and_then(|own| own.as_datetimes());
            let instants = times.ok_or_else(|| dates.is_not(date, "datetimes"))?.instants();
            Ok(instants
                .iter()
                .zip(numbers(price)?.iter())
                .map(|(&at, &price)| Some(Fill { instant: at?, price }))
                .collect())
        };
        if table.height() == 0 {
            return Ok(Vec::new());
        }

        let (assets, reasons, sides, profits) =
            (texts("Asset")?, texts("Reason")?, numbers("Side")?, numbers("Profit")?);
        let (entries, exits) = (fills("EntryDate", "EntryPrice")?, fills("ExitDate", "ExitPrice")?);
        let trade = |row: usize| {
            Some(Self {
                asset: assets.get(row)?.clone(),
                is_long: *sides.get(row)? > 0.0,
                entry: (*entries.get(row)?)?,
                exit: (*exits.get(row)?)?,
                profit: *profits.get(row)?,
                reason: reasons.get(row)?.clone(),
            })
        };
        Ok((0..table.height()).filter_map(trade).collect())
    }

    fn is_open(&self) -> bool {
        self.reason == "open"
    }
}
