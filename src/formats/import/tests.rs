//! Seeded properties: what is written reads back, and the short cut agrees with the general way.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;
use crate::calendar::{DateFormat, Timestamp};
use crate::formats::ascii;
use crate::formats::export::{self, Format};
use crate::formats::moment::Times;
use crate::series::{Column, Frequency, Index};

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// The names, the timestamps and the bits of every number; all NaNs count as one.
fn contents(series: &Series) -> (Vec<&str>, &[Timestamp], Vec<u64>) {
    let values = series.columns().iter().flat_map(|column| column.values.iter());
    (
        series.names().collect(),
        series.index(),
        values.map(|x| if x.is_nan() { 0 } else { !x.to_bits() }).collect(),
    )
}

fn any_series() -> impl Strategy<Value = Series> {
    let number = prop_oneof![
        4 => (-9_999_999..9_999_999, select(&[1.0, 100.0, 1000.0][..])).prop_map(|(n, scale)| f64::from(n) / scale),
        2 => any::<u64>().prop_map(f64::from_bits),
        1 => select(&[f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 0.0][..]),
    ];
    let unit = select(&[Timestamp::DAY, 60 * Timestamp::SECOND, 1000, 1][..]);
    let rows = prop::collection::vec((1..500_i64, [number.clone(), number.clone(), number]), 1..150);
    (680_000..750_000_i64, unit, rows).prop_map(|(day, unit, rows)| {
        let stamps = rows.iter().scan(day * Timestamp::DAY, |micros, (step, _)| {
            *micros += step * unit;
            Timestamp::from_micros(*micros)
        });
        let column = |(at, name)| {
            Column::new(name, rows.iter().map(|(_, row): &(_, [f64; 3])| row[at]).collect::<Vec<_>>())
        };
        let columns = ["Close", "Rendite_ü", "x2"].into_iter().enumerate().map(column).collect();
        let mut series = Series::new(Index::new(stamps.collect::<Vec<_>>()), columns).unwrap();
        (series.desc, series.freq) = ("=1+1 & <café>".into(), Frequency::Weekly);
        series
    })
}

/// A table long enough for the short cut, in one of many layouts, and with perhaps one odd cell.
fn any_text() -> impl Strategy<Value = String> {
    let dates = select(
        &[
            "yyyy-mm-dd HH:MM:SS",
            "yyyy-mm-ddTHH:MM:SS.FFFZ",
            "dd/mm/yyyy HH:MM",
            "mm/dd/yyyy HH:MM PM",
            "\"dd-mmm-yy HH:MM\"",
            "yyyy.mm.dd|HH:MM",
            "yyyymmdd|HHMMSS",
            "yyyy-mm-dd HH:MM:SS+01:00",
            "yyyymmddHHMM",
        ][..],
    );
    let odd = select(
        &[
            "",
            "7",
            "-0.5",
            "n/a",
            " 3 ",
            "1e3",
            "$4",
            "\"1,234\"",
            "1,5",
            "1.2.3",
            "x",
            "\"",
            "1\r2",
            "#",
            "12345678901234567.5",
            "2020-01-01",
            "13/13/2020 10:00",
            "2020-01-01 10:61:00",
            "\n",
            "\n\n# note\n",
            "1|2",
        ][..],
    );
    let shape = (select(&[",", ";", "\t"][..]), select(&["\n", "\r\n"][..]), select(&[7_i64, 500, 1440][..]));
    (dates, shape, any::<[bool; 3]>(), (0..200_usize, 0..4_usize, odd)).prop_map(
        |(
            pattern,
            (delimiter, line_end, minutes),
            [has_commas, has_symbols, has_footer],
            (odd_row, odd_column, odd),
        )| {
            let format = DateFormat::new(pattern);
            let mut text =
                format!("{}|Name|Close|Volume\n", if pattern.contains('|') { "Date|Time" } else { "Date" });
            for row in 0..150 {
                let stamp = Timestamp::from_ymd(2020, 1, 20)
                    .unwrap()
                    .add_micros(row as i64 * minutes * 60_000_000)
                    .unwrap();
                let close = format!("{:.2}", 90.0 + row as f64 * 0.37)
                    .replace('.', if has_commas && delimiter != "," { "," } else { "." });
                let name = if has_symbols && row % 2 == 0 { "B" } else { "A" };
                let mut cells = [format.format(stamp), name.into(), close, (row * 7).to_string()];
                if row == odd_row {
                    cells[odd_column] = odd.into();
                }
                text += &(cells.join("|") + "\n");
            }
            text += if has_footer { "\nSource: made up\n" } else { "" };
            text.replace('|', delimiter).replace('\n', line_end)
        },
    )
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn every_format_reads_back_exactly(series in any_series()) {
        for format in [Format::Delimited(b','), Format::Delimited(b'\t'), Format::Json, Format::Xlsx, Format::Parquet] {
            let (mut bytes, mut warnings) = (Vec::new(), Warnings::new());
            export::write(&series, format, &mut bytes).unwrap();
            let (read, _) = read_bytes(&bytes, "file", &Options::default(), &mut warnings).unwrap();
            prop_assert_eq!(contents(&read), contents(&series), "{:?}", format);
            prop_assert!(warnings.is_empty(), "{:?}", warnings);
            if matches!(format, Format::Xlsx | Format::Parquet) {
                prop_assert_eq!((&read.desc, read.freq), (&series.desc, series.freq));
            }
        }
    }

    #[test]
    fn the_toolbox_format_reads_back_exactly(series in any_series()) {
        let columns = series.slices();
        let (headings, mut bytes) = (["dates\tClose\tRendite_ü\tx2".to_owned()], Vec::new());
        ascii::write(&mut bytes, &headings, Times::of(series.index()), &columns).unwrap();
        let layout = ascii::Layout { header_row: Some(1), ..ascii::Layout::default() };
        let read = ascii::read_bytes(&bytes, "file", &layout, &mut Warnings::new()).unwrap();
        prop_assert_eq!(contents(&read), contents(&series));
    }
}

type Outcome = Result<(Series, Report)>;

/// The series by the short cut, if it applies, and by the general way.
fn both_ways(text: &str) -> (Option<Outcome>, Outcome) {
    let options = Options::default();
    let (mut first, mut second) = (Reading::new("file", &options), Reading::new("file", &options));
    let short = quick::read(&Source::Memory(text.as_bytes()), &mut first).unwrap();
    let general = delimited::grid(text, &mut second).and_then(|grid| read_grid(&grid, &mut second));
    (
        short.map(|frame| first.finish(frame, &mut Warnings::new())),
        general.and_then(|frame| second.finish(frame, &mut Warnings::new())),
    )
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_short_cut_agrees_with_the_general_way(text in any_text()) {
        if let (Some(short), general) = both_ways(&text) {
            let (short, general) = (short.unwrap(), general.unwrap());
            prop_assert_eq!(contents(&short.0), contents(&general.0));
            prop_assert_eq!(short.1, general.1);
        }
    }
}

#[test]
fn a_large_file_is_read_in_pieces_despite_blank_lines_and_a_footer() {
    const ROWS: usize = 40_000;
    let start = Timestamp::from_ymd(2020, 1, 1).unwrap();
    let stamp = |row: usize| start.add_micros(row as i64 * 60 * Timestamp::SECOND).unwrap();
    let line = |row: usize| {
        format!(
            "{}\n{},{row}.25,-{row}",
            if row % 9000 == 77 { "\n" } else { "" },
            crate::formats::moment::iso_text(stamp(row))
        )
    };
    let text = format!("Date,Close,Flow{}\n\nSource: made up", (0..ROWS).map(line).collect::<String>());
    let mut file = tempfile::tempfile().unwrap();
    std::io::Write::write_all(&mut file, text.as_bytes()).unwrap();

    let options = Options { missing: vec!["?".into()], ..Options::default() };
    let mut reading = Reading::new("file", &options);
    let frame =
        quick::read(&Source::File(&file, text.len()), &mut reading).unwrap().expect("the short cut applies");
    let (series, report) = reading.finish(frame, &mut Warnings::new()).unwrap();
    assert_eq!(report.skipped_lines, [text.lines().count()]);
    assert!(series.index().iter().copied().eq((0..ROWS).map(stamp)));
    assert!(series.columns()[0].values.iter().copied().eq((0..ROWS).map(|row| row as f64 + 0.25)));
    assert!(series.columns()[1].values.iter().copied().eq((0..ROWS).map(|row| -(row as f64))));
}

#[test]
fn a_damaged_parquet_file_is_read_or_refused_and_never_panics() {
    let whole = include_bytes!("../../../tests/fixtures/import/int96.parquet");
    let refused = (4..whole.len()).filter(|&at| {
        let mut bytes = whole.to_vec();
        bytes[at] ^= 0x41;
        read_bytes(&bytes, "file", &Options::default(), &mut Warnings::new()).is_err()
    });
    assert!(refused.count() > 100);
}

#[test]
fn a_damaged_feather_file_is_read_or_refused_and_never_panics() {
    let file = include_bytes!("../../../tests/fixtures/import/kinds.feather");
    let stream = include_bytes!("../../../tests/fixtures/import/long.arrows");
    for whole in [&file[..], &stream[..]] {
        let refused = (8..whole.len()).filter(|&at| {
            let mut bytes = whole.to_vec();
            bytes[at] ^= 0x41;
            read_bytes(&bytes, "file", &Options::default(), &mut Warnings::new()).is_err()
        });
        assert!(refused.count() > 100);
    }
}
