//! Datetimes, durations and categoricals as places along an axis, and back.

use std::cell::RefCell;

use crate::base::Result;
use crate::calendar::{Timestamp, Zone, millis};
use crate::chart::{Quantity, clock};
use crate::value::{Coded, Datetimes, Matrix, Meaning, Value};

pub fn quantity_of(value: &Value) -> Quantity {
    match value.as_coded().map(|coded| &coded.meaning) {
        Some(Meaning::Datetime { zone, .. }) => Quantity::Datetimes(zone.clone()),
        Some(Meaning::Duration { format }) => Quantity::Durations(format.to_string()),
        Some(Meaning::Categorical(own)) => {
            Quantity::Categories(own.names.iter().map(|name| name.to_string()).collect())
        }
        Some(Meaning::Calendar { .. }) | None => Quantity::Numbers,
    }
}

/// In the terms of their own quantity.
pub fn places_of(coded: &Coded, name: &str) -> Result<Matrix> {
    match (coded.as_datetimes(), coded.as_durations(), &coded.meaning) {
        _ if coded.codes.shape().is_nd() => {
            Err(Value::from(coded.clone()).is_not(name, "a vector or a matrix"))
        }
        (Some(own), ..) => {
            let place = RefCell::new(clock::placer(own.rules()));
            own.each(f64::NAN, |instant| place.borrow_mut()(instant))
        }
        (_, Some(own), _) => Ok(own.in_units(millis::DAY)),
        (.., Meaning::Categorical(_)) => {
            Ok(coded.codes.map(|&code| if code == Coded::MISSING { f64::NAN } else { code as f64 + 1.0 }))
        }
        _ => Err(Value::from(coded.clone()).is_not(name, "a duration of fixed length, such as days(30)")),
    }
}

/// Numbers for an axis of `quantity`. Any other value stays as it is.
pub fn on_axis(value: &Value, quantity: &Quantity, name: &str) -> Result<Value> {
    let (Some(coded), own) = (value.as_coded(), quantity_of(value)) else {
        return Ok(value.clone());
    };
    quantity.clone().admit(&own)?;
    Ok(Matrix::shaped(value.shape(), quantity.translated(places_of(coded, name)?.data(), &own)).into())
}

/// Places along an axis as the times that they stand for.
pub fn from_axis(places: Value, quantity: &Quantity) -> Result<Value> {
    match (quantity, places.as_numbers()) {
        (Quantity::Datetimes(zone), Some(serials)) => {
            let rules = Zone::or_utc(zone.as_ref());
            let instants =
                serials.map(|&serial| clock::instant_at(rules, Timestamp::from_serial(serial).ok()?));
            Ok(Datetimes::of_instants(&instants, zone.clone()).into())
        }
        (Quantity::Durations(format), Some(days)) => {
            Ok(Coded::durations(&days.map(|days| (days * millis::DAY * 1e3).round() / 1e3), format).into())
        }
        _ => Ok(places),
    }
}
