//! The adapters between arguments and the floors below: all that one topic may import from another.

pub mod along;
pub mod backtest;
pub mod binned;
pub mod bins;
pub mod checks;
pub mod classes;
pub mod columns;
pub mod dates;
pub mod keys;
pub mod measured;
pub mod performance;
pub mod periods;
pub mod plain;
pub mod prices;
pub mod sample_points;
pub mod samples;
pub mod sizes;
pub mod tables;
pub mod time_edges;
pub mod time_scale;
pub mod timetables;
