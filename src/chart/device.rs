//! What the layout must know of the place where a figure is drawn, and the text that it hands back.

use super::{Align, Caption, Colour, text};

/// Sizes in a device's own units: pixels or character cells. Pairs are across, then down.
pub struct Device {
    pub text_width: fn(&str, Font) -> f64,
    pub line_height: fn(Font) -> f64,
    /// Kept clear inside each cell of the figure.
    pub margin: (f64, f64),
    /// From the plot area to the labels of its ticks.
    pub tick_room: (f64, f64),
    /// Between lines of different kinds, such as the legend and the plot area.
    pub padding: f64,
    /// The least distance between automatic ticks.
    pub tick_spacing: (f64, f64),
    /// Between labels on one line.
    pub word_gap: f64,
    /// The sample before a name in the legend.
    pub key_width: f64,
    /// How many columns a line, bars and candles can tell apart in one unit.
    pub columns_per_unit: [f64; 3],
    /// The smallest tile of a matrix worth drawing.
    pub least_tile: (f64, f64),
    /// Character cells: every place is a whole number, and text cannot turn or overlay a plot.
    pub is_grid: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Font {
    /// In pixels.
    pub size: f64,
    pub is_bold: bool,
}

impl Font {
    pub const SMALL: Self = Self { size: 12.0, is_bold: false };
    pub const LABEL: Self = Self { size: 13.0, is_bold: false };
    pub const TITLE: Self = Self { size: 15.0, is_bold: true };
    pub const HEADING: Self = Self { size: 18.0, is_bold: true };
    pub const PIXELS_PER_POINT: f64 = 96.0 / 72.0;
}

/// One line of clean text, placed.
#[derive(Debug, Clone)]
pub struct Label {
    pub text: String,
    /// The point on the line's top edge that `align` refers to.
    pub at: (f64, f64),
    pub align: Align,
    pub font: Font,
    pub colour: Option<Colour>,
    /// Turned about `at` to read upwards.
    pub is_turned: bool,
}

impl Label {
    pub fn small(text: String, at: (f64, f64), align: Align, colour: Option<Colour>) -> Self {
        Self { text, at, align, font: Font::SMALL, colour, is_turned: false }
    }
}

/// A caption broken into lines that fit.
pub struct Paragraph {
    lines: Vec<String>,
    font: Font,
    colour: Option<Colour>,
    line_height: f64,
    pub width: f64,
}

impl Device {
    pub fn small_width(&self, text: &str) -> f64 {
        (self.text_width)(text, Font::SMALL)
    }

    pub fn small_height(&self) -> f64 {
        (self.line_height)(Font::SMALL)
    }

    pub fn snap(&self, place: f64) -> f64 {
        if self.is_grid { (place + 1e-6).round() } else { (place * 2.0).round() / 2.0 }
    }

    /// `usual` is the font where the caption names none.
    pub fn paragraph(&self, caption: &Caption, usual: Font, room: f64) -> Paragraph {
        let font = Font {
            size: caption.size.map_or(usual.size, |points| points * Font::PIXELS_PER_POINT),
            is_bold: caption.is_bold.unwrap_or(usual.is_bold),
        };
        let width = |line: &str| (self.text_width)(line, font);
        let lines: Vec<String> =
            text::lines(caption).iter().flat_map(|line| text::wrap(line, room, 2, width)).collect();
        let width = lines.iter().map(|line| width(line)).fold(0.0, f64::max);
        Paragraph { lines, font, colour: caption.colour, line_height: (self.line_height)(font), width }
    }
}

impl Paragraph {
    pub fn height(&self) -> f64 {
        self.lines.len() as f64 * self.line_height
    }

    /// Its height and, if it has any, `padding`.
    pub fn height_with(&self, padding: f64) -> f64 {
        if self.lines.is_empty() { 0.0 } else { self.height() + padding }
    }

    #[must_use]
    pub fn or_colour(self, colour: Option<Colour>) -> Self {
        Self { colour: self.colour.or(colour), ..self }
    }

    pub fn labels(&self, (x, y): (f64, f64), align: Align, is_turned: bool) -> impl Iterator<Item = Label> {
        self.lines.iter().enumerate().map(move |(i, line)| {
            let down = i as f64 * self.line_height;
            let at = if is_turned { (x + down, y) } else { (x, y + down) };
            Label { text: line.clone(), at, align, font: self.font, colour: self.colour, is_turned }
        })
    }
}
