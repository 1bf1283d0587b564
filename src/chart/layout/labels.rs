//! Places the words around a plot area, and the notes inside it.

use super::{Draft, Placed, SIDES};
use crate::chart::device::{Font, Label, Paragraph};
use crate::chart::shapes::Shape;
use crate::chart::{Align, Dimension, Side};

impl Draft<'_, '_> {
    /// Centred over the plot area, as far as the cell allows.
    pub(super) fn centre_for(&self, paragraph: &Paragraph) -> f64 {
        let half = paragraph.width / 2.0;
        self.frame.left.midpoint(self.frame.right).min(self.outer.right - half).max(self.outer.left + half)
    }

    pub(super) fn ruler_labels(&self, placed: &Placed) -> Vec<Label> {
        let (device, axes, frame) = (self.device, self.panel.axes, self.frame);
        let mut labels = Vec::new();
        let are_turned = self.turned_names_height().is_some();
        for tick in &placed.x_ticks {
            let at = (placed.area.left + tick.label_at, frame.bottom + device.tick_room.1);
            let label = Label::small(tick.label.clone(), at, Align::Middle, axes.x.colour);
            let turned_at = (at.0 - device.small_height() / 2.0, at.1);
            labels.push(match are_turned {
                true => Label { at: turned_at, align: Align::End, is_turned: true, ..label },
                false => label,
            });
        }
        let x_label = self.x_label().or_colour(axes.x.colour);
        labels.extend(x_label.labels(
            (self.centre_for(&x_label), self.outer.bottom - x_label.height()),
            Align::Middle,
            false,
        ));
        for side in SIDES.into_iter().filter(|&side| self.shows_ruler(side)) {
            let y_label = self.y_label(side);
            let (x, align, label_x) = match side {
                Side::Left => (frame.left - device.tick_room.0, Align::End, self.outer.left),
                Side::Right => (
                    frame.right + device.tick_room.0,
                    Align::Start,
                    self.outer.right - self.colour_bar_width() - y_label.height(),
                ),
            };
            for tick in &placed.y_ticks[side as usize] {
                let y = frame.bottom - tick.label_at - device.small_height() / 2.0;
                labels.push(Label::small(tick.label.clone(), (x, y), align, axes[Dimension::Y(side)].colour));
            }
            let turned = y_label.labels((label_x, frame.top.midpoint(frame.bottom)), Align::Middle, true);
            labels.extend(turned.filter(|_| !device.is_grid));
        }
        labels
    }

    /// Notes, each moved as little as keeps it whole.
    pub(super) fn note_labels(&self, placed: &Placed) -> Vec<Label> {
        let mut labels = Vec::new();
        let padding = self.device.padding;
        for (plot, shape) in &placed.shapes {
            let Shape::Text(caption, point, (across, down)) = shape else { continue };
            let note = self.device.paragraph(caption, Font::SMALL, self.frame.width() - 2.0 * padding);
            let (x, y) = placed.area.point(*point);
            let x = x + padding * (1.0 - 2.0 * across.share()) - across.share() * note.width;
            let left = x.min(self.frame.right - padding - note.width).max(self.frame.left + padding);
            let top =
                (y - down.share() * note.height()).min(self.frame.bottom - note.height()).max(self.frame.top);
            let at = (left + across.share() * note.width, top);
            labels.extend(note.or_colour(Some(plot.style.colour)).labels(at, *across, false));
        }
        labels
    }
}
