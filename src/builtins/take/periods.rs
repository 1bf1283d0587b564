//! Reads the length of a period, and the options that move its ends.

use crate::base::{Result, bail};
use crate::calendar::{Period, Timestamp, Weekday};
use crate::eval::{Args, Opt, Options};
use crate::series::Frequency;
use crate::series::cutting::TradingHours;
use crate::series::session::Session;
use crate::value::Value;

pub const END_OF_WEEK: Opt =
    Opt::new("EOW", "the last day of a week: 0 Friday, 1 Saturday, ... 6 Thursday").default_number(0.0);
pub const END_DAY: Opt = Opt::new("ED", "the day on which a month ends; 0 is its last").default_number(0.0);
pub const END_MONTH: Opt = Opt::new("EM", "a month in which a period ends");

pub const SESSION: Opt = Opt::new(
    "Session",
    "the hours that count, as in '09:30-16:00', without their end; one across midnight belongs to the day on which it ends",
);
pub const STAMPS: Opt = Opt::new("Stamps", "the end of its own time at which each row is stamped")
    .choices(&STAMPED_AT_END)
    .default_word("start");

const STAMPED_AT_END: [(&str, bool); 2] = [("start", false), ("end", true)];

/// What `SESSION` and `STAMPS` say.
pub fn trading_hours(options: &Options) -> Result<TradingHours> {
    let session = options.get::<Value>("Session")?.map(|given| {
        let read = given.as_string().and_then(|text| Session::from_text(&text));
        read.ok_or_else(|| given.is_not("'Session'", "two times of day, such as '09:30-16:00'"))
    });
    Ok(TradingHours {
        session: session.transpose()?,
        stamped_at_end: options.chosen("Stamps", &STAMPED_AT_END)?,
    })
}

/// A frequency or a length such as `'5min'`, and the options, of which `'EOW'` is for a length in weeks.
pub fn take_period(args: &mut Args) -> Result<(Period, Frequency, Options<'static>)> {
    let given: Value = args.take("period")?;
    let named = given.read::<Frequency>("period").ok().and_then(Frequency::period);
    let period = named.or_else(|| period_of_length(&given.as_string()?)).ok_or_else(|| {
        given.is_not("period", "a frequency such as 'weekly', or a length such as '30s', '5min', '4h', '2d', '1w', '3mo' or '1y'")
    })?;
    let freq = Frequency::ALL.into_iter().find(|freq| freq.period() == Some(period)).unwrap_or_default();
    let options = args.options()?;
    Ok((with_own_ends(period, &options)?, freq, options))
}

/// A bare `m` is refused: it is minutes to some and months to others.
fn period_of_length(text: &str) -> Option<Period> {
    let (digits, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit())?);
    let count = if digits.is_empty() { 1 } else { i64::from(digits.parse::<u16>().ok().filter(|&n| n > 0)?) };
    let clock = |unit: i64| match count * unit {
        ..Timestamp::DAY => Some(Period::Clock(count * unit)),
        length => (length % Timestamp::DAY == 0)
            .then_some(Period::Days { count: length / Timestamp::DAY, last_day: 0 }),
    };
    match unit.trim().to_lowercase().as_str() {
        "s" | "sec" | "secs" | "second" | "seconds" => clock(Timestamp::SECOND),
        "min" | "mins" | "minute" | "minutes" => clock(Timestamp::MINUTE),
        "h" | "hr" | "hour" | "hours" | "hourly" => clock(Timestamp::HOUR),
        "d" | "day" | "days" => clock(Timestamp::DAY),
        "w" | "wk" | "week" | "weeks" => Some(Period::weeks(count, Weekday::Friday)),
        "mo" | "month" | "months" => Some(Period::months(count)),
        "q" | "quarter" | "quarters" => Some(Period::months(3 * count)),
        "y" | "yr" | "year" | "years" | "yearly" | "annually" => Some(Period::months(12 * count)),
        _ => None,
    }
}

/// `period`, ending where `'EOW'`, `'ED'` and `'EM'` say.
pub fn with_own_ends(period: Period, options: &Options) -> Result<Period> {
    let within = |name: &str, least: usize, most: usize| match options.get::<usize>(name)? {
        Some(n) if n < least || n > most => {
            Err(Value::from(n).is_not(&format!("'{name}'"), &format!("from {least} to {most}")))
        }
        given => Ok(given.map(|n| n as u32)),
    };
    let honoured: &[&str] = match period {
        Period::Days { count, .. } if count % 7 == 0 => &["EOW"],
        Period::Months { count: 1, .. } => &["ED"],
        Period::Months { .. } => &["ED", "EM"],
        Period::Days { .. } | Period::Clock(_) => &[],
    };
    if let Some(name) =
        ["EOW", "ED", "EM"].iter().find(|name| options.given(name).is_some() && !honoured.contains(name))
    {
        bail!("fts:argument:unknownOption", "'{name}' is not an option for periods of this length");
    }
    Ok(match period {
        Period::Days { count, last_day } => {
            Period::Days { count, last_day: last_day + i64::from(within("EOW", 0, 6)?.unwrap_or(0)) }
        }
        Period::Months { count, last_month, last_day } => Period::Months {
            count,
            last_month: within("EM", 1, 12)?.unwrap_or(last_month),
            last_day: within("ED", 0, 31)?.filter(|&day| day > 0).unwrap_or(last_day),
        },
        Period::Clock(_) => period,
    })
}
