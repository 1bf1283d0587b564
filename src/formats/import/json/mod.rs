//! Finds the table in JSON, and makes a grid of it.
//!
//! `Search` walks the `Document` from its leaves up. Each list or object gives the tables in it, and
//! those that belong together are put together at the first node that holds them all.

mod columns;
mod cubes;
mod dating;
mod document;
mod headers;
mod names;
mod search;
mod siblings;
mod table;

use std::borrow::Cow;

use self::document::{Document, Node};
use self::search::Search;
use self::table::{Evidence, Role, Table};
use super::grid::Grid;
use super::{Choice, Reading};
use crate::base::words::{self, quoted};
use crate::base::{Error, Result, interrupt, limits};

pub fn is_json(text: &str) -> bool {
    let text = text.trim_start_matches(document::is_blank);
    let rest = text.strip_prefix(['[', '{']).map(str::trim_start);
    rest.is_some_and(|rest| {
        rest.starts_with(['{', '[', '"', ']', '}']) || rest.starts_with("//") || rest.starts_with("/*")
    }) || text.starts_with("{'")
        || text.starts_with("[null")
}

/// `wanted` is the table that was asked for. The grid's first line has the names, and each further one a row.
pub(super) fn grid(text: &str, wanted: Option<&Choice>, reading: &mut Reading) -> Result<Grid> {
    let document = Document::parse(text, reading.name)?;
    let table = choose(&document, wanted, reading)?;
    if reading.report.table.is_empty() {
        reading.report.table = table.name();
    }
    tell_misfits(&table, &document, reading)?;

    let starts = table.date.map_or(&table.columns[0], |(date, _)| &table.columns[date]);
    reading.true_lines = document.lines_of(&starts.cells).into();
    // A key that only numbers the rows is no column.
    let date = table.date.map(|(date, _)| date);
    let is_kept = |&at: &usize| {
        let column = &table.columns[at];
        column.role != Role::Key
            || Some(at) == date
            || !column.cells.iter().all(|&key| document.is_integer(key))
    };
    let kept: Vec<usize> = (0..table.columns.len()).filter(is_kept).collect();

    // The symbol that was asked for may be the key that the table stands under.
    let has_symbols = table.columns.iter().any(|column| column.role == Role::Symbol);
    let is_asked = |step: &&String| reading.options.symbols.iter().any(|own| own.eq_ignore_ascii_case(step));
    let symbol = table.place.iter().find(is_asked).filter(|_| !has_symbols).map(String::as_str);

    let mut names = names::of(&table, reading.options.date_column.is_none());
    if (has_symbols || symbol.is_some()) && names.iter().all(String::is_empty) {
        names = names::by_behaviour(&table, &document);
    }

    let mut grid = Grid::new(None);
    if names.iter().any(|name| !name.is_empty()) {
        grid.push_row(1, kept.iter().map(|&at| names[at].as_str()).chain(symbol.map(|_| "Symbol")))?;
    }
    for row in 0..table.rows {
        interrupt::check()?;
        let cells = kept.iter().map(|&at| document.cell(table.columns[at].cells[row]));
        grid.push_row(row + 2, cells.chain(symbol.map(Cow::from)))?;
    }
    Ok(grid)
}

fn tell_misfits(table: &Table, document: &Document, reading: &mut Reading) -> Result<()> {
    for (name, count) in table.misfits.iter().take(5) {
        let misfit = format!(
            "{} has {} for {}",
            quoted(name),
            words::count(*count, "value"),
            words::count(table.rows, "date")
        );
        if !table.has_numbers(document) {
            return Err(Error::new("fts:file:rowLength", misfit).within(reading.name));
        }
        reading.warn("fts:file:columnLeftOut", format!("{misfit}, and is left out"));
    }
    Ok(())
}

/// The first table, unless that is slight and another is not.
fn choose(document: &Document, wanted: Option<&Choice>, reading: &mut Reading) -> Result<Table> {
    let search = Search::new(document, reading.options);
    let mut tables = candidates(search).map_err(|error| error.within(reading.name))?;
    if tables.is_empty() {
        return Err(no_table(document).within(format_args!("{}:1", reading.name)));
    }
    let names_of = |tables: &[Table]| tables.iter().map(Table::name).collect::<Vec<_>>();
    let names = names_of(&tables);

    let Some(wanted) = wanted else {
        if let [first, others @ ..] = &names[..]
            && !others.is_empty()
        {
            let shown = |(at, name): (usize, &String)| match names.iter().take(at + 1).any(|own| own == name)
            {
                true => (at + 2).to_string(),
                false => format!("'{name}'"),
            };
            let others = words::list(others.iter().enumerate().take(100).map(shown), "or");
            reading.warn(
                "fts:file:severalTables",
                format!("only the table '{first}' is read; 'Table' can pick {others}"),
            );
        }
        return Ok(tables.swap_remove(0));
    };
    match wanted.find_path(&names, '.', "table") {
        Ok(at) => Ok(tables.swap_remove(at)),
        Err(error) => {
            // It may be one of several that were put side by side.
            let mut apart = candidates(Search { joins_siblings: false, ..search })?;
            let at = wanted
                .find_path(&names_of(&apart), '.', "table")
                .ok()
                .filter(|_| matches!(wanted, Choice::Name(_)));
            at.map(|at| apart.swap_remove(at)).ok_or_else(|| error.within(reading.name))
        }
    }
}

/// Best first.
fn candidates(search: Search) -> Result<Vec<Table>> {
    let is_series = |table: &Table| table.date.is_some() && table.has_numbers(search.document);
    let top = search.document.top();
    let (mut found, others): (Vec<_>, Vec<_>) = search.tables(top, 0)?.into_iter().partition(is_series);
    if found.is_empty() {
        found = Search { takes_any_keys: true, ..search }.tables(top, 0)?;
        found.retain(is_series);
    }
    if found.is_empty() {
        found.extend(search.lone_quote(top)?.filter(is_series));
    }
    if found.is_empty() {
        // The reader of grids knows more kinds of dates, and says what is wrong where it finds none.
        let is_table = |table: &Table| table.columns.len() > 1 || table.date.is_some();
        found.extend(
            others.into_iter().filter(is_table).max_by_key(|table| (table.date.is_some(), table.rows)),
        );
    }
    found.sort_by_cached_key(|table| {
        let is_weak = table.date.is_none_or(|(_, evidence)| evidence == Evidence::Weak);
        (table.is_slight(search.document), is_weak, table.start)
    });
    // One or two rows whose dates are a guess are only notes.
    let is_table =
        |table: &Table| !table.is_slight(search.document) || matches!(table.date, Some((_, Evidence::Firm)));
    found.truncate(found.iter().filter(|table| is_table(table)).count().max(1));
    Ok(found)
}

fn no_table(document: &Document) -> Error {
    if document.depth > limits::NESTING {
        return limits::too_deep("the JSON is");
    }
    let start = document.source(Node::ALL).split_whitespace().take(20).collect::<Vec<_>>().join(" ");
    Error::new("fts:file:notTable", format!("found no table in the JSON, which starts {}", quoted(&start)))
}
