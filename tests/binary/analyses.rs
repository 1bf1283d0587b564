//! The bundled analysis scripts, against arithmetic done another way, and the simulated data.

use std::fs;
use std::path::{Path, PathBuf};

use crate::common::Sandbox;

fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Runs a built-in script, and returns the numbers of `expression` afterwards.
fn after(script: &str, expression: &str) -> Vec<f64> {
    let outcome = Sandbox::new().run(&["-e", &format!("{script}; fprintf(' %.17g', {expression})")], "");
    assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(0), ""));
    outcome.stdout.lines().last().unwrap().split_whitespace().map(|number| number.parse().unwrap()).collect()
}

fn assert_near(got: &[f64], want: &[f64]) {
    assert_eq!(got.len(), want.len());
    assert!(got.iter().zip(want).all(|(got, want)| (got - want).abs() < 1e-9), "{got:?} is not {want:?}");
}

#[test]
fn the_comparison_agrees_with_pandas() {
    let figures = "yearly_growth, volatility, ratio, worst_fall, correlation(1, :), fts2mat(by_year('2008'))";
    let from_pandas = [
        [0.068_951_330_448, 0.221_030_207_809, -0.015_458_836_394],
        [0.279_847_508_087, 0.459_642_768_634, 0.330_319_316_344],
        [0.378_567_832_657, 0.678_505_458_171, 0.117_617_477_53],
        [0.583_139_125_646, 0.818_017_893_058, 0.674_645_477_468],
        [1.0, 0.425_853_821_879, 0.518_064_612_926],
        [-0.207_644_324_222, -0.569_113_489_499, -0.443_899_543_108],
    ];
    assert_near(&after("compare_stocks", figures), from_pandas.as_flattened());
}

/// The trader here lives one day at a time, and so cannot look ahead.
#[test]
fn the_backtest_agrees_with_a_trader_who_sees_only_the_past() {
    let text = fs::read_to_string(project("data/ibm.csv")).unwrap();
    let prices: Vec<f64> =
        text.lines().skip(1).map(|line| line.rsplit(',').next().unwrap().parse().unwrap()).collect();
    let (mut capital, mut peak, mut worst_fall, mut trades) = (1.0, 1.0_f64, 0.0_f64, 0.0);
    let mut owns = false;
    for today in 200..prices.len() {
        let known = &prices[..today];
        let average = |days: usize| known[today - days..].iter().sum::<f64>() / days as f64;
        if owns {
            capital *= prices[today] / prices[today - 1];
        }
        if owns != (average(50) > average(200)) {
            (owns, capital, trades) = (!owns, capital * 0.999, trades + 1.0);
        }
        peak = peak.max(capital);
        worst_fall = worst_fall.max(1.0 - capital / peak);
    }
    let held = prices[prices.len() - 1] / prices[199];
    assert_near(
        &after("backtest", "final_value, worst_fall(1), trade_count"),
        &[capital, held, worst_fall, trades],
    );
}

#[test]
fn a_backtest_and_its_statistics_show_what_they_assumed() {
    let script = "load ibm; r = backtest(ibm, 1, Cost=0.001, TrailingStop=0.2)
                  perfstats(r, RiskFree=0.03)
                  save r.mat r; clear; load r.mat; r.Stats";
    let outcome = Sandbox::new().run(&["-e", script], "");
    assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(0), ""));
    insta::assert_snapshot!(outcome.stdout);
}

#[test]
fn the_simulated_files_are_what_their_script_writes() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.run(&[project("scripts/data/simulate.fts").to_str().unwrap()], "");
    assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(0), ""));
    let shipped = fs::read_dir(project("data")).unwrap().map(|entry| entry.unwrap().path());
    let simulated: Vec<_> =
        shipped.filter(|path| path.extension().is_some_and(|ending| ending == "dat")).collect();
    assert_eq!(simulated.len(), 7);
    for path in simulated {
        let text = fs::read_to_string(&path).unwrap();
        assert!(text.lines().next().unwrap().contains("simulated"));
        let written = fs::read_to_string(sandbox.path(path.file_name().unwrap().to_str().unwrap())).unwrap();
        assert!(written == text, "{} is out of date", path.display());
    }
}
