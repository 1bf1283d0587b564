//! Building, converting and transforming series.

mod bars;
mod combine;
mod construct;
mod convert;
mod describe;
mod edition;
mod fetch;
mod fields;
mod fill;
mod order;
mod panels;
mod transform;
mod zones;

use crate::eval::{Class, Topic};
use crate::series::DateRange;

pub const TOPICS: &[Topic] = &[
    Topic::new(
        "Series",
        &[
            construct::BUILTINS,
            fields::BUILTINS,
            fetch::BUILTINS,
            order::BUILTINS,
            combine::BUILTINS,
            zones::BUILTINS,
            describe::BUILTINS,
            edition::BUILTINS,
        ],
    )
    .classes(&[Class::of::<DateRange>(&[])]),
    Topic::new("Frequency conversion", &[convert::BUILTINS, bars::BUILTINS]),
    Topic::new("Transforms", &[fill::BUILTINS, transform::BUILTINS, panels::BUILTINS]),
];
