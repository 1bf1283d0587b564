//! Arranges a legend: in lines above the plot area, or in a box inside it.

use super::device::{Device, Label};
use super::{Align, Colour, Corner, Plot, Rect, text};

/// The most lines above a plot area.
const MOST_LINES: usize = 3;

/// A plot's name after a sample of it, or a remark.
#[derive(Clone)]
pub struct Entry<'a> {
    pub plot: Option<&'a Plot>,
    pub text: String,
    pub colour: Option<Colour>,
}

#[derive(Default)]
pub struct Legend<'a> {
    /// Each sample's left end, at the middle of its line.
    pub keys: Vec<(&'a Plot, (f64, f64))>,
    pub labels: Vec<Label>,
    /// Where the legend lies over the plot area.
    pub frame: Option<Rect>,
}

impl<'a> Entry<'a> {
    pub fn of_plot((plot, name): (&'a Plot, String)) -> Self {
        Self { plot: Some(plot), text: text::clean(&name), colour: None }
    }

    pub fn remark(text: String) -> Self {
        Self { plot: None, text, colour: Some(Colour::GREY) }
    }

    fn indent(&self, device: &Device) -> f64 {
        if self.plot.is_some() { device.key_width } else { 0.0 }
    }

    fn width(&self, device: &Device) -> f64 {
        self.indent(device) + device.small_width(&self.text)
    }

    fn fitted(self, room: f64, device: &Device) -> Self {
        Self {
            text: text::fit(&self.text, room - self.indent(device), |text| device.small_width(text)),
            ..self
        }
    }
}

fn more(count: usize) -> Entry<'static> {
    Entry::remark(format!("+{count} more"))
}

/// Breaks the entries into lines no wider than `room`, and counts those for which there is none.
pub fn lines<'a>(entries: Vec<Entry<'a>>, room: f64, device: &Device) -> Vec<Vec<Entry<'a>>> {
    let used = |line: &[Entry]| line.iter().map(|entry| entry.width(device) + device.word_gap).sum::<f64>();
    let mut lines: Vec<Vec<Entry>> = Vec::new();
    for entry in entries.into_iter().map(|entry| entry.fitted(room, device)) {
        match lines.last_mut() {
            Some(line) if used(line) + entry.width(device) <= room => line.push(entry),
            _ => lines.push(vec![entry]),
        }
    }
    if lines.len() > MOST_LINES {
        let mut left_out: usize = lines.drain(MOST_LINES..).map(|line| line.len()).sum();
        let last = &mut lines[MOST_LINES - 1];
        while used(last) + more(left_out).width(device) > room && last.pop().is_some() {
            left_out += 1;
        }
        last.push(more(left_out).fitted(room, device));
    }
    lines
}

impl<'a> Legend<'a> {
    pub fn add_lines(&mut self, lines: Vec<Vec<Entry<'a>>>, (left, top): (f64, f64), device: &Device) {
        let height = device.small_height();
        for (i, line) in lines.into_iter().enumerate() {
            let (mut x, y) = (left, top + i as f64 * height);
            for entry in line {
                let (indent, width) = (entry.indent(device), entry.width(device));
                self.keys.extend(entry.plot.map(|plot| (plot, (x, y + height / 2.0))));
                self.labels.push(Label::small(entry.text, (x + indent, y), Align::Start, entry.colour));
                x += width + device.word_gap;
            }
        }
    }

    pub fn add_box(&mut self, mut entries: Vec<Entry<'a>>, corner: Corner, area: Rect, device: &Device) {
        let inset = 2.0 * device.padding;
        let most = (((area.height() - 3.0 * inset) / device.small_height()) as usize).max(1);
        if entries.len() > most {
            let left_out = entries.drain(most - 1..).len();
            entries.push(more(left_out));
        }
        let room = area.width() - 4.0 * inset;
        let lines: Vec<Vec<Entry>> =
            entries.into_iter().map(|entry| vec![entry.fitted(room, device)]).collect();
        let Some(widest) = lines.iter().map(|line| line[0].width(device)).max_by(f64::total_cmp) else {
            return;
        };
        let (width, height) = (widest + 2.0 * inset, lines.len() as f64 * device.small_height() + inset);
        let left = area.left + inset + corner.0 * (area.width() - 2.0 * inset - width);
        let top = area.top + inset + corner.1 * (area.height() - 2.0 * inset - height);
        self.frame = Some(Rect { left, top, right: left + width, bottom: top + height });
        self.add_lines(lines, (left + inset, top + inset / 2.0), device);
    }
}
