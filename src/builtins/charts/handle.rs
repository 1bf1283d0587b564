//! Graphics handles: plain numbers, whose whole part names an object and whose fraction a part of it.

use crate::chart::{Dimension, Side};
use crate::value::{Matrix, Value};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Figure,
    Heading,
    Axes,
    /// The second axes that `plotyy` returns.
    RightAxes,
    Title,
    Legend,
    Label(Dimension),
    /// That of the colours is the colour bar.
    Ruler(Dimension),
    /// For candles, the rising bodies.
    Plot,
    FallingBodies,
    Wicks,
}

const LEFT: Dimension = Dimension::Y(Side::Left);
const RIGHT: Dimension = Dimension::Y(Side::Right);
const PARTS: [Part; 17] = [
    Part::Figure,
    Part::Heading,
    Part::Axes,
    Part::RightAxes,
    Part::Title,
    Part::Legend,
    Part::Label(Dimension::X),
    Part::Label(LEFT),
    Part::Label(RIGHT),
    Part::Ruler(Dimension::X),
    Part::Ruler(LEFT),
    Part::Ruler(RIGHT),
    Part::Plot,
    Part::FallingBodies,
    Part::Wicks,
    Part::Ruler(Dimension::Colour),
    Part::Label(Dimension::Colour),
];

/// An unlikely fraction, so that data is never taken for a handle; a power of two keeps it exact.
const STEP: f64 = 1021.0 / (1 << 23) as f64;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Handle {
    /// A figure's number, or the id of an axes or a plot.
    pub id: usize,
    pub part: Part,
}

impl Handle {
    pub const LARGEST_ID: usize = 1 << 29;

    pub fn number(self) -> f64 {
        self.id as f64 + PARTS.iter().position(|&part| part == self.part).unwrap_or(0) as f64 * STEP
    }

    pub fn from_number(number: f64) -> Option<Self> {
        let part = *PARTS.get((number.fract() / STEP) as usize)?;
        Some(Self { id: number as usize, part }).filter(|handle| handle.number() == number)
    }

    pub fn column(handles: impl IntoIterator<Item = Self>) -> Value {
        Matrix::column(handles.into_iter().map(Self::number).collect::<Vec<_>>()).into()
    }
}

impl From<Handle> for Value {
    fn from(handle: Handle) -> Self {
        handle.number().into()
    }
}
