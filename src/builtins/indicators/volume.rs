//! Indicators that weigh prices by volume, and other running totals.

use super::call::Indicator;
use super::inputs::{CLOSE, HIGH, LOW, VOLUME};
use super::momentum::rate_of_change;
use super::parameters::{NUM_PERIODS, number, period, placed_or_named};
use crate::base::Result;
use crate::builtins::take::periods::{SESSION, STAMPS};
use crate::eval::{Args, Builtin, Opt, Outputs};
use crate::indicators::volume;

const INITIAL_VALUE: Opt = Opt::new("InitialValue", "initial, as R2018a has it");

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("adline")
        .forms(&[
            "a = adline(high, low, close, volume)",
            "a = adline([high low close volume])",
            "a = adline(ts, 'HighName', name, ...)",
        ])
        .help("Accumulation/distribution line.\n\
               ADLine is the running sum of volume*((close - low) - (high - close))/(high - low), with no warm-up. A row with high = low adds 0.")
        .example("load ibm\nadline(ibm('2008-09-15::2008-09-19'))")
        .options(&[HIGH.option, LOW.option, CLOSE.option, VOLUME.option])
        .run(|_, args| {
            Indicator::of(args, [HIGH, LOW, CLOSE, VOLUME])?.compute(["ADLine"], volume::accumulation)
        }),
    Builtin::new("chaikosc")
        .forms(&[
            "c = chaikosc(high, low, close, volume)",
            "c = chaikosc([high low close volume])",
            "c = chaikosc(ts, 'HighName', name, ...)",
        ])
        .help("Chaikin oscillator.\nChaikOsc = EMA 3 - EMA 10 of adline, each as tsmovavg 'e'; warm-up 9.")
        .example("load ibm\nchaikosc(ibm('2008-09'))")
        .options(&[HIGH.option, LOW.option, CLOSE.option, VOLUME.option])
        .run(|_, args| {
            Indicator::of(args, [HIGH, LOW, CLOSE, VOLUME])?.named_in_tables(&["ChaikinOscillator"]).compute(["ChaikOsc"], volume::chaikin_oscillator)
        }),
    Builtin::new("willad")
        .forms(&[
            "w = willad(high, low, close)",
            "w = willad([high low close])",
            "w = willad(ts, 'HighName', name, ...)",
        ])
        .help("Williams' accumulation/distribution line.\n\
               WillAD starts at 0. A rising close adds close - min(low, previous close), and a falling one close - max(high, previous close).")
        .example("load ibm\nwillad(ibm('2008-09-15::2008-09-19'))")
        .options(&[HIGH.option, LOW.option, CLOSE.option])
        .run(|_, args| {
            Indicator::of(args, [HIGH, LOW, CLOSE])?.compute(["WillAD"], volume::williams_accumulation)
        }),
    Builtin::new("onbalvol")
        .forms(&[
            "obv = onbalvol(close, volume)",
            "obv = onbalvol([close volume])",
            "obv = onbalvol(ts, 'CloseName', name, 'VolumeName', name)",
        ])
        .help("On-balance volume.\n\
               OnBalVol starts at the first volume. It adds the volume where the close rises, and subtracts it where the close falls.")
        .example("onbalvol([20; 21; 19; 19], [500; 300; 100; 700])")
        .options(&[CLOSE.option, VOLUME.option])
        .run(|_, args| {
            Indicator::of(args, [CLOSE, VOLUME])?.named_in_tables(&["OnBalanceVolume"]).compute(["OnBalVol"], |[c, v]| volume::on_balance(c, v))
        }),
    Builtin::new("pvtrend")
        .forms(&[
            "pvt = pvtrend(close, volume)",
            "pvt = pvtrend([close volume])",
            "pvt = pvtrend(ts, 'CloseName', name, 'VolumeName', name)",
        ])
        .help("Price and volume trend.\nPVT starts at 0, and adds volume*(close - previous close)/previous close.")
        .example("pvtrend([20; 21; 19; 19], [500; 300; 100; 700])")
        .options(&[CLOSE.option, VOLUME.option])
        .run(|_, args| {
            Indicator::of(args, [CLOSE, VOLUME])?.named_in_tables(&["PriceVolumeTrend"]).compute(["PVT"], |[c, v]| volume::price_trend(c, v))
        }),
    Builtin::new("negvolidx")
        .forms(&[
            "nvi = negvolidx(close, volume, initial)",
            "nvi = negvolidx([close volume], initial)",
            "nvi = negvolidx(ts, initial, 'CloseName', name, 'VolumeName', name)",
        ])
        .help("Negative volume index.\n\
               NVI starts at initial (default 100), and is multiplied by close/previous close on the rows where the volume fell.")
        .example("negvolidx([20; 21; 19; 19], [500; 300; 100; 700])")
        .options(&[CLOSE.option, VOLUME.option, INITIAL_VALUE])
        .run(|_, args| volume_index(args, "NVI", &["NegativeVolume"], f64::lt)),
    Builtin::new("posvolidx")
        .forms(&[
            "pvi = posvolidx(close, volume, initial)",
            "pvi = posvolidx([close volume], initial)",
            "pvi = posvolidx(ts, initial, 'CloseName', name, 'VolumeName', name)",
        ])
        .help("Positive volume index.\n\
               PVI starts at initial (default 100), and is multiplied by close/previous close on the rows where the volume rose.")
        .example("posvolidx([20; 21; 19; 18], [500; 600; 100; 700], 1000)")
        .options(&[CLOSE.option, VOLUME.option, INITIAL_VALUE])
        .run(|_, args| volume_index(args, "PVI", &["PositiveVolume"], f64::gt)),
    Builtin::new("volroc")
        .forms(&["roc = volroc(volume, nperiods)", "roc = volroc(ts, nperiods, 'VolumeName', name)"])
        .help("Volume rate of change.\n\
               VolumeROC is the percent change of the volume from nperiods rows before (default 12); warm-up nperiods. Missing rows are counted, and give NaN.\n\
               Edition 2022 goes back nperiods - 1 rows, as any call with a table or 'NumPeriods' does.")
        .example("volroc([500 300 100 600], 2)")
        .options(&[VOLUME.option, NUM_PERIODS])
        .run(|interp, args| {
            let call = Indicator::of(args, [VOLUME])?.named_in_tables(&["VolumeChangeRate"]);
            rate_of_change(interp, args, call, "volroc", "VolumeROC")
        }),
    Builtin::new("mfi")
        .forms(&[
            "m = mfi(high, low, close, volume, nperiods)",
            "m = mfi([high low close volume], nperiods)",
            "m = mfi(ts, nperiods, 'HighName', name, ...)",
        ])
        .help("Money flow index, as in TA-Lib.\n\
               MFI = 100*up/(up + down), which sum typical price*volume over those of the last nperiods rows (default 14) where the typical price rose and fell; warm-up nperiods. It is 0 where both are.")
        .example("load ibm\nmfi(ibm('2008-09'), 10)")
        .options(&[HIGH.option, LOW.option, CLOSE.option, VOLUME.option])
        .run(|_, args| {
            let call = Indicator::of(args, [HIGH, LOW, CLOSE, VOLUME])?;
            let n = period(args, "nperiods", 14)?;
            call.compute(["MFI"], |[h, l, c, v]| volume::money_flow([h, l, c], v, n))
        }),
    Builtin::new("vwap")
        .forms(&[
            "p = vwap(high, low, close, volume)",
            "p = vwap([high low close volume])",
            "p = vwap(ts, 'HighName', name, ...)",
        ])
        .help("Volume-weighted average price.\n\
               VWAP = sum(typical price*volume)/sum(volume). In a series with several rows a day, the sums restart each day, or with each 'Session';\n\
               otherwise they run from the first row. It is NaN until something has traded, and outside the session.")
        .example("load ibm\nvwap(ibm('2008-09-15::2008-09-19'))")
        .options(&[HIGH.option, LOW.option, CLOSE.option, VOLUME.option])
        .options(&[SESSION, STAMPS])
        .run(|_, args| {
            let call = Indicator::of(args, [HIGH, LOW, CLOSE, VOLUME])?.with_sessions()?;
            call.compute(["VWAP"], |[h, l, c, v, session]| volume::vwap([h, l, c], v, session))
        }),
];

fn volume_index(
    args: &mut Args,
    name: &str,
    in_tables: &'static [&str; 1],
    follows: fn(&f64, &f64) -> bool,
) -> Result<Outputs> {
    let call = Indicator::of(args, [CLOSE, VOLUME])?.named_in_tables(in_tables);
    let initial = placed_or_named(args, "initial", (&call.options, INITIAL_VALUE.name), |args, name| {
        number(args, name, 100.0, "a finite number", |_| true)
    })?;
    call.compute([name], |[c, v]| volume::volume_index(c, v, initial, follows))
}
