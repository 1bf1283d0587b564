//! Figures as data, and the views that read them.
//!
//! `figure` and `plot` are the model. `panel` gives each axes its scales, `layout` places the panels
//! and their ticks on a device, and `shapes` turns plots into geometry at that device's resolution.
//! `terminal`, `picture` (SVG, PNG, PDF) and `viewer` only paint the result.

mod cells;
pub mod clock;
mod colour_map;
mod date_ticks;
mod device;
mod duration_ticks;
mod figure;
mod heatmap;
mod layout;
mod legend;
mod mosaic;
mod naming;
mod number_format;
mod panel;
pub mod picture;
mod plot;
pub mod prices;
mod quantity;
pub mod report;
mod scale;
mod shapes;
mod stack;
mod style;
pub mod tearsheet;
pub mod terminal;
mod text;
mod thin;
mod ticks;
pub mod viewer;
mod volume;

pub use cells::Cells;
pub use colour_map::ColourMap;
pub use figure::{Axes, Axis, Corner, DateLabels, Dimension, Figure, Rect, TickFormat};
pub use naming::name_plots;
pub use number_format::NumberFormat;
pub use panel::panels;
pub use plot::{Align, Bars, Kind, Note, Origin, Plot, Prices, Side, Spots};
pub use quantity::Quantity;
pub use style::{Colour, Dash, LineSpec, Marker, Paint, Style};
pub use text::Caption;
pub use volume::Role;
