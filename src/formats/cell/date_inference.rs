//! Finds how a column writes its dates, and words what stays in doubt.

use super::date_number::DateNumber;
use super::date_shape::{Length, Shape};
use super::date_style::{DateStyle, Notation};
use super::date_text::{DateText, FieldOrder};
use super::eras::{self, BUDDHIST_YEARS, Era};
use super::periods::{Pairs, Periods};
use super::spacing::Spacing;
use super::weighing::{self, Clues, Doubt, Verdict};
use super::{day_order, is_digits, spread};
use crate::base::words::quoted;
use crate::base::{Error, Result, interrupt};
use crate::calendar::{Timestamp, TwoDigitYears, Weekday, now};

/// `None` unless most of the cells are dates, and an error where those come out absurd.
pub fn infer<S: AsRef<str>>(cells: &[S], clues: Clues) -> Result<Option<DateStyle>> {
    let sample: Vec<&str> = spread(cells.len(), 200).map(|at| cells[at].as_ref()).collect();
    let texts: Vec<(&str, DateText)> =
        sample.iter().filter_map(|&cell| Some((cell, DateText::new(cell)?))).collect();
    let years = TwoDigitYears::until_next_year();
    let plain_years = sample.iter().filter(|cell| DateNumber::Year.is_likely(cell, years)).count();
    let periods = texts.iter().filter(|(_, date)| date.is_period()).count();

    let is_period = |cell: &S| {
        !is_digits(cell.as_ref()) && DateText::new(cell.as_ref()).is_some_and(|date| date.is_period())
    };
    let are_periods = (periods + plain_years) * 2 >= sample.len()
        && (periods + plain_years) * 2 > texts.len() + plain_years
        && cells.iter().any(is_period);
    if are_periods {
        return of_periods(cells, &texts, clues.header).map(Some);
    }
    if texts.is_empty() || texts.len() * 2 < sample.len() {
        return weighing::weigh(cells, clues, years).map(|verdict| of_numbers(&sample, &verdict)).transpose();
    }
    of_days(cells, &texts, clues.header).map(Some)
}

fn set_doubt(style: &mut DateStyle, cell: &str, reading: &str, other_format: &str) {
    let message = format!(
        "dates such as {} can be read in more than one way, and are read as {reading}; \
         if that is wrong, give a 'DateFormat' such as '{other_format}'",
        quoted(cell)
    );
    (style.doubt, style.is_firm) = (Some(Error::new("fts:file:ambiguousDates", message)), false);
}

fn of_numbers(sample: &[&str], verdict: &Verdict) -> Result<DateStyle> {
    let (kind, years) = (verdict.kind, TwoDigitYears::until_next_year());
    let read = |cell: &&str| kind.read(cell, years);
    let spacing = Spacing::of(sample.iter().filter_map(read));
    let near =
        near_to(&spacing.stamps).filter(|_| kind.is_count()).unwrap_or(Timestamp::MIN..=Timestamp::MAX);
    let mut style = DateStyle::new(Notation::Number(kind, near), Era::Common, kind.name());
    (style.is_firm, style.support) = (kind.is_distinctive(), verdict.support);

    let Some((cell, stamp)) = sample.iter().find_map(|cell| Some((*cell, read(cell)?))) else {
        return Ok(style);
    };
    let (shown, name) = (quoted(cell), kind.name());
    let remedy = "'DateColumn' and 'DateFormat' say where the dates are and how they are written";
    let warning = |reason: &str| {
        let message =
            format!("numbers such as {shown} are read as dates ('{name}': {stamp}), {reason}; {remedy}");
        Some(Error::new("fts:file:ambiguousDates", message))
    };
    match verdict.doubt {
        Some(Doubt::Absurd) => {
            let message =
                format!("numbers such as {shown} make no sense as dates: as '{name}' that would be {stamp}");
            return Err(Error::new("fts:file:noDates", message).hint(remedy));
        }
        Some(Doubt::Future) => style.doubt = warning("though they all lie in the future"),
        Some(Doubt::SizeAlone) => style.doubt = warning("though only their size says that they are dates"),
        _ if kind == DateNumber::ShortPacked => set_doubt(&mut style, cell, "year, month, day", "ddmmyy"),
        Some(Doubt::Rival(rival)) => {
            set_doubt(&mut style, cell, &format!("'{name}' ({stamp})"), rival.name())
        }
        None => {}
    }
    Ok(style)
}

/// The dates that are no strangers among sorted `stamps`, as 1970 is for a 0 among this year's epochs.
fn near_to(stamps: &[Timestamp]) -> Option<std::ops::RangeInclusive<Timestamp>> {
    let quarter = Some(stamps.len() / 4).filter(|&quarter| quarter > 0)?;
    let (low, high) = (stamps[quarter], stamps[stamps.len() - 1 - quarter]);
    let margin = ((high.day() - low.day()) * 20).max(30 * 365);
    Some(low.add_days(-margin).unwrap_or(Timestamp::MIN)..=high.add_days(margin).unwrap_or(Timestamp::MAX))
}

/// The era that the digits of the years show.
fn written_era(texts: &[(&str, DateText)]) -> Era {
    let years = texts.iter().filter_map(|(_, date)| date.year(FieldOrder::Unknown));
    let count = |era| years.clone().filter(|&year| Era::of(year) == era).count();
    match (count(Era::Roc), count(Era::Buddhist)) {
        (1.., _) if years.clone().all(|year| year.count < 4) => Era::Roc,
        (_, buddhist) if buddhist * 2 > texts.len() => Era::Buddhist,
        _ => Era::Common,
    }
}

fn of_periods<S: AsRef<str>>(cells: &[S], texts: &[(&str, DateText)], header: &str) -> Result<DateStyle> {
    let (mut distinct, mut dates) = (Vec::new(), Vec::new());
    for run in cells.chunk_by(|a, b| a.as_ref() == b.as_ref()) {
        interrupt::check()?;
        distinct.push(run[0].as_ref());
        dates.extend(DateText::new(run[0].as_ref()));
    }
    let (periods, rival) = Periods::settle(header, &dates);
    let mut style = DateStyle::new(Notation::Periods(periods, None), written_era(texts), "");
    let mut read =
        distinct.iter().filter_map(|&cell| Some((cell, periods.read(cell, style.era, style.years)?)));
    let Some((example, (end, length))) = read.next() else {
        return Ok(style);
    };
    if read.all(|(_, (_, own))| own == length) {
        style.notation = Notation::Periods(periods, Some(length));
    }
    style.is_firm = !style.mixes_periods() && periods.pairs == Pairs::Months;

    let has_open_end = dates.iter().any(|date| periods.is_open_ended(date));
    let layout = DateText::pattern(example, FieldOrder::Unknown).filter(|_| style.is_firm && !has_open_end);
    let name = match (periods.pairs, length) {
        _ if has_open_end => "fiscal year",
        (Pairs::Months, _) if style.mixes_periods() => "period",
        (Pairs::Months, Length::Week | Length::Month | Length::Quarter) => length.noun(),
        (Pairs::Months, _) => "period",
        _ => periods.pairs.name(),
    };
    let reads_alike = |pattern: &String| DateStyle::given(pattern).read(example) == Some(end);
    style.pattern = (layout.into_iter().chain([name.into()]))
        .map(|pattern| format!("{}{pattern}", style.era.prefix()))
        .find(reads_alike)
        .unwrap_or_default();

    let is_open_ended = |cell: &&&str| DateText::new(cell).is_some_and(|date| periods.is_open_ended(&date));
    if let Some(cell) = has_open_end.then(|| distinct.iter().find(is_open_ended)).flatten() {
        let message = format!(
            "{} is fiscal, and the file does not say when such a year ends, so it is taken to end in December; \
             give a 'DateFormat' such as 'fiscal year March' for another month",
            quoted(cell)
        );
        (style.doubt, style.is_firm) = (Some(Error::new("fts:file:ambiguousDates", message)), false);
    } else if let Some(rival) = rival {
        let reading = match periods.pairs {
            Pairs::SundayWeeks => "weeks from Sunday to Saturday".into(),
            _ => format!("{}s", periods.pairs.name()),
        };
        set_doubt(&mut style, example, &reading, rival.name());
    } else if lacks_years(texts, style.years) {
        set_doubt(&mut style, texts[0].0, "a month and a year", "mmm dd");
    }
    Ok(style)
}

/// `Jan 02, Jan 03` is more likely days without a year than one month a year.
fn lacks_years(texts: &[(&str, DateText)], years: TwoDigitYears) -> bool {
    let month = |date: &DateText| date.resolve(FieldOrder::Unknown, years).map(|stamp| stamp.civil().month);
    let repeats =
        texts.windows(2).filter(|pair| pair[0].0 != pair[1].0 && month(&pair[0].1) == month(&pair[1].1));
    let is_short =
        |shape| matches!(shape, Shape::Period { year, length: Length::Month, .. } if year.count == 2);
    texts.first().is_some_and(|(_, date)| is_short(date.shape)) && repeats.count() * 2 >= texts.len()
}

fn of_days<S: AsRef<str>>(cells: &[S], texts: &[(&str, DateText)], header: &str) -> Result<DateStyle> {
    // ROC years may reach three digits only in the last row.
    let last = cells.last().and_then(|cell| Some((cell.as_ref(), DateText::new(cell.as_ref())?)));
    let era = written_era(&[texts, last.as_slice()].concat());
    let mut style = DateStyle::new(Notation::Days(FieldOrder::YearMonthDay), era, "");
    let mut order = FieldOrder::YearMonthDay;
    if style.era != Era::Roc {
        let settled = day_order::settle(cells, style.era, style.years)?;
        order = settled.order;
        (style.notation, style.is_firm) = (Notation::Days(order), settled.is_firm);
        if let Some((example, rival)) = settled.rival {
            let words = match order {
                FieldOrder::DayMonthYear => "day, month, year",
                FieldOrder::YearMonthDay => "year, month, day",
                _ => "month, day, year",
            };
            let other =
                format!("{}{}", style.era.prefix(), DateText::pattern(example, rival).unwrap_or_default());
            set_doubt(&mut style, example, words, &other);
        }
    }
    let (example, date) = texts[0];
    let layout = DateText::pattern(example, order).filter(|_| date.is_usual_day() || style.era == Era::Roc);
    if let Some(layout) = layout {
        weigh_era(&mut style, texts, order, &layout, header)?;
        style.pattern = format!("{}{layout}", style.era.prefix());
    }
    Ok(style)
}

/// Looks at the era again, by the header's script, the days of the week and how late the dates come out.
fn weigh_era(
    style: &mut DateStyle,
    texts: &[(&str, DateText)],
    order: FieldOrder,
    layout: &str,
    header: &str,
) -> Result<()> {
    let (example, years) = (texts[0].0, style.years);
    let under = |era| Spacing::of(texts.iter().filter_map(|(_, date)| date.resolve_in(era, order, years)));
    let all_years = |count: usize, range: std::ops::RangeInclusive<u32>| {
        let fits = |date: &DateText| {
            date.year(order).is_some_and(|year| year.count == count && range.contains(&year.value))
        };
        texts.iter().all(|(_, date)| fits(date))
    };
    let next_year = now().civil().year + 1;
    let first_if_future =
        |era| under(era).stamps.first().copied().filter(|stamp| stamp.civil().year > next_year);

    match style.era {
        Era::Roc => {
            if let Some(stamp) = first_if_future(Era::Roc) {
                let message = format!(
                    "dates such as {} make no sense: as ROC years they start on {stamp}",
                    quoted(example)
                );
                return Err(Error::new("fts:file:badDate", message)
                    .hint(format!("if that is right, give 'DateFormat', 'roc {layout}'")));
            }
        }
        Era::Buddhist if style.doubt.is_none() && !eras::is_thai(header) => {
            let is_firm = style.is_firm;
            set_doubt(style, example, "Buddhist years, which are 543 ahead", layout);
            style.is_firm = is_firm;
        }
        Era::Common if eras::is_thai(header) && all_years(2, 40..=BUDDHIST_YEARS.end() % 100) => {
            style.era = Era::Buddhist;
            let order = if style.is_month_first() { "month, day, year" } else { "day, month, year" };
            set_doubt(style, example, &format!("{order}, with Buddhist years"), layout);
        }
        Era::Common if layout.starts_with('y') && all_years(2, 70..=99) => {
            // Taiwan's markets used to open on Saturdays.
            let sundays =
                |era| under(era).stamps.iter().filter(|day| day.weekday() == Weekday::Sunday).count();
            let (fits_better, is_chinese) =
                (sundays(Era::Roc) == 0 && sundays(Era::Common) >= 2, eras::is_chinese(header));
            if fits_better && is_chinese {
                style.era = Era::Roc;
                set_doubt(style, example, "ROC years", layout);
            } else if fits_better || is_chinese {
                set_doubt(style, example, "years of the 1900s", &format!("roc {layout}"));
            }
        }
        Era::Common if all_years(4, 1300..=1499) => {
            let message = format!(
                "dates such as {} are read as days of the Middle Ages; Hijri years are not converted",
                quoted(example)
            );
            style.doubt = Some(Error::new("fts:file:ambiguousDates", message));
        }
        _ => {}
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The pattern, and whether it is in doubt.
    fn infer(cells: &str) -> (String, bool) {
        let style = super::infer(&cells.split('|').collect::<Vec<_>>(), Clues::default()).unwrap().unwrap();
        (style.pattern, style.doubt.is_some())
    }

    #[test]
    fn one_day_above_twelve_settles_the_order() {
        assert_eq!(infer("11/01/2024|12/01/2024|15/01/2024"), ("dd/mm/yyyy".into(), false));
        assert_eq!(infer("1.11.24 9:30|1.13.24 9:30"), ("mm.dd.yy HH:MM".into(), false));
        assert_eq!(infer("98/12/30|98/12/31"), ("yy/mm/dd".into(), false));
    }

    #[test]
    fn custom_decides_the_rest_with_a_warning() {
        assert_eq!(infer("01/02/2024|02/02/2024|03/02/2024"), ("mm/dd/yyyy".into(), true));
        assert_eq!(infer("01.02.2024|01.03.2024"), ("dd.mm.yyyy".into(), true));
        assert_eq!(infer("01/01/2023|01/01/2024"), ("mm/dd/yyyy".into(), false));
    }

    #[test]
    fn even_spacing_overrules_custom() {
        let monthly = "01/09/2023|01/10/2023|01/11/2023|01/12/2023|01/01/2024|01/02/2024";
        assert_eq!(infer(monthly), ("dd/mm/yyyy".into(), true));
        assert_eq!(infer("24/01/25|24/01/26|24/01/29|24/01/30|24/01/31|24/02/01"), ("yy/mm/dd".into(), true));
    }

    #[test]
    fn a_given_format_may_stop_short_of_the_time() {
        for pattern in ["dd/mm/yyyy", "dd/mm/yyyy HH:MM", "dd/mm/yyyy HH:MM:SS"] {
            let stamp = DateStyle::given(pattern).read("01/02/2024 09:30:15 CET").unwrap();
            assert_eq!(stamp.to_string(), "01-Feb-2024 09:30:15", "{pattern}");
        }
        assert_eq!(DateStyle::given("mm.yyyy").read("02.2024").unwrap().to_string(), "29-Feb-2024");
    }
}
