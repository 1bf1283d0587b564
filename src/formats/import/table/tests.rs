//! A seeded property: the short cut gives the table and the warnings that the general way gives.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;
use crate::calendar::{DatetimeFormat, Timestamp};
use crate::value::equal;

const FORMATS: &[&str] =
    &["uuuu-MM-dd", "dd/MM/uuuu HH:mm", "M/d/uuuu h:mm:ss a", "dd.MM.uuuu", "dd-MMM-uuuu"];
const ODD_CELLS: &[&str] = &["", "null", "oops", "1e3", " 5", "\"7\"", "\"1,234.5\"", "-", "31/31/2020"];

/// Rows of a date, a symbol and a number. Below the first few, some cells are odd and some rows short.
fn any_text() -> impl Strategy<Value = String> {
    let row = (-1e6..1e6_f64, 0..60_usize, select(ODD_CELLS));
    let layout = (select(FORMATS), select(&[",", ";", "\t"][..]), select(&["\n", "\r\n"][..]), 1..3000_i64);
    (proptest::collection::vec(row, 200..400), layout).prop_map(
        |(rows, (pattern, delimiter, end, minutes))| {
            let (format, start) =
                (DatetimeFormat::new(pattern).unwrap(), Timestamp::from_ymd(2020, 1, 13).unwrap());
            let line = |(at, (x, fault, odd)): (usize, (f64, usize, &str))| {
                let stamp = start.add_micros(at as i64 * minutes * Timestamp::MINUTE).unwrap();
                let mut cells = vec![format.format(stamp, None), format!("S{}", at % 3), x.to_string()];
                match fault {
                    _ if at < 3 => {}
                    0 if at % 50 == 0 => cells[0] = odd.into(),
                    1 | 2 => cells[fault] = odd.into(),
                    3 => cells.truncate(at % 3),
                    _ => {}
                }
                cells.join(delimiter) + end
            };
            ["Date", "Symbol", "X"].join(delimiter)
                + end
                + &rows.into_iter().enumerate().map(line).collect::<String>()
        },
    )
}

/// Whether the short cut applies, the table, and the warnings.
fn read(text: &str, comment: &[&str]) -> (bool, Value, Vec<String>) {
    let (mut file, mut warnings) =
        (TableFile::of_bytes(text.as_bytes(), "a.csv", None, &mut Warnings::new()).unwrap(), Warnings::new());
    let mut options = file.detect(&Request::default(), &mut warnings).unwrap();
    options.dialect.comment = comment.iter().map(|&mark| mark.into()).collect();
    let is_quick = file.read_quickly(&options, None).unwrap().is_some();
    let table = file.read(&options, false, None, &mut warnings).unwrap().table;
    (is_quick, table.into(), warnings.iter().map(|warning| warning.message().into()).collect())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_short_cut_agrees_with_the_general_way(text in any_text()) {
        let ((is_quick, quick, said), (is_also_quick, general, also_said)) = (read(&text, &[]), read(&text, &["//"]));
        prop_assert_eq!((is_quick || text.contains("\n31/31"), is_also_quick), (true, false));
        prop_assert!(equal(&quick, &general, true).unwrap());
        prop_assert_eq!(said, also_said);
    }
}
