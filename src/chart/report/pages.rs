//! A report as pages of A4: each is laid out as an SVG drawing, and all become one PDF.

use super::{Listing, Part, Report, WIDTH, is_loss};
use crate::base::{Result, Warnings, interrupt};
use crate::chart::device::{Font, Label};
use crate::chart::picture::{self, Svg, text_width};
use crate::chart::{Align, Colour, Rect, text};

const PAGE: (f64, f64) = (920.0, 1301.0);
const MARGIN: f64 = (PAGE.0 - WIDTH) / 2.0;
const FOOT: f64 = PAGE.1 - 70.0;
const ROW: f64 = 22.0;
const HEADING: f64 = 52.0;
const PADDING: f64 = 8.0;
const LOG_ROWS: usize = 500;

const INK: Colour = Colour([0.12, 0.15, 0.19]);
const FAINT: Colour = Colour([0.36, 0.4, 0.45]);
const LOSS: Colour = Colour([0.7, 0.15, 0.12]);
const TINT: Colour = Colour([0.95, 0.965, 0.98]);
const RULE: Colour = Colour([0.9, 0.92, 0.94]);

const fn bold(size: f64) -> Font {
    Font { size, is_bold: true }
}

#[derive(Default)]
struct Pages {
    done: Vec<Svg>,
    page: Svg,
    /// How far down the page is filled.
    y: f64,
}

fn write(page: &mut Svg, words: &str, (x, y): (f64, f64), align: Align, font: Font, colour: Colour) {
    page.text(&Label { font, ..Label::small(text::clean(words), (x, y), align, None) }, colour);
}

fn fitted(words: &str, room: f64, font: Font) -> String {
    text::fit(&text::clean(words), room + 1e-6, |words| text_width(words, font))
}

/// The least that must stay on the page of its heading.
fn first_height(part: &Part) -> f64 {
    match part {
        Part::Chart(figure) => picture::size(figure).1,
        Part::Listings(all) => match all.iter().map(|own| own.rows.len()).max() {
            Some(rows) if rows <= 16 || all.len() > 1 => ROW * (rows + 1) as f64,
            _ => 5.0 * ROW,
        },
        Part::Log { .. } | Part::Notes(_) => 5.0 * ROW,
    }
}

impl Pages {
    /// Tells whether it took a new page.
    fn make_room(&mut self, height: f64) -> bool {
        let is_full = self.y + height > FOOT && self.y > MARGIN + HEADING;
        if is_full {
            self.done.push(std::mem::take(&mut self.page));
            self.y = MARGIN;
        }
        is_full
    }

    fn band(&mut self, (left, width): (f64, f64), top: f64, height: f64, colour: Colour) {
        self.page.rect(Rect { left, top, right: left + width, bottom: top + height }, Some(colour), None, "");
    }

    fn paragraph(&mut self, words: &str, font: Font, colour: Colour) {
        for line in text::wrap(&text::clean(words), WIDTH, 8, |line| text_width(line, font)) {
            self.make_room(1.4 * font.size);
            write(&mut self.page, &line, (MARGIN, self.y), Align::Start, font, colour);
            self.y += 1.4 * font.size;
        }
        self.y += 4.0;
    }

    fn headlines(&mut self, all: &[(&str, String)]) {
        let pitch = (WIDTH + 10.0) / all.len() as f64;
        for (nth, (name, figure)) in all.iter().enumerate() {
            let (left, top) = (MARGIN + nth as f64 * pitch, self.y + 14.0);
            self.band((left, pitch - 10.0), top, 62.0, TINT);
            let font = bold(21.0 * ((pitch - 34.0) / text_width(figure, bold(21.0))).min(1.0));
            write(&mut self.page, name, (left + 12.0, top + 9.0), Align::Start, Font::SMALL, FAINT);
            write(&mut self.page, figure, (left + 12.0, top + 48.0 - font.size), Align::Start, font, INK);
        }
        self.y += if all.is_empty() { 0.0 } else { 76.0 };
    }

    fn heading(&mut self, title: &str) {
        write(&mut self.page, title, (MARGIN, self.y + 17.0), Align::Start, bold(16.0), INK);
        self.band((MARGIN, WIDTH), self.y + 41.0, 1.5, Colour::ORDER[0]);
        self.y += HEADING;
    }

    fn row<'a>(
        &mut self,
        listing: &Listing,
        texts: impl Iterator<Item = &'a String>,
        edges: &[f64],
        font: Font,
    ) {
        for ((words, &(_, holds_numbers)), edges) in texts.zip(&listing.columns).zip(edges.windows(2)) {
            let (x, align) = if holds_numbers {
                (edges[1] - PADDING, Align::End)
            } else {
                (edges[0] + PADDING, Align::Start)
            };
            let colour = if is_loss(words, holds_numbers) { LOSS } else { INK };
            let words = fitted(words, edges[1] - edges[0] - 2.0 * PADDING, font);
            write(&mut self.page, &words, (x, self.y + 15.0 - font.size), align, font, colour);
        }
        self.y += ROW;
    }

    /// Its names are written again on each page that it reaches.
    fn table(
        &mut self,
        listing: &Listing,
        rows: &[Vec<String>],
        span @ (left, width): (f64, f64),
    ) -> Result<()> {
        let widest = |(at, (name, _)): (usize, &(String, bool))| {
            let cells = rows.iter().map(|row| text_width(&row[at], Font::SMALL));
            cells.fold(text_width(name, bold(12.0)), f64::max).min(width / 2.0)
        };
        let widths = Vec::from_iter(listing.columns.iter().enumerate().map(widest));
        let (count, needed) = (widths.len() as f64, widths.iter().sum::<f64>());
        // Smaller type, rather than a number cut short.
        let scale = ((width - 2.0 * PADDING * count) / needed).min(1.0);
        let spare = (width - scale * needed) / count;
        let mut edges = vec![left];
        widths.iter().for_each(|own| edges.push(edges[edges.len() - 1] + scale * own + spare));

        for (nth, row) in rows.iter().enumerate() {
            interrupt::check()?;
            if self.make_room(ROW) || nth == 0 {
                self.band(span, self.y, ROW, TINT);
                self.row(listing, listing.columns.iter().map(|column| &column.0), &edges, bold(12.0 * scale));
            }
            self.row(listing, row.iter(), &edges, Font { size: 12.0 * scale, is_bold: false });
            self.band(span, self.y - 0.8, 0.8, RULE);
        }
        Ok(())
    }

    fn part(&mut self, part: &Part) -> Result<()> {
        self.make_room(first_height(part));
        match part {
            Part::Chart(figure) => {
                let drawing = picture::inline(figure, self.page.0.len())?;
                self.page
                    .line(format_args!(r#"<g transform="translate({MARGIN} {})">{drawing}</g>"#, self.y));
                self.y += picture::size(figure).1;
            }
            Part::Listings(all) => {
                let (top, pitch, mut bottom) = (self.y, (WIDTH + 32.0) / all.len() as f64, 0.0f64);
                for (nth, listing) in all.iter().enumerate() {
                    self.y = top;
                    self.table(listing, &listing.rows, (MARGIN + nth as f64 * pitch, pitch - 32.0))?;
                    bottom = bottom.max(self.y);
                }
                self.y = bottom + 14.0;
            }
            Part::Log { listing, total, noun } => {
                let (rows, remark) = listing.latest(LOG_ROWS, *total, noun);
                remark.iter().for_each(|remark| self.paragraph(remark, Font::SMALL, FAINT));
                self.table(listing, rows, (MARGIN, WIDTH))?;
            }
            Part::Notes(notes) => notes.iter().for_each(|note| self.paragraph(note, Font::SMALL, FAINT)),
        }
        Ok(())
    }
}

pub fn pdf(report: &Report, warnings: &mut Warnings) -> Result<Vec<u8>> {
    let mut pages = Pages { y: MARGIN, ..Pages::default() };
    pages.paragraph(&report.title, bold(26.0), INK);
    pages.paragraph(&report.subtitle, Font::LABEL, FAINT);
    pages.headlines(&report.headlines);
    for section in &report.sections {
        pages.make_room(HEADING + section.parts.first().map_or(0.0, first_height));
        pages.heading(&section.title);
        section.parts.iter().try_for_each(|part| pages.part(part))?;
    }

    let Pages { done: mut all, page, .. } = pages;
    all.push(page);
    let (count, font, y) = (all.len(), Font { size: 10.0, is_bold: false }, PAGE.1 - 48.0);
    for (nth, page) in all.iter_mut().enumerate() {
        write(page, &fitted(&report.title, WIDTH - 100.0, font), (MARGIN, y), Align::Start, font, FAINT);
        write(page, &format!("{} / {count}", nth + 1), (MARGIN + WIDTH, y), Align::End, font, FAINT);
    }
    picture::book(all, PAGE, text::clean(&report.title), warnings)
}
