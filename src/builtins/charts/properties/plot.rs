//! The properties of lines, bars, candles and notes.

use super::super::handle::Part;
use super::super::input::numbers;
use super::super::traces::counting;
use super::slot::{self, Found, Number, Word, found, row, switch};
use super::{lacks, names};
use crate::base::Result;
use crate::chart::{Align, Bars, Cells, Colour, Dash, Kind, Marker, Paint, Plot};
use crate::value::{Matrix, Value, Vector};

const ACROSS: &[(&str, Align)] = &[("left", Align::Start), ("center", Align::Middle), ("right", Align::End)];
const DOWN: &[(&str, Align)] = &[
    ("top", Align::Start),
    ("middle", Align::Middle),
    ("bottom", Align::End),
    ("cap", Align::Start),
    ("baseline", Align::End),
];

fn slot<'a>(plot: &'a mut Plot, part: Part, name: &str) -> Found<'a> {
    let (is_filled, style) = (plot.is_filled(), &mut plot.style);
    match (name, &mut plot.kind) {
        ("Color" | "FaceColor" | "EdgeColor", Kind::Prices(prices)) => match part {
            Part::FallingBodies => found(&mut prices.falling),
            Part::Wicks => found(&mut style.edge),
            _ => found(&mut prices.rising),
        },
        ("Color", _) => found(&mut style.colour),
        ("LineWidth", _) => found(Number(&mut style.width, 0.01, 100.0)),
        ("LineStyle", _) => found(Word(&mut style.dash, &Dash::NAMES)),
        ("Marker", _) => found(Word(&mut style.marker, &Marker::NAMES)),
        ("MarkerSize", _) => found(Number(&mut style.marker_size, 0.01, 200.0)),
        ("MarkerFaceColor", _) => found(&mut style.marker_face),
        ("MarkerEdgeColor", _) => found(&mut style.marker_edge),
        ("FaceColor", _) if is_filled => found(&mut style.face),
        ("EdgeColor", _) if is_filled => found(&mut style.edge),
        ("FaceAlpha" | "MarkerFaceAlpha", _) => found(Number(&mut style.opacity, 0.0, 1.0)),
        ("DisplayName", _) => found(&mut plot.name),
        ("Visible", _) => switch(&mut plot.is_visible),
        ("HandleVisibility", _) => switch(&mut plot.is_listed),
        ("BarWidth", Kind::Bars(bars)) => found(Number(&mut bars.width, 0.01, 100.0)),
        ("BaseValue", Kind::Bars(Bars { base, .. }) | Kind::Area { base, .. }) => {
            found(Number(base, f64::MIN, f64::MAX))
        }
        ("XData" | "YData", Kind::Prices(_) | Kind::Cells(_)) => None,
        ("XData", _) | ("Value", Kind::Rule { is_vertical: true, .. }) => found(&mut plot.x),
        ("YData", _) | ("Value", Kind::Rule { .. }) => found(&mut plot.y),
        ("Label", Kind::Rule { label, .. }) => found(&mut label.lines),
        ("HorizontalAlignment", Kind::Note(note)) => found(Word(&mut note.align.0, ACROSS)),
        ("VerticalAlignment", Kind::Note(note)) => found(Word(&mut note.align.1, DOWN)),
        ("Units", Kind::Note(note)) => {
            found(Word(&mut note.is_relative, &[("data", false), ("normalized", true)]))
        }
        (_, Kind::Note(note)) => slot::of_caption(&mut note.caption, name),
        (_, Kind::Rule { label, .. }) => slot::of_caption(label, name),
        _ => None,
    }
}

fn type_name(plot: &Plot, part: Part) -> &'static str {
    match &plot.kind {
        Kind::Prices(prices) if prices.has_bodies && part != Part::Wicks => "patch",
        Kind::Line | Kind::Prices(_) => "line",
        Kind::Stairs => "stair",
        Kind::Stems => "stem",
        Kind::ErrorBars(_) => "errorbar",
        Kind::Scatter(_) => "scatter",
        Kind::Bars(Bars { edges: Some(_), .. }) => "histogram",
        Kind::Bars(_) => "bar",
        Kind::Area { .. } => "area",
        Kind::Cells(_) => "image",
        Kind::Polygon => "patch",
        Kind::Rule { .. } => "constantline",
        Kind::Note(_) => "text",
    }
}

pub fn get(plot: &Plot, part: Part, name: &str) -> Option<Value> {
    match (name, &plot.kind) {
        ("Type", _) => Some(type_name(plot, part).into()),
        ("XData", _) => Some(row(&plot.x)),
        ("YData", _) | ("Values", Kind::Bars(_)) => Some(row(&plot.y)),
        ("CData", Kind::Cells(cells)) => {
            Some(Matrix::new(cells.rows, cells.cols(), cells.values.clone()).into())
        }
        ("BinEdges", Kind::Bars(bars)) => bars.edges.as_deref().map(row),
        ("Position", Kind::Note(_)) => Some(row(&[&plot.x[..], &plot.y, &[0.0]].concat())),
        ("FaceColor", _) if plot.is_filled() && plot.style.face == Paint::Auto => {
            Some(row(&plot.style.colour.0))
        }
        _ => slot(&mut plot.clone(), part, name).map(|slot| slot.get()),
    }
}

pub fn set_on_plot(plot: &mut Plot, part: Part, name: &str, value: &Value) -> Result<()> {
    let was_counting = name == "YData" && plot.x[..] == counting(plot.x.len())[..];
    match (name, &mut plot.kind) {
        ("Position", Kind::Note(_)) => match value.read::<Vector>("'Position'")?.0[..] {
            [x, y] | [x, y, _] => (plot.x, plot.y) = (vec![x].into(), vec![y].into()),
            _ => return Err(value.is_not("'Position'", "[x y]")),
        },
        ("CData", Kind::Cells(cells)) => {
            let data = numbers(value, "'CData'")?;
            if data.is_empty() {
                return Err(value.is_not("'CData'", "a matrix with some cells"));
            }
            for (centres, old, new) in
                [(&mut plot.x, cells.cols(), data.cols()), (&mut plot.y, cells.rows, data.rows())]
            {
                if centres[..] == [1.0, old as f64] {
                    *centres = vec![1.0, new as f64].into();
                }
            }
            *cells = Cells::new(data.data().clone(), data.rows());
        }
        ("XData" | "YData", Kind::Cells(_)) => match numbers(value, name)?[..] {
            [first, .., last] if (last - first).is_finite() => {
                *(if name == "XData" { &mut plot.x } else { &mut plot.y }) = vec![first, last].into();
            }
            _ => return Err(value.is_not(name, "the centres of the first and the last cell")),
        },
        // High-low bars have one handle, and so one colour.
        ("Color", Kind::Prices(prices)) if !prices.has_bodies => {
            let colour: Colour = value.read("'Color'")?;
            (prices.rising, prices.falling) = (colour, colour);
        }
        ("Color", Kind::Line) if value.as_string().as_deref() == Some("none") => plot.style.dash = Dash::None,
        _ => {
            if !slot::fill(slot(plot, part, name), name, value)? && !names::is_only_kept(name) {
                return Err(lacks(name));
            }
        }
    }
    // As after plot(y), where x only counts the points.
    if was_counting && !plot.is_whole() {
        plot.x = counting(plot.y.len());
    }
    Ok(())
}
