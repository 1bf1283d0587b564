//! The order of a tear sheet, and what it says in words.

use super::figures::number;
use super::{Subject, Track, charts, statistics, trades};
use crate::base::{Result, interrupt, words};
use crate::chart::Figure;
use crate::chart::report::{Part, Report, Section, WIDTH};
use crate::value::number_text::general;

/// A heat map with more rows, or more years across, is cut into several.
const GRID_ROWS: usize = 36;
const GRID_COLUMNS: usize = 14;
/// A panel of more columns has no grid of months for each.
const MOST_GRIDS: usize = 6;

fn chart(figure: Figure, height: f64) -> Part {
    Part::Chart(Figure { size: Some((WIDTH, height)), ..figure })
}

fn grid(figure: Figure, rows: usize) -> Part {
    chart(figure, 48.0 + 24.0 * rows as f64)
}

/// In parts of nearly one length.
fn cut<T>(all: &[T], most: usize) -> impl Iterator<Item = &[T]> {
    all.chunks(all.len().div_ceil(all.len().div_ceil(most)))
}

fn monthly(subject: &Subject, track: &Track) -> Section {
    let ends = [0, track.history.clocks.len() - 1].map(|row| track.history.clocks[row].month_number() / 12);
    let years = Vec::from_iter(ends[0]..=ends[1]);
    let scale = track.returns_in(&years, 1);
    let title = if subject.is_panel() {
        format!("Monthly returns of {}", track.name)
    } else {
        "Monthly returns".into()
    };
    Section::new(
        &title,
        cut(&years, GRID_ROWS).map(|own| grid(track.return_grid(own, &scale), own.len())).collect(),
    )
}

/// Bars for one history, and a heat map for a panel.
fn yearly(subject: &Subject) -> Option<Section> {
    let (years, tracks) = (subject.years(), Vec::from_iter(subject.tracks()));
    if !subject.is_panel() {
        return (years.len() > 1)
            .then(|| Section::new("Yearly returns", vec![chart(subject.bars_by_year(), 270.0)]));
    }

    let scale = Vec::from_iter(tracks.iter().flat_map(|track| track.returns_in(&years, 12)));
    let part = |tracks: &[&Track], years: &[i64]| {
        let rows = Vec::from_iter(tracks.iter().map(|track| track.returns_in(years, 12)));
        let values = (0..years.len()).flat_map(|at| rows.iter().map(move |row| row[at])).collect();
        let names =
            [years.iter().map(i64::to_string).collect(), tracks.iter().map(|own| own.name.clone()).collect()];
        grid(charts::heatmap(values, names, &scale), tracks.len())
    };
    let parts =
        cut(&tracks, GRID_ROWS).flat_map(|tracks| cut(&years, GRID_COLUMNS).map(|years| part(tracks, years)));
    Some(Section::new("Yearly returns", parts.collect()))
}

fn period_name(periods_per_year: f64) -> &'static str {
    match periods_per_year {
        252.0 => "trading day",
        365.0 => "day",
        52.0 => "week",
        12.0 => "month",
        4.0 => "quarter",
        1.0 => "year",
        _ => "period",
    }
}

fn rolling(subject: &Subject) -> Section {
    let title = "Rolling volatility and Sharpe ratio";
    match subject.rolling() {
        Some((figure, rows, periods)) => Section::new(
            &format!("{title}, over {}", words::count(rows, period_name(periods))),
            vec![chart(figure, 330.0)],
        ),
        None => Section::new(
            title,
            vec![Part::Notes(vec!["The history is too short for a rolling window.".into()])],
        ),
    }
}

fn span(track: &Track) -> String {
    let clocks = &track.history.clocks;
    format!("{} to {}", clocks[0], clocks[clocks.len() - 1])
}

fn subtitle(subject: &Subject) -> String {
    let clocks = subject
        .own
        .iter()
        .flat_map(|own| own.history.given_clocks().first().into_iter().chain(own.history.clocks.last()));
    let ends = clocks.clone().min().zip(clocks.max()).map(|(first, last)| format!("{first} to {last}"));
    let zone = subject.index.zone().map(|zone| zone.name().to_owned());
    let equity = subject.trading.as_ref().map(|_| {
        let values = &subject.own[0].history.values;
        format!("equity from {} to {}", number(values[0], 2), number(values[values.len() - 1], 2))
    });
    Vec::from_iter([ends, zone, equity].into_iter().flatten()).join(", ")
}

fn assumptions(subject: &Subject) -> Vec<String> {
    let mut counts =
        Vec::from_iter(subject.tracks().map(|own| own.sampling.periods_per_year).filter(|&n| n > 0.0));
    counts.sort_by(f64::total_cmp);
    counts.dedup();
    let source = if subject.conventions.periods_per_year.is_some() {
        "as given"
    } else {
        "from the spacing of the dates"
    };
    let periods = match counts.is_empty() {
        true => "There are too few dates to count the periods in a year.".to_owned(),
        false => format!(
            "Periods in a year: {}, {source}.",
            words::list(counts.iter().map(|&n| general(n, 6)), "or")
        ),
    };
    let rate = general(100.0 * subject.conventions.risk_free, 10);

    let mut notes = subject.assumptions.clone();
    notes.push(format!("{periods} The risk-free rate is {rate}% a year. Returns are simple, and missing rows are stepped over."));
    if subject.tracks().any(|own| own.sampling.is_cut_to_days) {
        notes.push(
            "Intraday rows are cut to each day's last for all but the total return, CAGR and the drawdowns."
                .into(),
        );
    }
    let days = |own: &Track| [0, own.history.clocks.len() - 1].map(|row| own.history.clocks[row].day());
    let others = Vec::from_iter(subject.tracks().filter(|own| days(own) != days(&subject.own[0])));
    if let Some(other) = others.first() {
        let example = format!(
            "{} runs from {}, and {} from {}",
            subject.own[0].name,
            span(&subject.own[0]),
            other.name,
            span(other)
        );
        notes.push(format!("Each is measured over its own dates, which differ: {example}."));
    }
    if subject.own.iter().any(|own| days(own)[1] - days(own)[0] < 364) {
        notes.push("A history of less than a year says little about yearly figures such as CAGR.".into());
    }
    notes.push(
        "CAGR is the growth a year, over calendar days. Volatility and the Sharpe and Sortino ratios are yearly. VaR and CVaR \
         are the loss of one period at its 5% quantile, and the mean loss from there on. The first and the last month and \
         year may be part of one."
            .into(),
    );
    notes
}

pub fn report(subject: &Subject) -> Result<Report> {
    let title = if subject.trading.is_some() { "Equity and drawdown" } else { "Growth and drawdown" };
    let mut overview = vec![chart(Figure::stacked(subject.growth_and_drawdown()), 440.0)];
    if subject.is_crowded() {
        overview.push(Part::Notes(vec![
            "The three best and the three worst by total return are in colour.".into(),
        ]));
    }
    let mut sections =
        vec![Section::new(title, overview), Section::new("Statistics", statistics::parts(subject))];
    interrupt::check()?;
    sections.extend(
        subject.own.iter().filter(|_| subject.own.len() <= MOST_GRIDS).map(|own| monthly(subject, own)),
    );
    sections.extend(yearly(subject));
    sections.push(rolling(subject));
    sections.push(Section::new("Deepest drawdowns", vec![statistics::drawdowns(subject)]));
    interrupt::check()?;

    sections.push(Section::new("Assumptions", vec![Part::Notes(assumptions(subject))]));
    if let Some(trading) = &subject.trading {
        let fills = subject.fills().filter(|_| !trading.trades.is_empty());
        let fills = fills.map(|axes| chart(Figure::stacked(vec![(axes, 1.0)]), 280.0));
        sections
            .push(Section::new("Trades", fills.into_iter().chain(trades::parts(subject, trading)).collect()));
    }
    let headlines = statistics::headlines(subject);
    Ok(Report { title: subject.title.clone(), subtitle: subtitle(subject), headlines, sections })
}
