//! A volume among prices goes on a y axis of its own, where it cannot flatten them.

use super::{Axes, Axis, Dimension, Kind, Plot, Side};
use crate::numeric::statistics::finite_range;

/// A volume so many times larger or smaller than unnamed data is not on its scale.
const APART: f64 = 10.0;
const RIGHT: Dimension = Dimension::Y(Side::Right);

/// What a column holds, as its name tells.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    Price,
    Volume,
    #[default]
    Other,
}

impl Role {
    /// In any letter case, alone or after a symbol as in `IBM_Volume`.
    pub fn of(name: &str) -> Self {
        match name.rsplit('_').next().unwrap_or(name).to_ascii_lowercase().as_str() {
            "open" | "high" | "low" | "close" | "adjclose" | "price" | "last" | "bid" | "ask" | "vwap" => {
                Self::Price
            }
            "volume" | "size" | "quantity" | "qty" | "trades" => Self::Volume,
            _ => Self::Other,
        }
    }
}

fn largest<'a>(plots: impl Iterator<Item = &'a &'a Plot>) -> f64 {
    let ranges = plots.filter_map(|plot| finite_range(plot.y.iter().copied()));
    ranges.map(|(low, high)| high.max(-low)).fold(f64::NAN, f64::max)
}

impl Axes {
    pub fn has_volume_aside(&self) -> bool {
        self.has_two_sides && self[RIGHT].keeps_low
    }

    /// Does nothing to axes whose two sides a script has chosen.
    pub fn set_volume_aside(&mut self) {
        let is_ours = (!self.has_two_sides || self.has_volume_aside()) && self.side == Side::Left;
        let is_data = |plot: &&Plot| !matches!(plot.kind, Kind::Note(_) | Kind::Rule { .. } | Kind::Cells(_));
        let is_volume = |plot: &Plot| plot.role == Role::Volume && plot.stands_alone();
        let (volumes, others): (Vec<&Plot>, Vec<&Plot>) =
            self.plots.iter().filter(is_data).partition(|plot| is_volume(plot));
        let are_apart = || {
            let ratio = largest(volumes.iter()) / largest(others.iter());
            ratio > APART || ratio < APART.recip()
        };
        let Some(first) = volumes.first().filter(|_| is_ours) else { return };
        if !(others.iter().any(|plot| plot.role == Role::Price) || are_apart()) {
            return;
        }

        if !self.has_two_sides {
            let colour = Some(first.style.colour).filter(|_| volumes.len() == 1);
            let name = if volumes.len() == 1 && !first.name.is_empty() { &first.name } else { "Volume" };
            self[RIGHT] = Axis { label: name.into(), colour, keeps_low: true, ..Axis::default() };
            (self.has_two_sides, self.is_twin) = (true, true);
        }
        self.plots.iter_mut().filter(|plot| is_volume(plot)).for_each(|plot| plot.side = Side::Right);
    }

    /// Frees the right side for what a script plots there.
    pub fn put_volume_back(&mut self) {
        if self.has_volume_aside() {
            let volumes = self.plots.iter_mut().filter(|plot| plot.role == Role::Volume);
            volumes.for_each(|plot| plot.side = Side::Left);
            self[RIGHT] = Axis::default();
        }
    }

    /// Back to one y axis, unless a script has asked for the second.
    pub fn join_volume(&mut self) {
        if self.has_volume_aside() && self.is_twin {
            self.put_volume_back();
            (self.has_two_sides, self.is_twin) = (false, false);
        }
    }
}
