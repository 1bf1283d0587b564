//! SVG's own elements: paths, rectangles, and text as text.

use std::fmt::{self, Display, Write};

use super::font;
use crate::chart::device::{Font, Label};
use crate::chart::thin::Point;
use crate::chart::{Align, Colour, Rect, text};

/// Writing to a string cannot fail, so nothing here returns an error.
#[derive(Default)]
pub struct Svg(pub String);

/// A length to a tenth of a pixel, which is finer than any eye and keeps files small.
pub struct Px(pub f64);

/// The `d` of a path.
#[derive(Default)]
pub struct Outline(String);

/// A colour as an attribute's value; `None` is no paint.
struct Ink(pub Option<Colour>);

impl Display for Px {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        ((self.0.clamp(-1e6, 1e6) * 10.0).round() / 10.0 + 0.0).fmt(f)
    }
}

impl Display for Ink {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.map(Colour::bytes) {
            Some([r, g, b]) => write!(f, "#{r:02x}{g:02x}{b:02x}"),
            None => f.write_str("none"),
        }
    }
}

impl Outline {
    pub fn line(&mut self, points: impl IntoIterator<Item = Point>) -> &mut Self {
        for (i, (x, y)) in points.into_iter().enumerate() {
            let _ = write!(self.0, "{}{} {}", if i == 0 { 'M' } else { ' ' }, Px(x), Px(y));
        }
        self
    }

    pub fn polygon(&mut self, corners: impl IntoIterator<Item = Point>) {
        self.line(corners).0.push('z');
    }

    pub fn rect(&mut self, Rect { left, top, right, bottom }: Rect) {
        let _ = write!(self.0, "M{} {}H{}V{}H{}z", Px(left), Px(top), Px(right), Px(bottom), Px(left));
    }

    /// As `rect`, in fewer letters, for the many of a matrix.
    pub fn tile(&mut self, tile: Rect) {
        let width = Px(tile.width());
        let _ = write!(self.0, "M{} {}h{width}v{}h-{width}z", Px(tile.left), Px(tile.top), Px(tile.height()));
    }

    pub fn circle(&mut self, (x, y): Point, radius: f64) {
        let (r, d) = (Px(radius), 2.0 * (radius * 10.0).round() / 10.0);
        let _ = write!(self.0, "M{} {}a{r} {r} 0 1 0 {d} 0 {r} {r} 0 1 0-{d} 0", Px(x - radius), Px(y));
    }
}

impl Svg {
    /// What it holds as a drawing of this size: a file's, or one to go inside another document.
    pub fn framed(self, (width, height): (f64, f64), is_file: bool) -> String {
        let (w, h, family) = (Px(width), Px(height), font::FAMILY);
        let space = if is_file { r#" xmlns="http://www.w3.org/2000/svg""# } else { "" };
        format!(
            "<svg{space} width=\"{w}\" height=\"{h}\" viewBox=\"0 0 {w} {h}\" font-family=\"{family}\">\n{}</svg>\n",
            self.0
        )
    }

    pub fn line(&mut self, text: fmt::Arguments) {
        let _ = writeln!(self.0, "{text}");
    }

    /// `more` holds any further attributes, each after a space.
    pub fn path(
        &mut self,
        outline: &Outline,
        fill: Option<Colour>,
        stroke: Option<(Colour, f64)>,
        more: &str,
    ) {
        if outline.0.is_empty() || (fill.is_none() && stroke.is_none()) {
            return;
        }
        let stroke = stroke.map_or_else(String::new, |(colour, width)| {
            format!(r#" stroke="{}" stroke-width="{}""#, Ink(Some(colour)), Px(width.max(0.1)))
        });
        self.line(format_args!(r#"<path fill="{}"{stroke}{more} d="{}"/>"#, Ink(fill), outline.0));
    }

    pub fn rect(&mut self, rect: Rect, fill: Option<Colour>, stroke: Option<(Colour, f64)>, more: &str) {
        let mut outline = Outline::default();
        outline.rect(rect);
        self.path(&outline, fill, stroke, more);
    }

    pub fn text(&mut self, label: &Label, ink: Colour) {
        if label.text.is_empty() {
            return;
        }
        let Font { size, is_bold } = label.font;
        let (x, y) = label.at;
        let place = match label.is_turned {
            true => format!(r#"transform="translate({} {}) rotate(-90)""#, Px(x + size), Px(y)),
            false => format!(r#"x="{}" y="{}""#, Px(x), Px(y + size)),
        };
        let anchor = match label.align {
            Align::Start => "",
            Align::Middle => r#" text-anchor="middle""#,
            Align::End => r#" text-anchor="end""#,
        };
        let weight = if is_bold { r#" font-weight="bold""# } else { "" };
        let text = text::escaped(&label.text);
        let (size, fill) = (Px(size), Ink(label.colour.or(Some(ink))));
        self.line(format_args!(
            r#"<text {place} font-size="{size}" fill="{fill}"{anchor}{weight}>{text}</text>"#
        ));
    }
}

/// On the pixels of a PNG of the usual size, so that a thin line is not smeared over two.
pub fn crisp((x, y): Point) -> Point {
    ((x * 2.0).round() / 2.0, (y * 2.0).round() / 2.0)
}
