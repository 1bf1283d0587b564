//! The time-series engine. It knows nothing of the language's values.

pub mod align;
pub mod audit;
pub mod bars;
mod clock;
mod columns;
pub mod concat;
pub mod cutting;
pub mod fill;
mod frequency;
pub mod gaps;
pub mod grid;
mod group;
pub mod hindsight;
mod index;
pub mod join;
pub mod keys;
pub mod operands;
pub mod pairing;
pub mod panel;
mod range;
pub mod resample;
pub mod retime;
pub mod select;
pub mod session;
pub mod trades;
pub mod zones;

pub use clock::Clock;
pub use columns::{Column, RESERVED_NAMES, Series};
pub use frequency::Frequency;
pub use group::Summary;
pub use index::{Index, Order};
pub use range::{Bound, DateRange, Moment};
