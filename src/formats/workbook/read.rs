//! The cells of a workbook's sheets.

use calamine::{Data, Dimensions, Range, Reader, SheetType, SheetVisible, Sheets, WorkbookProperties};

use super::block::Block;
use super::formulas::Formulas;
use super::opening::{self, AnySheets, damaged, fault};
use super::package::Package;
use super::{AUTHOR, Cell, FREQUENCY, Placed, Sheet, ods_spans};
use crate::base::{Result, Warnings, interrupt, limits};
use crate::calendar::{Timestamp, TwoDigitYears};
use crate::formats::cell::date_text::{DateText, FieldOrder};
use crate::formats::guard;
use crate::series::Frequency;

pub struct Workbook<'a> {
    sheets: AnySheets<'a>,
    bytes: &'a [u8],
    name: &'a str,
}

fn guarded<T>(name: &str, decode: impl FnOnce() -> Result<T>) -> Result<T> {
    let decoded = guard::against_panic(decode);
    // The decoder takes a read that Ctrl-C has stopped for damage.
    interrupt::check()?;
    decoded
        .unwrap_or_else(|| Err(damaged("its data contradicts its own headers")))
        .map_err(|error| error.within(name))
}

impl<'a> Workbook<'a> {
    /// `name` is what messages call the file.
    pub fn open(bytes: &'a [u8], name: &'a str) -> Result<Self> {
        Ok(Self { sheets: guarded(name, || opening::open(bytes))?, bytes, name })
    }

    /// Whether its serial numbers count the days from 1904, and not from 1900.
    pub fn counts_from_1904(&self) -> bool {
        match &self.sheets {
            Sheets::Xls(workbook) => workbook.has_1904_epoch(),
            Sheets::Xlsx(workbook) => workbook.has_1904_epoch(),
            Sheets::Xlsb(workbook) => workbook.has_1904_epoch(),
            Sheets::Ods(_) => part_matches(self.bytes, "content.xml", "null-date", &["1904-01-01"]),
        }
    }

    pub fn format(&self) -> &'static str {
        match self.sheets {
            Sheets::Xls(_) => "xls",
            Sheets::Xlsx(_) => "xlsx",
            Sheets::Xlsb(_) => "xlsb",
            Sheets::Ods(_) => "ods",
        }
    }

    pub fn sheet_names(&self) -> Vec<String> {
        self.sheets.sheet_names()
    }

    /// The sheet and the cells that a name defined in the workbook stands for.
    pub fn named_range(&self, name: &str) -> Option<(String, Block)> {
        let (_, formula) =
            self.sheets.defined_names().iter().find(|(own, _)| own.eq_ignore_ascii_case(name))?;
        let (sheet, cells) = formula.rsplit_once('!')?;
        Some((sheet.trim_matches('\'').replace("''", "'"), Block::parse(cells)?))
    }

    /// The places of the sheets of cells that a user sees.
    pub fn visible_sheets(&self) -> Vec<usize> {
        let sheets = self.sheets.sheets_metadata().iter().enumerate();
        let shown = sheets
            .filter(|(_, sheet)| sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet);
        shown.map(|(at, _)| at).collect()
    }

    /// The cells as they are stored.
    pub fn sheet(&mut self, at: usize) -> Result<Sheet> {
        guarded(self.name, || self.decode_sheet(at)).map(|(sheet, _)| sheet)
    }

    /// The cells as data, where a formula that was never calculated is missing, with a warning.
    pub fn values(&mut self, at: usize, warnings: &mut Warnings) -> Result<Sheet> {
        let (mut sheet, formulas) = guarded(self.name, || self.decode_sheet(at))?;
        let awaits_calculation = !formulas.zero.is_empty()
            && part_matches(self.bytes, "xl/workbook.xml", "fullCalcOnLoad", &["=\"1\"", "=\"true\""]);
        let doubts = formulas.blank_uncalculated(&mut sheet.cells, awaits_calculation);
        let place = format!("{}, sheet '{}'", self.name, sheet.name);
        warnings.extend(doubts.into_iter().map(|doubt| doubt.within(&place)));
        Ok(sheet)
    }

    /// The blocks of cells that are shown as one.
    pub fn merged_blocks(&mut self, at: usize) -> Result<Vec<Block>> {
        if let Sheets::Ods(_) = self.sheets {
            return guarded(self.name, || ods_spans::merged_blocks(self.bytes, at));
        }
        let merged = guarded(self.name, || match &mut self.sheets {
            Sheets::Xls(workbook) => workbook.merge_cells_by_sheet_id(at).map_err(fault),
            Sheets::Xlsx(workbook) => workbook.merge_cells_by_sheet_id(at).map_err(fault),
            Sheets::Xlsb(workbook) => workbook.merge_cells_by_sheet_id(at).map_err(fault),
            Sheets::Ods(_) => Ok(Vec::new()),
        })?;
        let block = |Dimensions { start, end }| Block {
            rows: start.0 as usize..=end.0 as usize,
            columns: start.1 as usize..=end.1 as usize,
        };
        Ok(merged.into_iter().map(block).collect())
    }

    fn decode_sheet(&mut self, at: usize) -> Result<(Sheet, Formulas)> {
        let name = self.sheet_names().swap_remove(at);
        let (mut cells, mut formulas) = (Vec::new(), Formulas::default());
        let mut add = |(row, column): (u32, u32), data: Data| {
            if cells.len() == cells.capacity() {
                limits::room_for::<Placed>(cells.len(), 1)?;
            }
            if column as usize >= super::MAX_COLUMNS {
                return Err(damaged("a cell lies outside the sheet"));
            }
            cells.extend(cell(data).map(|cell| Placed { row: row as usize, column: column as usize, cell }));
            interrupt::check()
        };
        // Cell by cell where that can be, since one stray cell far away would make a range enormous.
        match &mut self.sheets {
            Sheets::Xlsx(workbook) => {
                let mut reader = workbook.worksheet_cells_reader(&name).map_err(fault)?;
                while let Some(next) = reader.next_cell_with_formula_metadata().map_err(fault)? {
                    let data = next.value.into();
                    if next.formula.is_some() {
                        note_formula(&mut formulas, next.pos, &data);
                    }
                    add(next.pos, data)?;
                }
            }
            Sheets::Xlsb(workbook) => {
                let mut reader = workbook.worksheet_cells_reader(&name).map_err(fault)?;
                while let Some(next) = reader.next_cell().map_err(fault)? {
                    add(next.get_position(), next.get_value().clone().into())?;
                }
            }
            other => {
                let range = other.worksheet_range(&name).map_err(fault)?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, data) in range.used_cells() {
                    add((top + row as u32, left + column as u32), data.clone())?;
                }
                formulas = formulas_in(&range, &other.worksheet_formula(&name).unwrap_or_default());
            }
        }
        cells.sort_by_key(|placed| (placed.row, placed.column));
        Ok((Sheet { name, cells }, formulas))
    }

    /// Whether we wrote it, and nothing has saved it since.
    pub fn is_our_own(&mut self) -> bool {
        self.own_properties().is_some()
    }

    fn own_properties(&mut self) -> Option<WorkbookProperties> {
        let properties = guard::against_panic(|| self.sheets.workbook_properties())?.ok()?;
        (properties.last_modified_by.as_deref() == Some(AUTHOR) && properties.modified == properties.created)
            .then_some(properties)
    }

    /// The description and frequency that `writefts` stored.
    pub fn stored_details(&mut self) -> Option<(String, Frequency)> {
        let properties = self.own_properties()?;
        let freq = Frequency::from_name(properties.custom_properties.get(FREQUENCY)?)?;
        Some((properties.title.unwrap_or_default(), freq))
    }
}

/// Whether, in a part of a zipped workbook, one of `values` follows `word` in the same tag.
fn part_matches(bytes: &[u8], part: &str, word: &str, values: &[&str]) -> bool {
    let text = Package::open(bytes).and_then(|mut package| package.text(part)).unwrap_or_default();
    let rest_of_tag = text.split_once(word).and_then(|(_, rest)| rest.split('>').next());
    rest_of_tag.is_some_and(|rest| values.iter().any(|value| rest.contains(value)))
}

fn note_formula(formulas: &mut Formulas, (row, column): (u32, u32), result: &Data) {
    let place = (row as usize, column as usize);
    match result {
        Data::Empty => formulas.empty.push(place),
        Data::Int(0) | Data::Float(0.0) => formulas.zero.push(place),
        Data::DateTime(moment) if moment.as_f64() == 0.0 => formulas.zero.push(place),
        _ => formulas.has_others = true,
    }
}

/// In xls and ods, no result looks like the result `""`, so only a sheet with no other result is suspect.
fn formulas_in(results: &Range<Data>, texts: &Range<String>) -> Formulas {
    let (mut formulas, (top, left)) = (Formulas::default(), texts.start().unwrap_or_default());
    for (row, column, _) in texts.used_cells() {
        let place = (top + row as u32, left + column as u32);
        let result = results.get_value(place).filter(|result| **result != "");
        note_formula(&mut formulas, place, result.unwrap_or(&Data::Empty));
    }
    if formulas.has_others { Formulas::default() } else { formulas }
}

fn cell(data: Data) -> Option<Cell> {
    Some(match data {
        Data::Empty => return None,
        Data::Int(n) => Cell::Number(n as f64),
        Data::Float(x) => Cell::Number(x),
        Data::Bool(truth) => Cell::Bool(truth),
        Data::String(text) => Cell::Text(text),
        Data::DateTimeIso(text) => iso_moment(&text).map_or(Cell::Text(text), Cell::Date),
        Data::DurationIso(text) => iso_days(&text).map_or(Cell::Text(text), Cell::Time),
        Data::Error(error) => Cell::Error(error.to_string()),
        Data::DateTime(moment) => match moment.as_f64() {
            days if moment.is_duration() || (0.0..1.0).contains(&days) => Cell::Time(days),
            days => {
                // The workbook may count its days from 1904, which only the reader knows.
                let day = |(year, month, day, hour, ..): (u16, u8, u8, u8, u8, u8, u16)| {
                    let start = Timestamp::from_ymd(year.into(), month.into(), day.into())?;
                    let millis = (days.fract() * 86_400_000.0).round() as i64;
                    let has_rolled_over = hour == 0 && days.fract() > 0.5;
                    start.add_micros(if has_rolled_over { 0 } else { millis * 1000 })
                };
                let stamp = (1.0..2_958_466.0).contains(&days).then(|| day(moment.to_ymd_hms_milli()));
                stamp.flatten().map_or(Cell::Number(days), Cell::Date)
            }
        },
    })
}

fn iso_moment(text: &str) -> Option<Timestamp> {
    DateText::new(text)?.resolve(FieldOrder::Unknown, TwoDigitYears::until_next_year())
}

/// The days in `PT09H30M00S`, which is how ods stores a time of day.
fn iso_days(text: &str) -> Option<f64> {
    let (days, clock) = text.strip_prefix('P')?.split_once('T')?;
    let mut seconds =
        if days.is_empty() { 0.0 } else { days.strip_suffix('D')?.parse::<f64>().ok()? * 86_400.0 };
    let mut rest = clock;
    for (unit, size) in [('H', 3600.0), ('M', 60.0), ('S', 1.0)] {
        if let Some((count, after)) = rest.split_once(unit) {
            seconds += count.parse::<f64>().ok()? * size;
            rest = after;
        }
    }
    rest.is_empty().then_some(seconds / 86_400.0)
}
