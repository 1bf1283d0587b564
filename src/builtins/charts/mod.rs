//! Plot commands, which edit figures.

mod add;
mod captions;
mod colours;
mod delete;
mod figures;
mod fills;
mod handle;
mod heat;
mod histograms;
mod input;
mod legend;
mod lines;
mod matrices;
mod notes;
mod open_figures;
mod output;
mod panels;
mod price_chart;
mod prices;
mod properties;
mod quantities;
mod rulers;
mod saving;
mod scatter;
mod search;
mod stacked;
mod tearsheet;
mod traces;

pub use output::show_changed;
pub use properties::{get_property, set_property};

use crate::eval::Topic;

pub const TOPICS: &[Topic] = &[
    Topic::new(
        "Charts",
        &[
            lines::BUILTINS,
            scatter::BUILTINS,
            prices::BUILTINS,
            price_chart::BUILTINS,
            histograms::BUILTINS,
            fills::BUILTINS,
            stacked::BUILTINS,
            matrices::BUILTINS,
            tearsheet::BUILTINS,
            notes::BUILTINS,
        ],
    ),
    Topic::new(
        "Titles, legends and axes",
        &[captions::BUILTINS, legend::BUILTINS, rulers::BUILTINS, rulers::PAIRS],
    ),
    Topic::new("Colour maps", &[colours::BUILTINS, colours::MAPS]),
    Topic::new(
        "Figures",
        &[
            figures::BUILTINS,
            delete::BUILTINS,
            panels::BUILTINS,
            properties::BUILTINS,
            search::BUILTINS,
            saving::BUILTINS,
            output::BUILTINS,
        ],
    ),
];
