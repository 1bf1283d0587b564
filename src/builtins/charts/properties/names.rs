//! The properties of each kind of object, which are also the options of the commands that make it.

use super::super::handle::Part;
use super::super::heat::{Method, Scaling};
use crate::chart::{Dash, Dimension};
use crate::eval::Opt;

pub type Properties = &'static [Opt<'static>];

const SWITCH: [&str; 2] = ["on", "off"];
const MODES: [&str; 2] = ["auto", "manual"];
const SCALES: [&str; 2] = ["linear", "log"];
const DIRECTIONS: [&str; 2] = ["normal", "reverse"];

const VISIBLE: Opt = Opt::new("Visible", "whether it is drawn").choices(&SWITCH);
const CHILDREN: Opt = Opt::new("Children", "the handles of what it holds; read only");
const BACKGROUND: Opt = Opt::new("Color", "the background's colour");
const OUTER_POSITION: Opt = Opt::new("OuterPosition", "the same as 'Position'");
const COLOUR_MAP: Opt = Opt::new("Colormap", "a map's name, or rows of red, green and blue");
const STRING: Opt = Opt::new("String", "the text");
const FONT_SIZE: Opt = Opt::new("FontSize", "the text's size in points");
const FONT_WEIGHT: Opt = Opt::new("FontWeight", "the text's weight").choices(&["normal", "bold"]);

pub const ROOT: Properties = &[
    Opt::new("ScreenSize", "[left bottom width height] in pixels"),
    Opt::new("CurrentFigure", "the handle of the current figure"),
    CHILDREN,
];

pub const FIGURE: Properties = &[
    Opt::new("Position", "[left bottom width height], for the size of a saved chart"),
    OUTER_POSITION,
    BACKGROUND,
    VISIBLE,
    COLOUR_MAP,
    Opt::new("Number", "the figure's number; read only"),
    Opt::new("CurrentAxes", "the axes that commands go to"),
    CHILDREN,
];

pub const CAPTION: Properties = &[STRING, Opt::new("Color", "the text's colour"), FONT_SIZE, FONT_WEIGHT];

pub const LEGEND: Properties = &[
    Opt::new("Location", "where it stands in a saved chart, such as 'northwest'"),
    Opt::new("String", "the labels"),
    VISIBLE,
];

const RULER: Properties = &[
    Opt::new("Limits", "[low high]"),
    Opt::new("LimitsMode", "whether the limits follow the data").choices(&MODES),
    Opt::new("TickValues", "where the ticks are"),
    Opt::new("TickLabels", "the ticks' labels"),
    Opt::new("TickLabelFormat", "how the ticks' numbers are written"),
    Opt::new("Scale", "how values are spaced").choices(&SCALES),
    Opt::new("Direction", "which way the axis runs").choices(&DIRECTIONS),
    Opt::new("Color", "the axis's colour"),
    Opt::new("Label", "the handle of its label"),
];

pub const COLOUR_BAR: Properties = &[
    Opt::new("Ticks", "the values that are marked"),
    Opt::new("TickLabels", "the ticks' labels"),
    Opt::new("TickLabelFormat", "how the ticks' numbers are written"),
    Opt::new("Limits", "the values at its ends, which clim sets; read only"),
    Opt::new("Label", "the handle of its label; read only"),
    Opt::new("Color", "the colour of its numbers"),
    VISIBLE,
    Opt::cosmetic("Location"),
];

macro_rules! for_columns_and_rows {
    ($($letter:literal $side:literal)*; $($more:expr),* $(,)?) => {&[
        $($more,)*
        $(
            Opt::new(concat!($letter, "Label"), concat!("the caption of the ", $side)),
            Opt::new(concat!($letter, "Data"), concat!("the names of the ", $side)),
            Opt::new(concat!($letter, "DisplayData"), concat!("the ", $side, " to show, in order")),
            Opt::new(concat!($letter, "DisplayLabels"), "what to write for each of those"),
            Opt::new(concat!($letter, "Limits"), "the first and the last of those to draw"),
            Opt::new(concat!($letter, "Variable"), concat!("the table's variable that makes the ", $side)),
        )*
    ]};
}

/// A heat map has those of its axes too.
pub const HEATMAP: Properties = for_columns_and_rows! {
    "X" "columns" "Y" "rows";
    Opt::new("Title", "the title"),
    Opt::new("ColorVariable", "the table's variable that gives the colours"),
    Opt::new("ColorMethod", "how the rows of one cell are combined").choices(&Method::NAMES),
    COLOUR_MAP,
    Opt::new("ColorLimits", "the values at the ends of the colour map"),
    Opt::new("ColorScaling", "what the colours span").choices(&Scaling::NAMES),
    Opt::new("ColorbarVisible", "whether there is a colour bar").choices(&SWITCH),
    Opt::new("GridVisible", "whether lines part the cells of a saved chart").choices(&SWITCH),
    Opt::new("CellLabelFormat", "how values are written, as for sprintf"),
    Opt::new("CellLabelColor", "their colour, 'auto', or 'none' to leave them out"),
    Opt::new("MissingDataColor", "the colour of a NaN cell"),
    Opt::new("MissingDataLabel", "what is written in it"),
    Opt::new("ColorData", "the matrix of values"),
    Opt::new("ColorDisplayData", "the values in the order shown; read only"),
    Opt::new("SourceTable", "the table whose rows are grouped"),
};

const CELL_VALUES: Opt = Opt::new("CData", "an image's matrix");

pub const IMAGE: Properties = &[
    CELL_VALUES,
    Opt::new("XData", "the centres of the first and the last column"),
    Opt::new("YData", "the centres of the first and the last row"),
    VISIBLE,
];

/// What each of these axis letters has, and then some more.
macro_rules! for_each_axis {
    ($($letter:literal)*; $($more:expr),* $(,)?) => {&[
        $(
            Opt::new(concat!($letter, "Lim"), "the limits, [low high]"),
            Opt::new(concat!($letter, "LimMode"), "whether the limits follow the data").choices(&MODES),
            Opt::new(concat!($letter, "Tick"), "where the ticks are"),
            Opt::new(concat!($letter, "TickMode"), "whether ticks are chosen").choices(&MODES),
            Opt::new(concat!($letter, "TickLabel"), "the ticks' labels"),
            Opt::new(concat!($letter, "TickLabelMode"), "whether labels are chosen").choices(&MODES),
            Opt::new(concat!($letter, "TickLabelFormat"), "how the ticks' numbers are written"),
            Opt::new(concat!($letter, "Scale"), "how values are spaced").choices(&SCALES),
            Opt::new(concat!($letter, "Dir"), "which way the axis runs").choices(&DIRECTIONS),
            Opt::new(concat!($letter, "Grid"), "whether there are grid lines").choices(&SWITCH),
            Opt::new(concat!($letter, "Color"), "the axis's colour"),
            Opt::new(concat!($letter, "Label"), "the handle of the axis's label; read only"),
            Opt::new(concat!($letter, "Axis"), "the handle of the axis; read only"),
        )*
        $($more),*
    ]};
}

pub const AXES: Properties = for_each_axis! {
    "X" "Y";
    Opt::new("YAxisLocation", "the side of the y axis").choices(&["left", "right"]),
    Opt::new("Position", "[left bottom width height], in fractions of the figure"),
    OUTER_POSITION,
    BACKGROUND,
    Opt::new("Box", "whether the frame has a top and a right").choices(&SWITCH),
    VISIBLE,
    Opt::new("NextPlot", "what a new plot does to the old").choices(&["replace", "add"]),
    Opt::new("ColorOrderIndex", "which of the seven colours comes next"),
    Opt::new("CLim", "the values at the ends of the colour map"),
    Opt::new("CLimMode", "whether they follow the data").choices(&MODES),
    Opt::new("ColorScale", "how values are spread over the colours").choices(&SCALES),
    COLOUR_MAP,
    Opt::new("Title", "the handle of the title; read only"),
    Opt::new("Legend", "the handle of the legend; read only"),
    CHILDREN,
};

/// What every plot has, and then some more.
macro_rules! of_a_plot {
    ($($more:expr),* $(,)?) => {&[
        Opt::new("Color", "a name such as 'r' or 'red', '#1f77b4', or [red green blue]"),
        Opt::new("LineWidth", "the line's width in points"),
        Opt::new("LineStyle", "the line's dashes").choices(&Dash::NAMES),
        Opt::new("Marker", "the marker at each point, such as 'o'"),
        Opt::new("MarkerSize", "the markers' size in points"),
        Opt::new("MarkerFaceColor", "the markers' fill: a colour, 'auto' or 'none'"),
        Opt::new("MarkerEdgeColor", "the markers' outline: a colour, 'auto' or 'none'"),
        Opt::new("MarkerFaceAlpha", "the markers' opacity, from 0 to 1"),
        Opt::new("FaceAlpha", "the fill's opacity, from 0 to 1"),
        Opt::new("XData", "the x of each point"),
        Opt::new("YData", "the y of each point"),
        Opt::new("DisplayName", "its name in the legend"),
        VISIBLE,
        Opt::new("HandleVisibility", "whether the legend lists it").choices(&SWITCH),
        $($more),*
    ]};
}

/// The same for a plot that is no text, and so has no place but that of its data.
macro_rules! of_a_shape {
    ($($more:expr),*) => {
        of_a_plot![$($more,)* Opt::cosmetic("Position"), Opt::cosmetic("Units")]
    };
}

const FACE: Opt = Opt::new("FaceColor", "the fill: a colour, 'auto' or 'none'");
const EDGE: Opt = Opt::new("EdgeColor", "the outline: a colour, 'auto' or 'none'");
const NO_EDGE: Opt = Opt::cosmetic("EdgeColor");
const BASE: Opt = Opt::new("BaseValue", "the level that it rises from");
const BAR_WIDTH: Opt = Opt::new("BarWidth", "a bar's share of its room");
const VALUE: Opt = Opt::new("Value", "where the line is");
const LABEL: Opt = Opt::new("Label", "the text beside the line");
const POSITION: Opt = Opt::new("Position", "[x y]");
const UNITS: Opt = Opt::new("Units", "what x and y are measured in").choices(&["data", "normalized"]);
const ACROSS: Opt = Opt::new("HorizontalAlignment", "the part at x").choices(&["left", "center", "right"]);
const DOWN: Opt = Opt::new("VerticalAlignment", "the part at y").choices(&["top", "middle", "bottom"]);

pub const LINE: Properties = of_a_shape![NO_EDGE];
pub const POLYGON: Properties = of_a_shape![FACE, EDGE];
pub const AREA: Properties = of_a_shape![FACE, EDGE, BASE];
pub const BARS: Properties = of_a_shape![FACE, EDGE, BASE, BAR_WIDTH];
pub const RULE: Properties = of_a_shape![VALUE, LABEL, STRING, FONT_SIZE, FONT_WEIGHT, NO_EDGE];
pub const NOTE: Properties =
    of_a_plot![STRING, POSITION, UNITS, ACROSS, DOWN, FONT_SIZE, FONT_WEIGHT, NO_EDGE];

/// For a handle, which does not tell the kind of its plot.
#[rustfmt::skip]
pub const ANY_PLOT: Properties = of_a_plot![
    FACE, EDGE, BASE, BAR_WIDTH, VALUE, LABEL, STRING, POSITION, UNITS, ACROSS, DOWN, FONT_SIZE, FONT_WEIGHT,
    CELL_VALUES,
    Opt::new("Values", "a histogram's counts; read only"),
    Opt::new("BinEdges", "a histogram's edges; read only"),
];

macro_rules! then_cosmetic {
    ($($first:expr),*; $($name:literal)*) => {
        &[$($first,)* $(Opt::cosmetic($name)),*]
    };
}

/// What every object has. The cosmetic ones are kept for `get`, and change nothing.
pub const COMMON: Properties = then_cosmetic! {
    Opt::new("Type", "the kind of object; read only"), Opt::new("Parent", "the handle of what holds it");
    "Tag" "UserData" "Name" "NumberTitle" "MenuBar" "ToolBar" "Renderer" "Resize" "WindowStyle" "WindowState"
    "InvertHardcopy" "PaperOrientation" "PaperPosition" "PaperPositionMode" "PaperSize" "PaperType" "PaperUnits"
    "FontName" "FontAngle" "FontColor" "Interpreter" "Rotation" "BackgroundColor" "Margin" "Clipping"
    "EdgeAlpha" "MarkerEdgeAlpha" "Alpha" "LineSmoothing" "EraseMode" "ShowBaseLine" "CapSize"
    "LabelHorizontalAlignment" "LabelVerticalAlignment" "LabelOrientation"
    "Orientation" "NumColumns" "TextColor" "AutoUpdate"
    "Layer" "TickDir" "TickLength" "TickLabelInterpreter" "TickLabelRotation" "XTickLabelRotation"
    "YTickLabelRotation" "XMinorTick" "YMinorTick" "XMinorGrid" "YMinorGrid" "GridAlpha" "GridColor"
    "GridLineStyle" "XAxisLocation" "ColorOrder" "Exponent"
};

/// Cosmetic on the objects that do not have them as their own.
pub const ELSEWHERE_COSMETIC: Properties = then_cosmetic! {
    ; "Units" "Position" "FontSize" "FontWeight" "HorizontalAlignment" "VerticalAlignment" "EdgeColor" "Color"
    "LineWidth" "Box"
};

pub fn of(part: Part) -> Properties {
    match part {
        Part::Figure => FIGURE,
        Part::Axes | Part::RightAxes => AXES,
        Part::Heading | Part::Title | Part::Label(_) => CAPTION,
        Part::Legend => LEGEND,
        Part::Ruler(Dimension::Colour) => COLOUR_BAR,
        Part::Ruler(_) => RULER,
        Part::Plot | Part::FallingBodies | Part::Wicks => ANY_PLOT,
    }
}

pub fn is_only_kept(name: &str) -> bool {
    COMMON.iter().chain(ELSEWHERE_COSMETIC).any(|property| property.is_cosmetic && property.name == name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_lists_every_property() {
        let manual = include_str!("../../../../docs/charts.md");
        let all =
            [FIGURE, CAPTION, LEGEND, RULER, COLOUR_BAR, AXES, HEATMAP, ANY_PLOT, COMMON, ELSEWHERE_COSMETIC]
                .concat();
        let is_listed = |name: &str| manual.contains(&format!("`{name}`"));
        let names = all.iter().map(|property| property.name);
        let missing: Vec<_> =
            names.filter(|name| !is_listed(name) && !is_listed(&name.replacen('Y', "X", 1))).collect();
        assert!(missing.is_empty(), "{missing:?}");
    }
}
