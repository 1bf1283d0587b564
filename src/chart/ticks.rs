//! Chooses the ticks of an axis: as many as fit without their labels touching.

use super::scale::{Candidate, Scale, Warp, round_step};
use super::{Axis, TickFormat, date_ticks, duration_ticks, text};

/// The room along one axis, in a device's own units.
pub struct Ruler<'a> {
    pub length: f64,
    /// How far labels may reach past the start and past the end.
    pub overhang: (f64, f64),
    /// The least distance between automatic ticks that looks calm.
    pub spacing: f64,
    /// The least distance between two labels.
    pub gap: f64,
    /// A label's extent along the axis.
    pub extent: &'a dyn Fn(&str) -> f64,
}

#[derive(Debug, Clone)]
pub struct Tick {
    pub value: f64,
    pub fraction: f64,
    pub label: String,
    /// The label's centre from the start of the axis, moved inwards where it would be cut off.
    pub label_at: f64,
}

pub fn choose(scale: &Scale, axis: &Axis, ruler: &Ruler) -> Vec<Tick> {
    let mut ticks = match axis.ticks.as_ref().or(scale.natural_ticks.as_ref()) {
        Some(values) => given(values, scale, axis, ruler),
        None => automatic(scale, axis, ruler),
    };
    if axis.tick_labels.as_ref().is_some_and(Vec::is_empty) {
        ticks.iter_mut().for_each(|tick| tick.label.clear());
    }
    ticks
}

/// Every so many of the given ticks, where all would be too crowded.
fn given(values: &[f64], scale: &Scale, axis: &Axis, ruler: &Ruler) -> Vec<Tick> {
    let mut shown: Vec<usize> = (0..values.len()).filter(|&i| is_shown(scale.fraction(values[i]))).collect();
    shown = shown.iter().copied().step_by(shown.len() / 500 + 1).collect();
    let label = |i: usize| match (&axis.tick_labels, &axis.format) {
        (Some(labels), _) => labels.get(i).map_or_else(String::new, |label| text::clean(label)),
        (None, TickFormat::Dates(format)) if scale.shows_dates => {
            date_ticks::label(values[i], scale.zone.as_ref(), format.as_ref())
        }
        (None, TickFormat::Durations(format)) => duration_ticks::label(values[i], *format),
        (None, TickFormat::Numbers(format)) => format.write(values[i]),
        (None, TickFormat::Percent) => text::brief(100.0 * values[i], 8) + "%",
        (None, _) => text::brief(values[i], 8),
    };
    let all: Candidate = shown.into_iter().map(|i| (values[i], label(i))).collect();
    let every = |stride| all.iter().step_by(stride).cloned().collect();
    (1..=all.len()).find_map(|stride| place(every(stride), scale, ruler, 0.0)).unwrap_or_default()
}

/// The densest candidate that is calm; failing that, the sparsest with two ticks that fit.
fn automatic(scale: &Scale, axis: &Axis, ruler: &Ruler) -> Vec<Tick> {
    let most = (ruler.length / ruler.spacing * 3.0).clamp(6.0, 200.0);
    let candidates = match &axis.format {
        TickFormat::Dates(format) if scale.shows_dates => {
            date_ticks::candidates(scale, format.as_ref(), most)
        }
        _ if scale.shows_dates => date_ticks::candidates(scale, None, most),
        TickFormat::Durations(format) => duration_ticks::candidates(scale, *format, most),
        format => number_candidates(scale, format, most),
    };
    let fitting = |spacing, least| {
        let placed = candidates.iter().filter_map(move |ticks| place(ticks.clone(), scale, ruler, spacing));
        placed.filter(move |ticks| ticks.len() >= least)
    };
    let outermost = |ticks: &Candidate| match &ticks[..] {
        // A concise date leans on the labels before it.
        [first, .., last] if !scale.shows_dates => {
            place(vec![first.clone(), last.clone()], scale, ruler, 0.0).filter(|ends| ends.len() == 2)
        }
        _ => None,
    };
    (fitting(ruler.spacing, 3).next())
        .or_else(|| fitting(ruler.spacing * 0.6, 3).next_back())
        .or_else(|| fitting(0.0, 2).next_back())
        .or_else(|| candidates.iter().rev().find_map(outermost))
        .or_else(|| fitting(0.0, 1).next())
        .unwrap_or_default()
}

/// With slack for serial dates, whose last digits are noise over a span of minutes.
fn is_shown(fraction: f64) -> bool {
    (-1e-5..=1.0 + 1e-5).contains(&fraction)
}

/// `None` where labels would touch, or ticks lie closer than `spacing` on average.
fn place(candidate: Candidate, scale: &Scale, ruler: &Ruler, spacing: f64) -> Option<Vec<Tick>> {
    let mut ticks: Vec<Tick> = Vec::new();
    for (value, label) in candidate {
        let (fraction, half) = (scale.fraction(value), (ruler.extent)(&label) / 2.0);
        if !is_shown(fraction) {
            continue;
        }
        let (first, last) = (half - ruler.overhang.0, ruler.length + ruler.overhang.1 - half);
        let label_at = (first <= last).then(|| (fraction * ruler.length).clamp(first, last))?;
        if let Some(previous) = ticks.last() {
            let needed = half + (ruler.extent)(&previous.label) / 2.0 + ruler.gap;
            if (label_at - previous.label_at).abs() < needed - 1e-9 {
                return None;
            }
        }
        ticks.push(Tick { value, fraction: fraction.clamp(0.0, 1.0), label, label_at });
    }
    let covered = (ticks.last()?.fraction - ticks[0].fraction).abs() * ruler.length;
    (covered >= spacing * (ticks.len() - 1) as f64).then_some(ticks)
}

/// From dense to sparse, none with much more than `most` ticks.
fn number_candidates(scale: &Scale, format: &TickFormat, most: f64) -> Vec<Candidate> {
    let (low, high) = (scale.low, scale.high);
    let plain = |value: f64, step: Option<f64>, factor: f64| {
        let (step, largest) = step.map_or((value, value), |step| (step, high.max(-low)));
        short(value * factor, step * factor, largest * factor)
    };
    let label_all = |values: Vec<f64>, step: Option<f64>| -> Candidate {
        let label = |value: f64| match format {
            TickFormat::Numbers(format) => format.write(value),
            TickFormat::Percent => plain(value, step, 100.0) + "%",
            _ => plain(value, step, 1.0),
        };
        values.into_iter().map(|value| (value, label(value))).collect()
    };
    let mut candidates = Vec::new();
    if matches!(scale.warp, Warp::Log) && high / low > 4.0 {
        let decades = low.log10().floor() as i32..=high.log10().ceil() as i32;
        let patterns = [&[1, 2, 3, 5, 7][..], &[1, 2, 5], &[1, 3]].map(|digits| (digits, 1));
        for (digits, stride) in
            patterns.into_iter().chain([1, 2, 5, 10, 20, 50, 100, 200].map(|n| (&[1][..], n)))
        {
            let powers = decades.clone().filter(|power| power % stride == 0);
            let values = powers
                .flat_map(|power| digits.iter().filter_map(move |d| format!("{d}e{power}").parse().ok()));
            candidates.push(label_all(values.collect(), None));
        }
    } else {
        let least = if scale.row_count().is_some() { 1.0 } else { 0.0 };
        let mut step = round_step((high / most - low / most).max(least));
        for _ in 0..10 {
            let first = (low / step - 1e-9).ceil();
            let values = (0..=most as usize).map(|i| text::rounded((first + i as f64) * step, 15));
            candidates.push(label_all(values.take_while(|&x| x <= high + step * 1e-9).collect(), Some(step)));
            step = round_step(step * 1.5);
        }
    }
    // A format with too few decimals would give several ticks one label.
    candidates.retain(|ticks| ticks.windows(2).all(|pair| pair[0].1 != pair[1].1));
    candidates
}

/// A label with the decimals that `step` needs, in millions and so on where the axis reaches `largest`.
fn short(value: f64, step: f64, largest: f64) -> String {
    let decimals = |unit: f64| (-((step / unit).log10() + 1e-9).floor()).max(0.0) as usize;
    if value == 0.0 || !(1e-5..1e15).contains(&largest) {
        return text::brief(value, 14);
    }
    match [(1e12, "T"), (1e9, "B"), (1e6, "M")].into_iter().find(|&(unit, _)| largest >= unit) {
        Some((unit, letter)) if decimals(unit) <= 2 => format!("{:.*}{letter}", decimals(unit), value / unit),
        _ => format!("{value:.*}", decimals(1.0)),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const WIDTH: &dyn Fn(&str) -> f64 = &|text| text.chars().count() as f64;

    fn ticks(axis: &Axis, range: (f64, f64), length: f64) -> Vec<Tick> {
        let scale = Scale::new(axis, Some(range), if axis.is_log { Warp::Log } else { Warp::Linear });
        choose(&scale, axis, &Ruler { length, overhang: (0.0, 0.0), spacing: 8.0, gap: 2.0, extent: WIDTH })
    }

    fn labels(axis: &Axis, range: (f64, f64)) -> String {
        ticks(axis, range, 60.0).into_iter().map(|tick| tick.label).collect::<Vec<_>>().join("|")
    }

    fn dates() -> Axis {
        Axis { format: TickFormat::Dates(None), ..Axis::default() }
    }

    #[test]
    fn numbers_get_the_digits_that_their_step_needs() {
        assert_eq!(labels(&Axis::default(), (-0.1, 0.2)), "-0.10|-0.05|0|0.05|0.10|0.15|0.20");
        assert_eq!(labels(&Axis::default(), (0.0, 2.5e6)), "0|0.5M|1.0M|1.5M|2.0M|2.5M");
        assert_eq!(labels(&Axis::default(), (1e-8, 6e-8)), "1e-8|2e-8|3e-8|4e-8|5e-8|6e-8");
        assert_eq!(labels(&Axis { is_log: true, ..Axis::default() }, (0.1, 1e4)), "0.1|1|10|100|1000|10000");
    }

    #[test]
    fn date_ticks_run_from_minutes_to_decades() {
        let start = 733_408.0; // 01-Jan-2008
        let ten = start + 10.0 / 24.0;
        assert_eq!(labels(&dates(), (ten, ten + 15.0 / 1440.0)), "1 Jan 10:00|10:05|10:10|10:15");
        assert_eq!(labels(&dates(), (start, start + 30.0)), "7 Jan 2008|14 Jan|21 Jan|28 Jan");
        // March would start at column 8.4, too near the 8 columns of the first label.
        assert_eq!(labels(&dates(), (start + 1.0, start + 365.0)), "Jan 2008|Apr|Jul|Oct");
        assert_eq!(labels(&dates(), (start - 20_000.0, start)), "1960|1970|1980|1990|2000");
    }

    proptest! {
        #[test]
        fn labels_exist_and_neither_touch_nor_leave_the_axis(
            start in 700_000.0..740_000.0, power in -4.0..5.0f64, length in 24.0..300.0, is_date: bool
        ) {
            let axis = if is_date { dates() } else { Axis::default() };
            let ticks = ticks(&axis, (start, start + 10f64.powf(power)), length);
            prop_assert!(!ticks.is_empty());
            let mut free_from = -1e-6;
            for tick in ticks {
                prop_assert!(tick.label_at - WIDTH(&tick.label) / 2.0 >= free_from);
                free_from = tick.label_at + WIDTH(&tick.label) / 2.0;
            }
            prop_assert!(free_from <= length + 1e-6);
        }
    }
}
