//! Timestamps, time zones, dates as text and the NYSE calendar. Only this folder names chrono.

mod business;
mod date_format;
mod datetime_format;
mod datetime_reader;
mod day_count;
mod duration_format;
mod names;
pub mod nyse;
mod parse;
mod period;
mod placing;
mod span;
mod timestamp;
pub mod tokens;
mod unit;
mod zone;

pub use business::BusinessDays;
pub use date_format::DateFormat;
pub use datetime_format::DatetimeFormat;
pub use datetime_reader::{DatetimeReader, split_zone_mark};
pub use day_count::{DayCount, whole_months};
pub use duration_format::{DurationFormat, millis};
pub use names::{MONTH_NAMES, Weekday, month_from_name};
pub use parse::{ParsedDate, Precision, TwoDigitYears, parse_date, parse_time_of_day};
pub use period::Period;
pub use placing::place_in_zone;
pub use span::{CalendarSpan, SpanUnits};
pub use timestamp::{Timestamp, days_in_year, local_time, now, now_in_utc};
pub use unit::TimeUnit;
pub use zone::{Zone, read_zone_mark};
