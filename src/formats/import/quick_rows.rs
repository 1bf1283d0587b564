//! The inner loop of the short cut: whole lines of bytes to timestamps and numbers. A cell that is
//! not of the plainest form goes to the general readers, so both ways give the same values.

use super::Options;
use super::column_roles::Role;
use super::grid::tidy;
use super::labels::Labels;
use super::plan::Plan;
use super::quick_cells::{Cutter, LastMoment};
use super::time_column::Clock;
use super::zone_marks::ZoneMarks;
use crate::calendar::Timestamp;
use crate::formats::cell::date_style::DateStyle;
use crate::formats::cell::number::Decimal;
use crate::formats::cell::time_text::zone_mark;

/// The parts of the columns that one run of lines fills.
pub struct Piece<'a> {
    pub micros: &'a mut [i64],
    pub numbers: Vec<&'a mut [f64]>,
}

/// What a run of lines holds beside its times and numbers.
pub struct Rest {
    pub rows: usize,
    pub labels: Vec<Labels>,
    pub marks: ZoneMarks,
}

/// What to do with one cell of a line.
#[derive(Clone, Copy)]
enum Step {
    Date,
    Time(Clock),
    /// With its place among the columns of its kind.
    Number(usize, Decimal),
    Label(usize),
    Ignore,
    /// After a delimiter that ends every line.
    Empty,
}

pub struct RowReader<'a> {
    steps: Vec<Step>,
    label_columns: usize,
    delimiter: u8,
    style: DateStyle,
    has_marks_in_dates: bool,
    options: &'a Options,
}

impl<'a> RowReader<'a> {
    /// For lines of `width` cells.
    pub fn new(plan: &Plan, width: usize, delimiter: u8, options: &'a Options) -> Option<Self> {
        let (mut numbers, mut labels) = (0.., 0..);
        let step = |column: usize| {
            Some(match (plan.roles.get(column), plan.timeline.clock) {
                _ if column == plan.timeline.date => Step::Date,
                (_, Some((own, clock))) if own == column => Step::Time(clock),
                (Some(&Role::Numbers(decimal)), _) => Step::Number(numbers.next()?, decimal),
                (Some(Role::Labels), _) => Step::Label(labels.next()?),
                (Some(_), _) => Step::Ignore,
                (None, _) => Step::Empty,
            })
        };
        let steps = (0..width).map(step).collect::<Option<_>>()?;
        let is_usual = width >= plan.roles.len() && b",;\t|".contains(&delimiter);
        is_usual.then(|| Self {
            steps,
            label_columns: labels.start,
            delimiter,
            style: plan.timeline.style.clone(),
            has_marks_in_dates: plan.timeline.clock.is_none()
                && (plan.timeline.has_clocks_in_dates || options.time_zone.is_some()),
            options,
        })
    }

    /// Reads lines that each end in `\n`.
    pub fn read(&self, bytes: &[u8], mut piece: Piece) -> Option<Rest> {
        // A mark can only change in a cell that is read in full.
        let mut marks = ZoneMarks::default();
        let mut labels = vec![Labels::default(); self.label_columns];
        let (mut dates, mut times) = (LastMoment::default(), LastMoment::default());
        let (cutter, mut at, mut row) = (Cutter(self.delimiter), 0, 0);
        while at < bytes.len() {
            if !bytes[at].is_ascii_digit()
                && let Some(next) = self.blank_line(bytes, at)
            {
                at = next;
                continue;
            }
            let mut micros = 0;
            for (column, step) in self.steps.iter().enumerate() {
                if column > 0 {
                    (*bytes.get(at)? == self.delimiter).then_some(())?;
                    at += 1;
                }
                match *step {
                    Step::Number(place, decimal) => {
                        *piece.numbers[place].get_mut(row)? = self.number(bytes, &mut at, decimal)?
                    }
                    Step::Date => {
                        micros += dates.read(cutter, bytes, &mut at, |text| {
                            if self.has_marks_in_dates {
                                marks.note_date(row, tidy(text));
                            }
                            self.style.read(tidy(text)).map(Timestamp::micros)
                        })?
                    }
                    Step::Time(clock) => {
                        micros += times.read(cutter, bytes, &mut at, |text| {
                            if clock == Clock::Text {
                                marks.note(row, zone_mark(tidy(text)));
                            }
                            clock.read(tidy(text))
                        })?
                    }
                    Step::Label(place) => labels[place].push(self.cell(bytes, &mut at)?),
                    Step::Ignore => _ = self.cell(bytes, &mut at)?,
                    Step::Empty => self.cell(bytes, &mut at)?.is_empty().then_some(())?,
                }
            }
            at += usize::from(*bytes.get(at)? == b'\r');
            (*bytes.get(at)? == b'\n').then_some(())?;
            *piece.micros.get_mut(row)? = Timestamp::from_micros(micros)?.micros();
            (at, row) = (at + 1, row + 1);
        }
        Some(Rest { rows: row, labels, marks })
    }

    /// The start of the next line, if this one holds nothing but delimiters and spaces.
    fn blank_line(&self, bytes: &[u8], at: usize) -> Option<usize> {
        let end = at
            + bytes[at..].iter().position(|&byte| byte != self.delimiter && byte != b' ' && byte != b'\r')?;
        (bytes[end] == b'\n').then_some(end + 1)
    }

    fn cell<'b>(&self, bytes: &'b [u8], at: &mut usize) -> Option<&'b str> {
        Cutter(self.delimiter).cell(bytes, at).map(tidy)
    }

    #[inline(always)]
    fn number(&self, bytes: &[u8], at: &mut usize, decimal: Decimal) -> Option<f64> {
        let plain = Cutter(self.delimiter).number(bytes, at, decimal.mark() as u8);
        plain.or_else(|| self.options.number(self.cell(bytes, at)?, decimal))
    }
}
