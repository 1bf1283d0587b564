//! A matrix whose values are colours: the plot of `imagesc` and `heatmap`.

use super::{Colour, Paint};
use crate::base::Shared;
use crate::value::number_text::{self, general};

/// No picture has room for the values of more cells.
const MOST_TEXTS: usize = 5000;

/// The plot's `x` and `y` hold the centres of the first and the last column and row.
#[derive(Debug, Clone)]
pub struct Cells {
    /// Column by column. There is at least one.
    pub values: Shared<f64>,
    pub rows: usize,
    /// Ways to write all the cells, from the fullest. The first that fits is drawn.
    pub texts: Vec<Vec<String>>,
    pub text_colour: Paint,
    /// For NaN, which is otherwise left blank.
    pub missing: Option<Colour>,
    pub has_grid: bool,
}

impl Cells {
    pub const MISSING: Colour = Colour([0.88; 3]);

    pub fn new(values: Shared<f64>, rows: usize) -> Self {
        Self { values, rows, texts: Vec::new(), text_colour: Paint::Auto, missing: None, has_grid: false }
    }

    pub fn cols(&self) -> usize {
        self.values.len() / self.rows
    }

    pub fn can_be_written(count: usize) -> bool {
        count <= MOST_TEXTS
    }

    /// The usual `texts`: four digits or fewer, or else percentages.
    pub fn written(values: &[f64], are_fractions: bool, missing: &str) -> Vec<Vec<String>> {
        // Such as correlations, of which a small one needs no more decimals than the others.
        let is_near_one = values.iter().any(|x| x.abs() >= 0.5) && !values.iter().any(|x| x.abs() >= 10.0);
        let text = |x: f64, way: usize| match (are_fractions, way) {
            _ if x.is_nan() => missing.to_owned(),
            (true, 0) => fixed(100.0 * x, 1) + "%",
            (true, 1) => fixed(100.0 * x, 0) + "%",
            (true, _) => fixed(100.0 * x, 0),
            (false, 0) if (1e3..1e7).contains(&x.abs()) => fixed(x, 0),
            (false, 2) if is_near_one && x.fract() != 0.0 => fixed(x, 2),
            (false, _) => general(x, 4 - way),
        };
        let ways = (0..3).filter(|_| Self::can_be_written(values.len()));
        ways.map(|way| values.iter().map(|&x| text(x, way)).collect()).collect()
    }
}

/// What rounds to zero has no sign.
fn fixed(x: f64, decimals: usize) -> String {
    number_text::fixed(if x.abs() <= 0.5 / 10f64.powi(decimals as i32) { 0.0 } else { x }, decimals)
}

/// The outer edges of `count` cells with these first and last centres.
pub(super) fn edges(centres: &[f64], count: usize) -> (f64, f64) {
    let (first, last) = (centres[0], centres[centres.len() - 1]);
    let pitch =
        if count > 1 && first != last { last / (count - 1) as f64 - first / (count - 1) as f64 } else { 1.0 };
    (first - pitch / 2.0, first + pitch * (count as f64 - 0.5))
}
