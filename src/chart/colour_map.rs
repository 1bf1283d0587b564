//! Colour maps, and the palette that turns a value into a colour.

use std::rc::Rc;

use super::Colour;
use super::scale::Scale;

/// The colour at row `i` of a map of `count` rows.
pub type Formula = fn(usize, usize) -> Colour;

/// At least one colour, from the lowest value's to the highest's.
#[derive(Debug, Clone)]
pub struct ColourMap(pub Rc<[Colour]>);

// Evenly spaced samples. Viridis, magma, inferno and plasma are by van der Walt and Smith, under
// CC0; turbo is by Mikhailov for Google, under Apache 2.0.
const VIRIDIS: &[u32] =
    &[0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725];
const MAGMA: &[u32] =
    &[0x000004, 0x1d1147, 0x51127c, 0x832681, 0xb73779, 0xe75263, 0xfc8961, 0xfec488, 0xfcfdbf];
const INFERNO: &[u32] =
    &[0x000004, 0x210c4a, 0x57106e, 0x8a226a, 0xbc3754, 0xe45a31, 0xf98e09, 0xf9cb35, 0xfcffa4];
const PLASMA: &[u32] =
    &[0x0d0887, 0x4c02a1, 0x7e03a8, 0xaa2395, 0xcc4778, 0xe66c5c, 0xf89540, 0xfdc527, 0xf0f921];
const TURBO: &[u32] = &[
    0x30123b, 0x4040a2, 0x466be3, 0x4294ff, 0x28bceb, 0x18ddc2, 0x32f298, 0x6dfe62, 0xa4fc3c, 0xcdec34,
    0xeecf3a, 0xfdac34, 0xfb7e21, 0xeb500e, 0xd02f05, 0xa91601, 0x7a0403,
];

const VIOLET_TO_YELLOW: &[u32] = &[0x450d66, 0x2e6b94, 0x33b87a, 0xf5d926];
const SKY: &[u32] = &[0xe6f1f8, 0x0072bd];
const LOSS_TO_GAIN: &[u32] = &[0xc0392b, 0xee9c8c, 0xfafafa, 0x8fd0a4, 0x17824a];

fn share(i: usize, count: usize) -> f64 {
    i as f64 / (count.max(2) - 1) as f64
}

fn through(stops: &[u32], i: usize, count: usize) -> Colour {
    let colour = |at: usize| Colour([16, 8, 0].map(|shift| f64::from(stops[at] >> shift & 0xff) / 255.0));
    let at = share(i, count) * (stops.len() - 1) as f64;
    let stop = (at as usize).min(stops.len() - 2);
    colour(stop).towards(colour(stop + 1), at - stop as f64)
}

fn clamped(parts: [f64; 3]) -> Colour {
    Colour(parts.map(|part| part.clamp(0.0, 1.0)))
}

/// Red, green and blue rise in turn, the first two over three eighths of the rows each.
fn hot(i: usize, count: usize) -> Colour {
    let (row, rise) = ((i + 1) as f64, (3 * count / 8) as f64);
    clamped([row / rise, (row - rise) / rise, (row - 2.0 * rise) / (count as f64 - 2.0 * rise)])
}

impl ColourMap {
    pub const USUAL_ROWS: usize = 256;

    pub const FORMULAS: [(&str, Formula); 21] = [
        ("parula", |i, n| through(VIOLET_TO_YELLOW, i, n)),
        ("sky", |i, n| through(SKY, i, n)),
        ("gainloss", |i, n| through(LOSS_TO_GAIN, i, n)),
        ("viridis", |i, n| through(VIRIDIS, i, n)),
        ("magma", |i, n| through(MAGMA, i, n)),
        ("inferno", |i, n| through(INFERNO, i, n)),
        ("plasma", |i, n| through(PLASMA, i, n)),
        ("turbo", |i, n| through(TURBO, i, n)),
        ("jet", |i, n| {
            clamped([3.0, 2.0, 1.0].map(|peak| 1.5 - (4.0 * (i + 1) as f64 / n as f64 - peak).abs()))
        }),
        ("hsv", |i, n| {
            let from = |peak: f64| (6.0 * i as f64 / n as f64 - peak).abs();
            clamped([from(3.0) - 1.0, 2.0 - from(2.0), 2.0 - from(4.0)])
        }),
        ("hot", hot),
        ("cool", |i, n| Colour([share(i, n), 1.0 - share(i, n), 1.0])),
        ("spring", |i, n| Colour([1.0, share(i, n), 1.0 - share(i, n)])),
        ("summer", |i, n| Colour([share(i, n), 0.5 + share(i, n) / 2.0, 0.4])),
        ("autumn", |i, n| Colour([1.0, share(i, n), 0.0])),
        ("winter", |i, n| Colour([0.0, share(i, n), 1.0 - share(i, n) / 2.0])),
        ("gray", |i, n| Colour([share(i, n); 3])),
        ("bone", |i, n| Colour([2, 1, 0].map(|part| (7.0 * share(i, n) + hot(i, n).0[part]) / 8.0))),
        ("copper", |i, n| clamped([1.25, 0.7812, 0.4975].map(|slope| slope * share(i, n)))),
        ("pink", |i, n| Colour(hot(i, n).0.map(|part| ((2.0 * share(i, n) + part) / 3.0).sqrt()))),
        ("lines", |i, _| Colour::ORDER[i % Colour::ORDER.len()]),
    ];

    pub fn formula(name: &str) -> Option<Formula> {
        Self::FORMULAS.iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|named| named.1)
    }

    fn of(formula: impl Fn(usize, usize) -> Colour) -> Self {
        Self((0..Self::USUAL_ROWS).map(|i| formula(i, Self::USUAL_ROWS)).collect())
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::formula(name).map(Self::of)
    }

    pub fn sky() -> Self {
        Self::of(|i, n| through(SKY, i, n))
    }

    pub fn loss_to_gain() -> Self {
        Self::of(|i, n| through(LOSS_TO_GAIN, i, n))
    }

    /// Each colour has an equal share of the levels from 0 to 1.
    pub(super) fn row_at(&self, level: f64) -> usize {
        ((level * self.0.len() as f64) as usize).min(self.0.len() - 1)
    }

    pub(super) fn at(&self, level: f64) -> Colour {
        self.0[self.row_at(level)]
    }
}

impl Default for ColourMap {
    fn default() -> Self {
        Self::of(|i, n| through(VIOLET_TO_YELLOW, i, n))
    }
}

/// A map with the scale of the values that it spans.
#[derive(Clone)]
pub struct Palette {
    pub map: ColourMap,
    pub scale: Scale,
}

impl Palette {
    /// From 0 to 1, where a value beyond the limits has the nearer one's. NaN stays.
    pub fn level(&self, value: f64) -> f64 {
        self.scale.fraction(value.clamp(self.scale.low, self.scale.high.max(self.scale.low))).clamp(0.0, 1.0)
    }

    pub fn colour(&self, value: f64) -> Option<Colour> {
        (!value.is_nan()).then(|| self.map.at(self.level(value)))
    }
}
