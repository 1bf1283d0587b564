//! What the numbers along an axis stand for.

use std::collections::HashMap;

use super::clock;
use crate::base::{Result, Shared, bail};
use crate::calendar::{Timestamp, Zone};
use crate::series::Index;

#[derive(Debug, Clone, Default, PartialEq)]
pub enum Quantity {
    #[default]
    Numbers,
    /// As serial dates on the clock of this zone.
    Datetimes(Option<Zone>),
    /// The rows of a series, likewise. Scripts read them back as numbers.
    Dates(Zone),
    /// As days, with their format.
    Durations(String),
    /// As places among these names, from 1.
    Categories(Vec<String>),
}

impl Quantity {
    /// Whole days are the same on any clock.
    pub fn of_index(index: &Index) -> Self {
        index.zone().filter(|_| index.is_intraday()).cloned().map_or(Self::Numbers, Self::Dates)
    }

    pub fn zone(&self) -> Option<&Zone> {
        if let Self::Datetimes(Some(zone)) | Self::Dates(zone) = self { Some(zone) } else { None }
    }

    /// Makes room for `other`. Plain numbers go with anything, and the first zone or format stays.
    pub fn admit(&mut self, other: &Self) -> Result<()> {
        match (&mut *self, other) {
            (_, Self::Numbers)
            | (Self::Datetimes(_) | Self::Dates(_), Self::Datetimes(_) | Self::Dates(_))
            | (Self::Durations(_), Self::Durations(_)) => {}
            (Self::Numbers, _) => *self = other.clone(),
            (Self::Categories(own), Self::Categories(others)) => {
                let known = places(own);
                let new: Vec<String> =
                    others.iter().filter(|name| !known.contains_key(name)).cloned().collect();
                own.extend(new);
            }
            _ => bail!("fts:chart:quantity", "an axis of {} cannot also show {}", self.name(), other.name()),
        }
        Ok(())
    }

    /// `values` of the quantity `from`, in these terms. A category that is not here is NaN.
    pub fn translated(&self, values: &Shared<f64>, from: &Self) -> Shared<f64> {
        match (self, from) {
            _ if let Some((zone, other)) = self.zone().zip(from.zone()).filter(|(a, b)| a != b) => {
                let instant = |serial| clock::instant_at(other, Timestamp::from_serial(serial).ok()?);
                let mut place = clock::placer(zone);
                values.iter().map(|&x| instant(x).map_or(f64::NAN, &mut place)).collect()
            }
            (Self::Categories(own), Self::Categories(others)) => {
                let known = places(own);
                let place = |x: f64| known.get(others.get((x as usize).checked_sub(1)?)?).copied();
                values.iter().map(|&x| place(x).unwrap_or(f64::NAN)).collect()
            }
            _ => values.clone(),
        }
    }

    fn name(&self) -> &'static str {
        match self {
            Self::Numbers => "numbers",
            Self::Datetimes(_) | Self::Dates(_) => "datetimes",
            Self::Durations(_) => "durations",
            Self::Categories(_) => "categories",
        }
    }
}

fn places(names: &[String]) -> HashMap<&String, f64> {
    names.iter().zip((1..).map(f64::from)).collect()
}
