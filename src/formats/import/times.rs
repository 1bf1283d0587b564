//! The times of a file's rows, and the frame that they make with its other columns.

use super::Reading;
use super::frame::{Data, Frame};
use super::labels::Labels;
use super::zones::{self, Stated};
use crate::base::{Result, words};
use crate::calendar::Timestamp;
use crate::formats::cell::date_shape::Length;

/// In the file's order.
pub struct Times {
    pub stamps: Vec<Timestamp>,
    pub stated: Stated,
    /// The period that each row stands for, where they may differ.
    pub lengths: Vec<Length>,
    /// The name of their column.
    pub header: String,
}

impl Times {
    pub fn new(stamps: Vec<Timestamp>, stated: Stated) -> Self {
        Self { stamps, stated, lengths: Vec::new(), header: String::new() }
    }

    /// `data` has an entry for each of `names`, which is `None` for the dates themselves.
    pub(super) fn into_frame(
        mut self,
        names: &[String],
        mut data: Vec<Option<Data>>,
        reading: &mut Reading,
    ) -> Result<Frame> {
        if !reading.options.keeps_shape && self.lengths.iter().any(|length| *length != self.lengths[0]) {
            self.keep_finest(&mut data, reading);
        }
        let stated = zones::heed_header(&mut self.stamps, self.stated, &self.header, reading)?;
        let clock = zones::settle(&mut self.stamps, stated, reading)?;
        let mut frame = Frame::new(self.stamps, names, data);
        frame.clock = clock;
        Ok(frame)
    }

    /// A year's figure would land on the date of its last quarter, and that on its last month's.
    fn keep_finest(&mut self, data: &mut [Option<Data>], reading: &mut Reading) {
        let asked = rows_of_symbols(data, &reading.options.symbols);
        let is_asked = |row: usize| asked.as_ref().is_none_or(|asked| asked[row]);
        let mut lengths: Vec<Length> =
            (0..self.lengths.len()).filter(|&row| is_asked(row)).map(|row| self.lengths[row]).collect();
        lengths.sort_unstable();
        let [finest, ..] = lengths[..] else { return };

        let longer = lengths.chunk_by(PartialEq::eq).skip(1);
        let counts: Vec<String> =
            longer.map(|run| format!("{} of {}s", words::count(run.len(), "row"), run[0].noun())).collect();
        if !counts.is_empty() {
            let message = format!(
                "the file mixes periods, and only its {}s are read, which leaves out {}; 'Reshape', false reads every row",
                finest.noun(),
                words::list(counts, "and")
            );
            reading.warn("fts:file:mixedPeriods", message);
        }

        let is_kept: Vec<bool> = self.lengths.iter().map(|&length| length == finest).collect();
        retain(&mut self.stamps, &is_kept);
        for column in data.iter_mut().flatten() {
            match column {
                Data::Numbers(values) => retain(values, &is_kept),
                Data::Labels(labels) => {
                    let mut kept = Labels::default();
                    retain(&mut labels.codes, &is_kept);
                    labels.codes.iter().for_each(|&code| kept.push(&labels.texts[code as usize]));
                    *labels = kept;
                }
                Data::Unread => {}
            }
        }
    }
}

fn retain<T>(items: &mut Vec<T>, is_kept: &[bool]) {
    let mut is_kept = is_kept.iter();
    items.retain(|_| is_kept.next() == Some(&true));
}

/// Which rows are those of `symbols`, where a column holds any of them.
fn rows_of_symbols(data: &[Option<Data>], symbols: &[String]) -> Option<Vec<bool>> {
    data.iter().find_map(|column| {
        let Some(Data::Labels(labels)) = column else { return None };
        let is_asked = |text: &String| symbols.iter().any(|symbol| symbol.eq_ignore_ascii_case(text));
        let asked: Vec<bool> = labels.texts.iter().map(is_asked).collect();
        asked.contains(&true).then(|| labels.codes.iter().map(|&code| asked[code as usize]).collect())
    })
}
