//! A grid of years by months or quarters, made into one column.

use super::Frame;
use crate::base::words::quoted;
use crate::base::{Result, limits, words};
use crate::calendar::Timestamp;
use crate::formats::import::Reading;
use crate::formats::import::headings::YearParts;
use crate::formats::import::labels::Labels;

impl Frame {
    /// Does nothing unless the dates are years and the columns are parts of one.
    pub(super) fn stack_periods(&mut self, reading: &mut Reading) -> Result<()> {
        let format = reading.report.date_format.to_lowercase();
        let is_fiscal = format.starts_with("fiscal");
        let are_periods = is_fiscal || (format.contains('y') && !format.contains('d'));
        let Some(&first) = self.stamps.first().filter(|_| are_periods) else {
            return Ok(());
        };
        let wall_clock = |stamp: Timestamp| self.clock.zone().map_or(stamp, |zone| zone.wall_clock(stamp));
        let last_month = wall_clock(first).civil().month;
        if reading.options.keeps_shape
            || self.stamps.iter().any(|&end| wall_clock(end).civil().month != last_month)
        {
            return Ok(());
        }
        let Some(parts) = YearParts::of(&self.names) else {
            return Ok(());
        };
        limits::room_for::<f64>(self.stamps.len(), parts.columns.len() * (2 + self.labels.len()))?;

        let leads = parts.months_before(last_month);
        let mut cells = Vec::new();
        for (row, &end) in self.stamps.iter().enumerate() {
            for (&(column, _), lead) in parts.columns.iter().zip(&leads) {
                let month = Timestamp::from_month_number(wall_clock(end).month_number() - lead);
                let day = month.ok_or_else(Timestamp::outside_calendar)?.last_day_of_month();
                let stamp = self.clock.zone().and_then(|zone| zone.instant(day)).unwrap_or(day);
                cells.push((stamp, row, self.columns[column][row]));
            }
        }
        // The first and the last year are seldom whole.
        let filled = cells.iter().filter(|(.., value)| !value.is_nan()).map(|(stamp, ..)| *stamp);
        if let Some((start, end)) = filled.clone().min().zip(filled.max()) {
            cells.retain(|(stamp, ..)| (start..=end).contains(stamp));
        }
        if parts.passes_new_year() && is_fiscal {
            // The columns say when the year ends.
            reading.warnings.retain(|warning| !warning.message().contains("is fiscal"));
        } else if parts.passes_new_year() {
            let message = "the months run past December, and each row's year is taken to be that of its last \
                month; 'Reshape', false reads the rows as they lie";
            reading.warn("fts:file:ambiguousDates", message);
        }
        self.note_other_columns(&parts, reading);

        self.stamps = cells.iter().map(|(stamp, ..)| *stamp).collect();
        (self.names, self.columns) = (vec!["Value".into()], vec![cells.iter().map(|(.., x)| *x).collect()]);
        for (_, labels) in &mut self.labels {
            *labels = labels.of_rows(cells.iter().map(|(_, row, _)| *row));
        }
        Ok(())
    }

    /// A column that tells the rows of one year apart becomes labels. The rest are totals and averages.
    fn note_other_columns(&mut self, parts: &YearParts, reading: &mut Reading) {
        let is_part = |column: usize| parts.columns.iter().any(|&(own, _)| own == column);
        let mut others = Vec::new();
        for (column, name) in self.names.iter().enumerate().filter(|(column, _)| !is_part(*column)) {
            let recurring = Labels::of_numbers(&self.columns[column], self.stamps.len() / 2);
            match recurring.filter(|_| column < parts.columns[0].0) {
                Some(labels) => self.labels.push((name.clone(), labels)),
                None => others.push(name.clone()),
            }
        }
        if !others.is_empty() {
            let names = words::list(others.iter().map(|name| quoted(name)), "and");
            let verb = if others.len() == 1 { "is" } else { "are" };
            let message = format!(
                "the parts of each year are read as rows, and {names} {verb} left out; \
                 'Reshape', false reads the years as they lie"
            );
            reading.warn("fts:file:columnLeftOut", message);
        }
        reading.report.skipped_columns.append(&mut others);
    }
}
