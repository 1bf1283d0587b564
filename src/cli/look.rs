//! `fts prices.csv`: a first look at a data file.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use crate::base::{Result, Source, names};
use crate::eval::{Interpreter, read_source};
use crate::formats::{data_files, import, samples};
use crate::series::Series;
use crate::syntax;
use crate::value::Value;

/// What `summary` shows is too wide for 80 columns.
const SUMMARY: &str = "disp(array2table([sum(isnan(SERIES)); nanmin(SERIES); nanmedian(SERIES); nanmax(SERIES)]', \
    'VariableNames', {'Missing', 'Min', 'Median', 'Max'}, 'RowNames', fieldnames(SERIES, 1)))";

/// Whether the file is to be looked at rather than run.
pub fn is_data(path: &Path) -> bool {
    let name = path.to_string_lossy();
    let is_there = path.exists() || samples::file(&name).is_some();
    is_there && (has_extension(path, "mat") || data_files::is_data(&name)) && !is_script_in_text(path)
}

/// A script may be called `.txt`. Columns of words and numbers can parse as code too, but set and call nothing.
fn is_script_in_text(path: &Path) -> bool {
    const LONGEST_SCRIPT: u64 = 1 << 20;
    if !has_extension(path, "txt") || path.metadata().is_ok_and(|facts| facts.len() > LONGEST_SCRIPT) {
        return false;
    }
    let is_code = |source: Source| {
        let count = |is_kind: fn(&char) -> bool| source.text.chars().filter(is_kind).count();
        let is_like_code = source.text.contains(['=', '('])
            || count(char::is_ascii_digit) < count(char::is_ascii_alphabetic);
        is_like_code && syntax::parse(&Arc::new(source), &Rc::default()).is_ok()
    };
    read_source(path).is_ok_and(is_code)
        && import::read_file(path, "", &import::Options::default(), &mut Vec::new()).is_err()
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(wanted))
}

/// Reads the files, and shows what they hold. Several make a panel. It all runs as code, so that a
/// message shows the call to which an option can be added. Gives the series' variable, if there is one.
pub fn at(interp: &mut Interpreter, files: &[String]) -> Result<Option<String>> {
    let quoted =
        Vec::from_iter(files.iter().map(|file| format!("'{}'", file.replace('\'', "''")))).join(", ");
    let code = match files {
        [only] if has_extension(Path::new(only), "mat") => format!("load({quoted}); whos"),
        [only] => format!("{} = readfts({quoted});", variable_for(interp, only)),
        _ => format!("P = panel({quoted});"),
    };
    run(interp, &code)?;

    let mut all_series = interp.variables().into_iter().filter_map(|(name, value)| match value {
        Value::Series(series) => Some((name, series)),
        _ => None,
    });
    let (Some((name, series)), None) = (all_series.next(), all_series.next()) else {
        return Ok(None);
    };
    if series.rows() > 0 && series.names().len() > 0 {
        run(interp, &SUMMARY.replace("SERIES", &name))?;
    }
    run(interp, &format!("ftsinfo({name})"))?;
    if interp.host.screen().is_some() && series.rows() > 0 {
        run(interp, &format!("{}({name});", if has_bars(&series) { "pricechart" } else { "plot" }))?;
    }
    Ok(Some(name))
}

fn run(interp: &mut Interpreter, code: &str) -> Result<()> {
    interp.run(Source::new("<fts>", code), None, &[])
}

/// The file's name, where that is short to type and hides no function.
fn variable_for(interp: &Interpreter, file: &str) -> String {
    const LONGEST: usize = 12;
    let name = names::valid_name(data_files::stem(file), "x", |name, _| name.push('_'));
    let is_fit = name == data_files::stem(file) && name.len() <= LONGEST;
    if is_fit && !interp.function_names().contains(&name) { name } else { "ts".into() }
}

fn has_bars(series: &Series) -> bool {
    ["Open", "High", "Low", "Close"].iter().all(|name| series.column_in_any_case(name).is_some())
}
