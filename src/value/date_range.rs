//! `a::b` as a value.

use super::{Instance, Matrix, Property, Struct, Value};
use crate::base::Result;
use crate::calendar::Timestamp;
use crate::series::{Bound, DateRange, Moment};

impl Instance for DateRange {
    const CLASS: &str = "daterange";
    const DESCRIPTION: &str = "a date range";
    const STORED_AS: &str = "fts_daterange";
    const PROPERTIES: &[Property<Self>] = &[
        Property::new("from", |range: &Self| Ok(stored_end(&range.from))).private(),
        Property::new("to", |range: &Self| Ok(stored_end(&range.to))).private(),
    ];

    fn restore(stored: &Struct) -> Result<Self> {
        Ok(Self { from: restored_end(&stored.read("from")?)?, to: restored_end(&stored.read("to")?)? })
    }

    fn text(&self) -> Option<String> {
        Some(self.to_string())
    }
}

/// Each end is a date as text, a datetime or a serial date. No end, or an empty one, is open.
pub fn date_range(from: &Value, to: Option<&Value>) -> Result<Value> {
    let bound = |end: &Value| match (end.as_string(), end) {
        (Some(text), _) => Bound::from_text(&text),
        (_, Value::Number(serial)) => Timestamp::from_serial(*serial).map(Moment::plain).map(Bound::At),
        (_, Value::Coded(coded)) if let Some(&[Some(time)]) = coded.moments().as_deref() => {
            Ok(Bound::At(time))
        }
        _ => Err(end.is_not("each end of a date range", "a date as text, a datetime or a serial date")),
    };
    Ok(Value::object(DateRange { from: bound(from)?, to: to.map_or(Ok(Bound::Open), bound)? }))
}

fn stored_end(bound: &Bound) -> Value {
    match bound {
        Bound::Open => "".into(),
        Bound::Text(text) => text.as_str().into(),
        Bound::At(Moment { wall_clock, instant }) => {
            let parts = |stamp: &Timestamp| [stamp.day() as f64, stamp.day_fraction()];
            Matrix::row(Vec::from_iter([wall_clock].into_iter().chain(instant).flat_map(parts))).into()
        }
    }
}

fn restored_end(stored: &Value) -> Result<Bound> {
    let stamp = |day, fraction| {
        Timestamp::exactly(day, fraction).map_or_else(|| Timestamp::from_serial(day + fraction), Ok)
    };
    match stored.as_vector().as_deref() {
        Some(&[day, fraction]) => Ok(Bound::At(Moment::plain(stamp(day, fraction)?))),
        Some(&[day, fraction, utc_day, utc_fraction]) => {
            let instant = Some(stamp(utc_day, utc_fraction)?);
            Ok(Bound::At(Moment { wall_clock: stamp(day, fraction)?, instant }))
        }
        _ => Bound::from_text(&stored.read::<String>("an end of a date range")?),
    }
}
