//! Character cells, and the two by four Braille dots in each, addressed by fractions of a plot area.

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Style};

use crate::chart::thin::Point;
use crate::chart::{Colour, Rect};

const BRAILLE: u32 = 0x2800;
/// The bit of each dot, by column and row.
const DOTS: [[u32; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];

/// A column and a row of the buffer. Whatever falls outside it is left out.
pub type Place = (i32, i32);

pub struct Canvas<'a> {
    buffer: &'a mut Buffer,
    pub area: Rect,
    pub has_colour: bool,
}

/// Which of `count` equal parts holds the fraction.
fn part(fraction: f64, count: f64) -> i32 {
    (fraction * count + 1e-6).min(count - 1.0).max(0.0) as i32
}

/// The cell at `place`, where a place on the border between two goes to the earlier.
pub fn cell_at(place: f64) -> i32 {
    (place - 0.5).ceil() as i32
}

impl<'a> Canvas<'a> {
    pub fn new(buffer: &'a mut Buffer, area: Rect, has_colour: bool) -> Self {
        Self { buffer, area, has_colour }
    }

    /// One of the 256 colours that every terminal has, legible on a dark or a light screen.
    pub fn colour(&self, colour: Colour) -> Color {
        let [r, g, b] = colour.0;
        let (is_grey, brightness) = (r.max(g).max(b) - r.min(g).min(b) < 0.08, colour.brightness());
        if !self.has_colour || (is_grey && !(0.25..0.95).contains(&brightness)) {
            return Color::Reset;
        } else if is_grey {
            return Color::Indexed(244);
        }
        let lifted = colour.towards(Colour::WHITE, ((0.45 - brightness) / (1.0 - brightness)).max(0.0));
        let level =
            |part: f64| if part < 0.19 { 0 } else { ((part * 255.0 - 55.0) / 40.0).round().max(1.0) as u8 };
        let [r, g, b] = lifted.0.map(level);
        Color::Indexed(16 + 36 * r + 6 * g + b)
    }

    /// The cell that holds a point.
    pub fn cell(&self, point: Point) -> Place {
        let (x, y) = self.dot(point);
        (x.div_euclid(2), y.div_euclid(4))
    }

    /// The dot that holds a point, counted over the whole buffer.
    fn dot(&self, (x, y): Point) -> Place {
        let area = self.area;
        (
            area.left as i32 * 2 + part(x, area.width() * 2.0),
            area.bottom as i32 * 4 - 1 - part(y, area.height() * 4.0),
        )
    }

    /// Each row of the area from the bottom up, with how many lie below it.
    pub fn rows(&self) -> impl Iterator<Item = (i32, f64)> + use<> {
        let bottom = self.area.bottom as i32;
        (0..self.area.height() as i32).map(move |up| (bottom - 1 - up, f64::from(up)))
    }

    fn at(&mut self, (x, y): Place) -> Option<&mut Cell> {
        let corner = self.buffer.area;
        self.buffer
            .cell_mut((corner.x.checked_add(x.try_into().ok()?)?, corner.y.checked_add(y.try_into().ok()?)?))
    }

    pub fn write(&mut self, place: Place, text: &str, style: Style) {
        if self.at(place).is_some() {
            let corner = self.buffer.area;
            self.buffer.set_string(
                corner.x + place.0 as u16,
                corner.y + place.1 as u16,
                text,
                Style::reset().patch(style),
            );
        }
    }

    pub fn put(&mut self, place: Place, symbol: char, colour: Color) {
        self.write(place, symbol.encode_utf8(&mut [0; 4]), Style::new().fg(colour));
    }

    fn light(&mut self, (x, y): Place, colour: Color) {
        let Some(cell) = self.at((x.div_euclid(2), y.div_euclid(4))) else { return };
        let old = cell.symbol().chars().next().map_or(0, u32::from);
        // A cell has one colour, so another line's dots would pass for this one's.
        let lit = if (BRAILLE..BRAILLE + 0x100).contains(&old) && cell.fg == colour { old } else { BRAILLE };
        // A line across a bar keeps the bar as its ground.
        let ground = if cell.symbol() == "█" && cell.fg != colour { cell.fg } else { cell.bg };
        let symbol =
            char::from_u32(lit | DOTS[x.rem_euclid(2) as usize][y.rem_euclid(4) as usize]).unwrap_or(' ');
        cell.set_char(symbol).set_style(Style::reset().fg(colour).bg(ground));
    }

    pub fn point(&mut self, point: Point, colour: Color) {
        self.light(self.dot(point), colour);
    }

    /// Joins the points with dots, of which `pattern` gives how many are lit and skipped in turn.
    pub fn line(&mut self, run: &[Point], pattern: &[f64], colour: Color) {
        let cycle: Vec<bool> =
            pattern.iter().enumerate().flat_map(|(i, &length)| vec![i % 2 == 0; length as usize]).collect();
        let mut is_lit = cycle.into_iter().cycle();
        let dots: Vec<Place> = run.iter().map(|&point| self.dot(point)).collect();
        dots.first().into_iter().for_each(|&first| self.light(first, colour));
        for pair in dots.windows(2) {
            let (across, down) = (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1);
            let steps = across.abs().max(down.abs());
            for step in (1..=steps).filter(|_| is_lit.next().unwrap_or(true)) {
                let along = |total: i32| (f64::from(total * step) / f64::from(steps)).round() as i32;
                self.light((pair[0].0 + along(across), pair[0].1 + along(down)), colour);
            }
        }
    }
}
