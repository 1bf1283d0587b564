//! A document of charts, tables and notes, and its three forms: a web page, a PDF and text.

mod html;
mod pages;
mod plain;

pub use html::html;
pub use pages::pdf;
pub use plain::plain;

use super::Figure;

/// Of a chart, and of the text beside it, in pixels.
pub const WIDTH: f64 = 820.0;

/// Its text is as the user gave it: each form makes it harmless.
pub struct Report {
    pub title: String,
    pub subtitle: String,
    /// A few figures to read first, each after its name.
    pub headlines: Vec<(&'static str, String)>,
    pub sections: Vec<Section>,
}

pub struct Section {
    pub title: String,
    pub parts: Vec<Part>,
}

pub enum Part {
    Chart(Figure),
    /// Side by side, where there is room.
    Listings(Vec<Listing>),
    /// The latest rows of `total`, of which a form shows as many as suit it.
    Log {
        listing: Listing,
        total: usize,
        noun: &'static str,
    },
    Notes(Vec<String>),
}

#[derive(Default)]
pub struct Listing {
    /// Each one's name, and whether it holds numbers.
    pub columns: Vec<(String, bool)>,
    pub rows: Vec<Vec<String>>,
}

impl Section {
    pub fn new(title: &str, parts: Vec<Part>) -> Self {
        Self { title: title.into(), parts }
    }
}

impl Listing {
    /// The first `words` columns hold words, and the others numbers.
    pub fn new<S: Into<String>>(
        names: impl IntoIterator<Item = S>,
        words: usize,
        rows: Vec<Vec<String>>,
    ) -> Self {
        Self {
            columns: names.into_iter().enumerate().map(|(at, name)| (name.into(), at >= words)).collect(),
            rows,
        }
    }

    /// Its last `most` rows, and what to say if they are not all `total`.
    fn latest(&self, most: usize, total: usize, noun: &str) -> (&[Vec<String>], Option<String>) {
        let rows = &self.rows[self.rows.len().saturating_sub(most)..];
        (rows, (rows.len() < total).then(|| format!("The latest {} of {total} {noun}s.", rows.len())))
    }
}

fn is_loss(text: &str, holds_numbers: bool) -> bool {
    holds_numbers && text.starts_with('-')
}
