//! The open figures, which of them is current, and where the object of a handle is.

use std::collections::HashMap;

use super::handle::{Handle, Part};
use super::heat::Heat;
use crate::base::{Error, Result, bail};
use crate::chart::{Axes, Dimension, Figure, Plot, Rect, Side};
use crate::eval::Args;
use crate::value::Value;

const MOST_AXES: usize = 400;

#[derive(Default)]
pub struct OpenFigures {
    /// In the order in which they were opened.
    pub windows: Vec<Window>,
    current: Option<usize>,
    last_id: usize,
    pub hides_new_figures: bool,
    /// Properties that are kept for `get` and change nothing, by the bits of the handle.
    pub kept: HashMap<(u64, &'static str), Value>,
    /// How many of those were left when the ones of objects that are gone were last dropped.
    kept_when_swept: usize,
    /// By the id of their plot.
    heatmaps: HashMap<usize, Heat>,
}

pub struct Window {
    pub number: usize,
    pub figure: Figure,
    pub current_axes: Option<Handle>,
    /// Since it was last drawn on the terminal.
    pub is_changed: bool,
    pub is_visible: bool,
    /// The grid of `tiledlayout`.
    pub tiles: Option<(usize, usize)>,
    /// Its panels are one chart, and the script has chosen none of them.
    is_one_chart: bool,
}

/// Where a live handle's object is. It holds until a figure, an axes or a plot is removed.
#[derive(Debug, Clone, Copy)]
pub struct Place {
    pub handle: Handle,
    pub window: usize,
    pub axes: usize,
    pub plot: usize,
}

impl Place {
    pub fn is_axes(self) -> bool {
        matches!(self.handle.part, Part::Axes | Part::RightAxes)
    }

    pub fn is_figure(self) -> bool {
        self.handle.part == Part::Figure
    }

    pub fn is_colour_bar(self) -> bool {
        self.handle.part == Part::Ruler(Dimension::Colour)
    }

    pub fn is_plot(self) -> bool {
        matches!(self.handle.part, Part::Plot | Part::FallingBodies | Part::Wicks)
    }

    /// Another part of the same object.
    #[must_use]
    pub fn part(self, part: Part) -> Self {
        Self { handle: Handle { part, ..self.handle }, ..self }
    }
}

pub fn check_axes_count(count: usize) -> Result<()> {
    if count > MOST_AXES {
        bail!("fts:limit:axes", "a figure holds at most {MOST_AXES} axes");
    }
    Ok(())
}

impl OpenFigures {
    pub fn new_id(&mut self) -> usize {
        self.last_id += 1;
        self.last_id
    }

    pub fn find(&self, number: f64) -> Option<Place> {
        let handle = Handle::from_number(number)?;
        let nowhere = Place { handle, window: 0, axes: 0, plot: 0 };
        self.windows.iter().enumerate().find_map(|(at, window)| {
            let place = Place { window: at, ..nowhere };
            if matches!(handle.part, Part::Figure | Part::Heading) {
                return (window.number == handle.id).then_some(place);
            }
            window.figure.axes.iter().enumerate().find_map(|(at, axes)| match place.is_plot() {
                true => axes.plots.binary_search_by_key(&handle.id, |plot| plot.id).ok().map(|plot| Place {
                    axes: at,
                    plot,
                    ..place
                }),
                false => (axes.id == handle.id).then_some(Place { axes: at, ..place }),
            })
        })
    }

    /// The objects of an array of handles, all of which must be live.
    pub fn find_all(&self, handles: &Value, name: &str) -> Result<Vec<Place>> {
        let numbers = handles.as_matrix().filter(|_| !matches!(handles, Value::Text(_)));
        let numbers = numbers.ok_or_else(|| handles.is_not(name, "a graphics handle"))?;
        let place = |&number: &f64| match self.find(number) {
            Some(place) => Ok(place),
            None => bail!(
                "fts:chart:handle",
                "{} is no graphics handle, or its object is gone",
                Value::from(number).describe()
            ),
        };
        numbers.iter().map(place).collect()
    }

    /// Takes the next argument if it is the handle of such an object.
    pub fn take_handle(&self, args: &mut Args, is_wanted: fn(Place) -> bool) -> Option<Place> {
        let &Value::Number(number) = args.peek()? else { return None };
        self.find(number).filter(|&place| is_wanted(place)).inspect(|_| _ = args.take_if::<f64>())
    }

    pub fn take_axes(&self, args: &mut Args) -> Option<Place> {
        self.take_handle(args, Place::is_axes)
    }

    /// The figure that holds the object whose handle comes next.
    pub fn take_figure(&self, args: &mut Args) -> Result<Place> {
        let handle: Value = args.take("fig")?;
        self.find_all(&handle, "fig")?.pop().ok_or_else(|| handle.is_not("fig", "the handle of a figure"))
    }

    /// Takes the optional axes and the one word of a command such as `grid on`, which are all its arguments.
    pub fn take_switch(&mut self, args: &mut Args, words: &[(&str, bool)]) -> Result<(Place, Option<bool>)> {
        let given = self.take_axes(args);
        let state = args.choice("the state", words)?;
        args.finish()?;
        Ok((self.axes_or_current(given)?, state))
    }

    pub fn current_figure(&self) -> Option<Place> {
        self.find(self.current? as f64)
    }

    pub fn current_axes(&self) -> Option<Place> {
        let window = &self.windows[self.current_figure()?.window];
        let chosen = window.current_axes.and_then(|handle| self.find(handle.number()));
        chosen.or_else(|| self.find(Handle { id: window.figure.axes.last()?.id, part: Part::Axes }.number()))
    }

    /// Makes current the figure of that number, or of the lowest free one, opening it if need be.
    pub fn open(&mut self, number: Option<usize>) -> Place {
        let is_free = |number: &usize| self.windows.iter().all(|window| window.number != *number);
        let number = number.or_else(|| (1..).find(is_free)).unwrap_or(1);
        self.current = Some(number);
        self.find(number as f64).unwrap_or_else(|| {
            let is_visible = !self.hides_new_figures;
            let figure = Figure::default();
            self.windows.push(Window {
                number,
                figure,
                current_axes: None,
                is_changed: false,
                is_visible,
                tiles: None,
                is_one_chart: false,
            });
            Place {
                handle: Handle { id: number, part: Part::Figure },
                window: self.windows.len() - 1,
                axes: 0,
                plot: 0,
            }
        })
    }

    pub fn close(&mut self, number: usize) {
        self.windows.retain(|window| window.number != number);
        if self.current == Some(number) {
            self.current = self.windows.last().map(|window| window.number);
        }
        self.forget_the_gone();
    }

    pub fn forget_the_gone(&mut self) {
        let mut kept = std::mem::take(&mut self.kept);
        kept.retain(|(bits, _), _| self.find(f64::from_bits(*bits)).is_some());
        (self.kept_when_swept, self.kept) = (kept.len(), kept);
    }

    pub fn remember_heatmap(&mut self, plot: usize, heat: Heat) {
        let mut heatmaps = std::mem::take(&mut self.heatmaps);
        heatmaps.retain(|&id, _| self.find(Handle { id, part: Part::Plot }.number()).is_some());
        heatmaps.insert(plot, heat);
        self.heatmaps = heatmaps;
    }

    /// The heat map that the axes hold, with them. Changing either does not have them drawn again.
    pub fn heatmap(&mut self, place: Place) -> Option<(&mut Heat, &mut Axes)> {
        let axes = self.windows[place.window].figure.axes.get_mut(place.axes).filter(|_| place.is_axes())?;
        Some((self.heatmaps.get_mut(&axes.plots.first()?.id)?, axes))
    }

    /// As `forget_the_gone`, but seldom enough for a loop that plots.
    pub fn forget_now_and_then(&mut self) {
        if self.kept.len() > 2 * self.kept_when_swept {
            self.forget_the_gone();
        }
    }

    /// `gcf`.
    pub fn figure_or_new(&mut self) -> Place {
        self.open(self.current)
    }

    pub fn figure_or_error(&self) -> Result<Place> {
        self.current_figure().ok_or_else(|| Error::new("fts:chart:noFigure", "there is no figure yet"))
    }

    /// The given axes or, as `gca`, the current ones.
    pub fn axes_or_current(&mut self, given: Option<Place>) -> Result<Place> {
        given.or_else(|| self.current_axes()).map_or_else(|| self.add_axes(Rect::WHOLE), Ok)
    }

    pub fn add_axes(&mut self, cell: Rect) -> Result<Place> {
        let (id, window) = (self.new_id(), self.figure_or_new().window);
        let all = &mut self.windows[window].figure.axes;
        check_axes_count(all.len() + 1)?;
        all.push(Axes::new(id, cell));
        let place = Place { handle: Handle { id, part: Part::Axes }, window, axes: all.len() - 1, plot: 0 };
        self.select(place);
        Ok(place)
    }

    /// Puts a ready-made chart in the place of what the current figure holds. Its first axes become current.
    pub fn fill_current(&mut self, mut chart: Figure) -> Vec<Handle> {
        let link = self.new_id();
        for axes in &mut chart.axes {
            (axes.id, axes.x_link) = (self.new_id(), axes.x_link.map(|_| link));
            axes.plots.iter_mut().for_each(|plot| plot.id = self.new_id());
        }
        let handles: Vec<_> =
            chart.axes.iter().map(|axes| Handle { id: axes.id, part: Part::Axes }).collect();

        let place = self.figure_or_new();
        let figure = self.figure_mut(place);
        (figure.axes, figure.title) = (chart.axes, chart.title);
        let window = &mut self.windows[place.window];
        (window.current_axes, window.tiles) = (handles.first().copied(), None);
        window.is_one_chart = true;
        self.forget_now_and_then();
        handles
    }

    /// For a plot that replaces what the current axes show: a chart of several panels goes as a whole.
    pub fn give_way(&mut self, current: Place) {
        let window = &mut self.windows[current.window];
        if std::mem::take(&mut window.is_one_chart) && current.axes == 0 {
            window.figure.axes.truncate(1);
            (window.figure.axes[0].cell, window.figure.axes[0].x_link) = (Rect::WHOLE, None);
        }
    }

    /// Makes the axes current, and their figure too.
    pub fn select(&mut self, axes: Place) {
        let window = &mut self.windows[axes.window];
        (window.current_axes, window.is_one_chart) = (Some(axes.handle), false);
        self.current = Some(window.number);
    }

    pub fn figure(&self, place: Place) -> &Figure {
        &self.windows[place.window].figure
    }

    pub fn figure_mut(&mut self, place: Place) -> &mut Figure {
        let window = &mut self.windows[place.window];
        window.is_changed = true;
        &mut window.figure
    }

    pub fn axes(&self, place: Place) -> &Axes {
        &self.figure(place).axes[place.axes]
    }

    pub fn axes_mut(&mut self, place: Place) -> &mut Axes {
        &mut self.figure_mut(place).axes[place.axes]
    }

    /// For a change that cannot be seen, and so is no reason to draw the figure again.
    pub fn axes_unseen(&mut self, place: Place) -> &mut Axes {
        &mut self.windows[place.window].figure.axes[place.axes]
    }

    /// The axes that hold the object.
    pub fn axes_of(&self, place: Place) -> Place {
        Place { handle: Handle { id: self.axes(place).id, part: Part::Axes }, ..place }
    }

    /// Newest first.
    pub fn figure_handles(&self) -> Value {
        Handle::column(
            self.windows.iter().rev().map(|window| Handle { id: window.number, part: Part::Figure }),
        )
    }

    pub fn plot(&self, place: Place) -> &Plot {
        &self.axes(place).plots[place.plot]
    }

    pub fn side(&self, axes: Place) -> Side {
        if axes.handle.part == Part::RightAxes { Side::Right } else { self.axes(axes).side }
    }

    /// The x axis for the letter `X`, the colours for `C`, else the y axis that commands go to.
    pub fn dimension(&self, axes: Place, letter: char) -> Dimension {
        match letter {
            _ if axes.is_colour_bar() => Dimension::Colour,
            'X' => Dimension::X,
            'C' => Dimension::Colour,
            _ => Dimension::Y(self.side(axes)),
        }
    }
}
