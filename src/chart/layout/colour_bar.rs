//! The key to the colours, on the right of a panel.

use super::Draft;
use crate::chart::device::{Font, Label, Paragraph};
use crate::chart::ticks::{self, Tick};
use crate::chart::{Align, Dimension, Rect};

pub struct ColourBar {
    pub frame: Rect,
    pub ticks: Vec<Tick>,
}

impl Draft<'_, '_> {
    /// The gap before the bar, its width, and the gap before its numbers.
    fn bar_lengths(&self) -> [f64; 3] {
        if self.device.is_grid { [1.0, 2.0, 1.0] } else { [10.0, 14.0, 7.0] }
    }

    fn bar_ticks(&self) -> Vec<Tick> {
        let (scale, axis) = (self.panel.scale(Dimension::Colour), &self.panel.axes.colours);
        self.with_upright_ruler(|ruler| ticks::choose(scale, axis, ruler))
    }

    fn bar_label(&self) -> Paragraph {
        self.device.paragraph(&self.panel.axes.colours.label, Font::LABEL, self.frame.height())
    }

    /// All that it takes from the panel's width.
    pub(super) fn colour_bar_width(&self) -> f64 {
        if !self.panel.axes.has_colour_bar {
            return 0.0;
        }
        let device = self.device;
        let widest = self.bar_ticks().iter().map(|tick| device.small_width(&tick.label)).fold(0.0, f64::max);
        let label = if device.is_grid { 0.0 } else { self.bar_label().height_with(2.0 * device.padding) };
        self.bar_lengths().iter().sum::<f64>() + widest + label
    }

    pub(super) fn colour_bar(&self, labels: &mut Vec<Label>) -> Option<ColourBar> {
        let (device, [gap, width, tick_room]) = (self.device, self.bar_lengths());
        let left = device.snap(self.outer.right - self.colour_bar_width() + gap);
        let frame = Rect { left, right: left + width, ..self.frame };
        let ticks = (self.panel.axes.has_colour_bar && left >= self.frame.right).then(|| self.bar_ticks())?;

        for tick in &ticks {
            let at = (frame.right + tick_room, frame.bottom - tick.label_at - device.small_height() / 2.0);
            labels.push(Label::small(tick.label.clone(), at, Align::Start, self.panel.axes.colours.colour));
        }
        let label = self.bar_label();
        let at = (self.outer.right - label.height(), frame.top.midpoint(frame.bottom));
        labels.extend(label.labels(at, Align::Middle, true).filter(|_| !device.is_grid));
        Some(ColourBar { frame, ticks })
    }
}
