//! What every floor shares: errors, limits, interruption and shared buffers.

mod error;
pub mod interrupt;
pub mod limits;
mod loop_guard;
pub mod names;
pub mod paths;
pub mod platform;
mod shared;
mod source;
pub mod threads;
pub mod words;

pub(crate) use error::bail;
pub use error::{Error, Place, Result, Stop, Warnings};
pub use loop_guard::LoopGuard;
pub use shared::Shared;
pub use source::{Source, Span};
