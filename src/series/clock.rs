//! What is known of the clock that an index's timestamps are on.

use std::rc::Rc;

use crate::calendar::{Timestamp, Zone};

#[derive(Debug, Clone, Default)]
pub enum Clock {
    /// Wall clocks of no stated place.
    #[default]
    Plain,
    /// Wall clocks whose UTC offsets a reader dropped. Each offset, in microseconds, comes with
    /// the first time that had it, in ascending order.
    Stripped(Rc<[(Timestamp, i64)]>),
    /// The timestamps are instants in UTC, and are shown on this zone's clock.
    Zoned(Zone),
}

impl Clock {
    pub fn of(zone: Option<Zone>) -> Self {
        zone.map_or(Self::Plain, Self::Zoned)
    }

    pub fn zone(&self) -> Option<&Zone> {
        if let Self::Zoned(zone) = self { Some(zone) } else { None }
    }
}
