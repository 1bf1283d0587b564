//! `chartfts`: a full-screen view of dated columns, with a cursor, zoom and panning.

mod screen;
mod session;
mod window;

pub use session::run;

use super::{Quantity, clock};
use crate::base::Shared;
use crate::series::Series;

/// What is shown: at least one row and one column, in time order.
pub struct Dataset {
    series: Series,
    /// The place of each row.
    dates: Shared<f64>,
    quantity: Quantity,
}

impl Dataset {
    pub fn new(series: &Series) -> Self {
        let series = series.ascending();
        Self { dates: clock::places(series.index()), quantity: Quantity::of_index(series.index()), series }
    }
}
