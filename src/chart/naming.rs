//! The names in a legend, and which plots its labels go to.

use std::collections::HashMap;

use super::{Axes, Kind, Plot};
use crate::base::{Error, words};

/// A longer expression makes a poor name.
const LONGEST_ORIGIN: usize = 48;

fn counts<'a>(names: impl Iterator<Item = &'a str>) -> HashMap<&'a str, usize> {
    let mut counts = HashMap::new();
    names.for_each(|name| *counts.entry(name).or_default() += 1);
    counts
}

impl Plot {
    fn can_be_listed(&self) -> bool {
        self.is_listed && !matches!(self.kind, Kind::Note(_) | Kind::Cells(_))
    }
}

impl Axes {
    /// The plots that the legend lists, with their names. Columns of one name are told apart by what
    /// was typed to plot them or, where that is the same too, by a number.
    pub fn legend_entries(&self) -> Vec<(&Plot, String)> {
        let plots = self
            .visible_plots()
            .filter(|plot| self.has_legend && plot.can_be_listed())
            .filter(|plot| !plot.name.is_empty());
        let names = counts(plots.clone().map(|plot| plot.name.as_str()));
        let typed = counts(plots.clone().filter_map(Plot::typed));

        let mut seen: HashMap<&str, usize> = HashMap::new();
        let mut entries = Vec::new();
        for plot in plots {
            let name = match plot.typed().filter(|_| names[plot.name.as_str()] > 1) {
                None => plot.name.clone(),
                Some(own) if typed[own] == 1 && (1..=LONGEST_ORIGIN).contains(&own.len()) => own.into(),
                Some(_) => {
                    format!("{} ({})", plot.name, seen.entry(&plot.name).and_modify(|n| *n += 1).or_insert(1))
                }
            };
            entries.push((plot, name));
        }
        entries
    }
}

/// The positions of the plots that `count` labels are meant for.
fn plots_for(axes: &Axes, count: usize) -> Vec<usize> {
    let listed = (0..axes.plots.len()).filter(|&i| axes.plots[i].can_be_listed());
    let without_prices: Vec<usize> =
        listed.clone().filter(|&i| !matches!(axes.plots[i].kind, Kind::Prices(_))).collect();
    let is_rule = |i: &&usize| matches!(axes.plots[**i].kind, Kind::Rule { .. });
    let lines = without_prices.len() - without_prices.iter().filter(is_rule).count();
    if count <= lines { without_prices } else { listed.collect() }
}

/// Gives `labels` to the `chosen` plots or, with none chosen, to all in turn. Labels left over give a warning.
pub fn name_plots(axes: &mut Axes, chosen: Option<Vec<usize>>, labels: &[String]) -> Option<Error> {
    let plots = chosen.clone().unwrap_or_else(|| plots_for(axes, labels.len()));
    let has_names = plots.iter().any(|&i| !axes.plots[i].name.is_empty());
    let keeps_others = labels.is_empty() && chosen.is_none();
    let mut names: Vec<String> =
        axes.plots.iter().map(|plot| if keeps_others { plot.name.clone() } else { String::new() }).collect();
    for (nth, &i) in plots.iter().enumerate() {
        names[i] = match axes.plots[i].name.as_str() {
            _ if !labels.is_empty() => labels.get(nth).cloned().unwrap_or_default(),
            "" if !has_names || chosen.is_some() => format!("data{}", nth + 1),
            own => own.to_owned(),
        };
    }
    axes.plots.iter_mut().zip(names).for_each(|(plot, name)| plot.name = name);
    let (given, there) = (words::count(labels.len(), "label"), words::count(plots.len(), "plot"));
    (labels.len() > plots.len())
        .then(|| Error::new("fts:chart:extraLabels", format!("the legend has {given} for {there}")))
}
