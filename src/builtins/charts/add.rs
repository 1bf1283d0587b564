//! Puts new plots into axes. All is checked first, so a call that fails leaves the figure as it was.

use super::handle::{Handle, Part};
use super::open_figures::{OpenFigures, Place};
use super::properties::names::Properties;
use super::properties::{self, Setting};
use super::quantities::quantity_of;
use super::traces::Traces;
use crate::base::Result;
use crate::chart::{
    Axes, Axis, Colour, Dimension, Kind, LineSpec, Origin, Plot, Quantity, Role, Side, Style, TickFormat,
};
use crate::eval::{Args, Outputs, none, one};
use crate::value::Value;

/// Plots that are not yet in any axes.
#[derive(Default)]
pub struct Batch {
    /// Each with whether it still needs a colour from the axes' order.
    pub plots: Vec<(Plot, bool)>,
    pub has_dates: bool,
    pub has_grid: bool,
    pub has_legend: bool,
    /// Added to what is there even without `hold on`, as `line` and `text` are.
    pub is_overlay: bool,
    /// Whether the plots' x, and their y, are returns or drawdowns.
    pub fractions: [bool; 2],
    pub settings: Vec<Setting>,
    /// What the x and the y of each plot stand for. Plots beyond its end have plain numbers.
    pub quantities: Vec<[Quantity; 2]>,
    pub labels: [String; 2],
}

/// Handles are returned only when asked for, so that `plot(x)` does not print one.
pub fn if_wanted(args: &Args, value: impl Into<Value>) -> Result<Outputs> {
    if args.wanted() == 0 { none() } else { one(value) }
}

impl Batch {
    /// One plot for each trace. A series brings a grid and, without a line format, a legend.
    pub fn push(&mut self, traces: Traces, spec: Option<LineSpec>, mut make: impl FnMut(&mut Plot)) {
        self.has_dates |= traces.has_dates;
        self.has_grid |= traces.is_series;
        self.has_legend |= traces.is_series && spec.is_none();
        self.quantities.extend(std::iter::repeat_n(traces.quantities, traces.all.len()));
        self.labels = traces.labels;
        self.fractions[1] = traces.are_fractions && (self.fractions[1] || self.plots.is_empty());
        let is_lone = traces.all.len() == 1;
        for trace in traces.all {
            let mut plot = Plot::new(Kind::Line, trace.x, trace.y, Style::new(Colour::BLACK));
            let typed = match traces.typed.as_str() {
                typed if is_lone || typed.is_empty() => typed.to_owned(),
                typed => format!("{typed}.{}", trace.name),
            };
            plot.origin =
                Some(Origin { column: trace.name.clone(), typed }).filter(|own| !own.column.is_empty());
            (plot.role, plot.name) = (Role::of(&trace.name), trace.name);
            make(&mut plot);
            let spec = spec.unwrap_or_default();
            spec.apply(&mut plot.style);
            self.plots.push((plot, spec.colour.is_none()));
        }
    }

    /// Gives all its plots the quantities of these values.
    #[must_use]
    pub fn measured(self, x: &Value, y: &Value) -> Self {
        Self { quantities: vec![[x, y].map(quantity_of); self.plots.len()], ..self }
    }

    /// Puts the plots in the terms of the x and y axes, which hold `shown` so far. Gives what they will hold.
    fn fit_to(&mut self, mut shown: [Quantity; 2]) -> Result<[Quantity; 2]> {
        for ((plot, _), own) in self.plots.iter_mut().zip(&self.quantities) {
            let turn = usize::from(plot.is_horizontal());
            for (at, values) in [&mut plot.x, &mut plot.y].into_iter().enumerate() {
                shown[at ^ turn].admit(&own[at])?;
                *values = shown[at ^ turn].translated(values, &own[at]);
            }
        }
        Ok(shown)
    }

    /// `'Parent'` names the axes.
    pub fn apply_settings(&mut self, figures: &OpenFigures, axes: &mut Option<Place>) -> Result<()> {
        for (name, value) in &self.settings {
            if *name == "Parent" {
                let parent = figures.find_all(value, "'Parent'")?.pop().filter(|place| place.is_axes());
                *axes = Some(parent.ok_or_else(|| value.is_not("'Parent'", "the handle of an axes"))?);
                continue;
            }
            for (plot, needs_colour) in &mut self.plots {
                properties::set_on_plot(plot, Part::Plot, name, value)?;
                *needs_colour &= *name != "Color";
            }
        }
        Ok(())
    }

    /// Returns the axes and the new plots' handles.
    pub fn add_to(mut self, figures: &mut OpenFigures, given: Option<Place>) -> Result<(Place, Vec<Handle>)> {
        let place = figures.axes_or_current(given)?;
        let side = figures.side(place);
        let axes = figures.axes(place);
        let is_added = axes.is_held || self.is_overlay;
        let y_side = if axes.has_two_sides { side } else { axes.side };
        let kept = |axis: &Axis, stays: bool| if stays { axis.quantity.clone() } else { Quantity::Numbers };
        let keeps_x = is_added || axes.has_two_sides && !(axes.is_twin && side == Side::Left);
        let quantities =
            self.fit_to([kept(&axes.x, keeps_x), kept(&axes[Dimension::Y(y_side)], is_added)])?;

        let handles: Vec<Handle> =
            self.plots.iter().map(|_| Handle { id: figures.new_id(), part: Part::Plot }).collect();
        for handle in &handles {
            self.settings.iter().for_each(|(name, value)| properties::keep(figures, *handle, name, value));
        }
        if given.is_none() && !keeps_x {
            figures.give_way(place);
        }
        let axes = figures.axes_mut(place);
        if side == Side::Right {
            axes.put_volume_back();
        }
        if !is_added {
            make_room(axes, side);
        }
        let side = if axes.has_two_sides { side } else { axes.side };
        for ((dimension, quantity), label) in
            [Dimension::X, Dimension::Y(side)].into_iter().zip(quantities).zip(self.labels)
        {
            axes[dimension].measure(quantity);
            if !label.is_empty() && axes[dimension].label.lines.is_empty() {
                axes[dimension].label.lines = vec![label];
            }
        }
        show_percent(axes, side, &self.plots, self.fractions);
        // An overlay on numbers that merely look like dates must not relabel the axis.
        if self.has_dates && (self.has_grid || axes.plots.is_empty()) {
            axes.x.show_dates();
        }
        if self.has_grid && axes.plots.is_empty() {
            axes.set_grid(true);
        }
        axes.has_legend |= self.has_legend;
        for ((mut plot, needs_colour), handle) in self.plots.into_iter().zip(&handles) {
            if needs_colour {
                let is_first_on_side =
                    axes.has_two_sides && axes.plots.iter().all(|other| other.side != side);
                let own = axes[Dimension::Y(side)].colour.filter(|_| is_first_on_side);
                plot.style.colour = own.unwrap_or_else(|| axes.next_colour());
            }
            axes.plots.push(Plot { id: handle.id, side, ..plot });
        }
        if !self.is_overlay && axes.plots.iter().any(|plot| plot.role == Role::Volume) {
            axes.set_volume_aside();
        }
        figures.forget_now_and_then();
        Ok((place, handles))
    }

    /// The usual end of a plot command: its settings, its axes and its handles.
    pub fn finish(
        mut self,
        figures: &mut OpenFigures,
        args: &mut Args,
        mut axes: Option<Place>,
        own: Properties,
    ) -> Result<(Place, Outputs)> {
        self.settings.extend(properties::take_settings(args, own)?);
        self.apply_settings(figures, &mut axes)?;
        let (place, handles) = self.add_to(figures, axes)?;
        Ok((place, if_wanted(args, Handle::column(handles))?))
    }
}

/// An axis shows percent where its first plots are fractions, until it gets a series of larger numbers.
fn show_percent(axes: &mut Axes, side: Side, new: &[(Plot, bool)], fractions: [bool; 2]) {
    let is_first = axes.plots.iter().all(|plot| plot.side != side);
    let turn = usize::from(new.first().is_some_and(|(plot, _)| plot.is_horizontal()));
    for (at, dimension) in [Dimension::X, Dimension::Y(side)].into_iter().enumerate() {
        let is_large =
            |(plot, _): &(Plot, bool)| plot.origin.is_some() && plot.y.iter().any(|y| y.abs() > 1.0);
        let format = &mut axes[dimension].format;
        match (&*format, fractions[at ^ turn]) {
            (TickFormat::Plain, true) if is_first => *format = TickFormat::Percent,
            (TickFormat::Percent, false) if at ^ turn == 1 && new.iter().any(is_large) => {
                *format = TickFormat::Plain
            }
            _ => {}
        }
    }
}

/// Clears the axes or, where there are two y axes, only the one side.
fn make_room(axes: &mut Axes, side: Side) {
    if !axes.has_two_sides || (axes.is_twin && side == Side::Left) {
        return axes.reset();
    }
    axes.plots.retain(|plot| plot.side != side);
    let y = &mut axes[Dimension::Y(side)];
    *y = Axis { colour: y.colour, has_grid: y.has_grid, ..Axis::default() };
}

/// Gives the axes a second y axis, each in the colour of its first plot.
pub fn split_sides(axes: &mut Axes) {
    if !std::mem::replace(&mut axes.has_two_sides, true) {
        let first = axes.plots.first().map_or(Colour::ORDER[0], |plot| plot.style.colour);
        axes[Dimension::Y(Side::Left)].colour =
            Some(first).filter(|&colour| colour == Colour::ORDER[0] && axes.plots.len() < 2);
        axes[Dimension::Y(Side::Right)].colour =
            Some(Colour::ORDER[axes.colours_used.max(1) % Colour::ORDER.len()]);
        axes.colours_used = axes.colours_used.max(1) + 1;
    }
}
