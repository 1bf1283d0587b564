//! The names of a heat map's rows or columns, and which of them are shown.

use std::collections::{HashMap, HashSet};

use super::super::input::Lines;
use crate::base::{Result, bail, limits};
use crate::value::Value;
use crate::value::number_text::general;

#[derive(Clone)]
pub struct Shown {
    pub name: String,
    pub label: String,
    /// Its place in the data, which need not have it.
    pub at: Option<usize>,
}

#[derive(Clone, Default)]
pub struct Names {
    pub all: Vec<String>,
    pub shown: Vec<Shown>,
    /// The first and the last of `shown` that are drawn; `None` is all.
    limits: Option<[usize; 2]>,
}

/// A name for each element.
pub fn names_of(value: &Value, what: &str) -> Result<Vec<String>> {
    limits::room_for::<[Shown; 2]>(value.numel(), 1)?;
    match value.as_matrix().filter(|_| !value.is_text()) {
        Some(truths) if value.class() == "logical" => {
            Ok(truths.iter().map(|&x| (x != 0.0).to_string()).collect())
        }
        Some(numbers) => Ok(numbers.iter().map(|&x| general(x, 14)).collect()),
        None => Ok(value.read::<Lines>(what)?.0),
    }
}

fn distinct_names(value: &Value, what: &str) -> Result<Vec<String>> {
    let (names, mut seen) = (names_of(value, what)?, HashSet::new());
    if let Some(twice) = names.iter().find(|name| !seen.insert(*name)) {
        bail!("fts:chart:repeatedName", "{what} must all differ, but '{twice}' is there twice");
    }
    Ok(names)
}

fn check_count(what: &str, given: usize, needed: usize) -> Result<()> {
    if given != needed {
        bail!(
            "fts:chart:length",
            "{what} must be as many as the cells that they name, {needed}, not {given}"
        );
    }
    Ok(())
}

impl Names {
    pub fn new(all: Vec<String>) -> Self {
        let shown =
            |(at, name): (usize, &String)| Shown { name: name.clone(), label: name.clone(), at: Some(at) };
        Self { shown: all.iter().enumerate().map(shown).collect(), all, limits: None }
    }

    pub fn counting(count: usize) -> Result<Self> {
        limits::room_for::<[Shown; 2]>(count, 1)?;
        Ok(Self::new((1..=count).map(|n| n.to_string()).collect()))
    }

    pub fn rename(&mut self, value: &Value, what: &str) -> Result<()> {
        let names = distinct_names(value, what)?;
        check_count(what, names.len(), self.all.len()).map(|()| *self = Self::new(names))
    }

    /// Each keeps its label.
    pub fn show(&mut self, value: &Value, what: &str) -> Result<()> {
        let places: HashMap<&String, usize> = self.all.iter().zip(0..).collect();
        let labels: HashMap<&String, &String> =
            self.shown.iter().map(|own| (&own.name, &own.label)).collect();
        let shown = |name: String| Shown {
            at: places.get(&name).copied(),
            label: labels.get(&name).map_or_else(|| name.clone(), |&label| label.clone()),
            name,
        };
        let shown: Vec<Shown> = distinct_names(value, what)?.into_iter().map(shown).collect();
        if shown.is_empty() {
            return Err(value.is_not(what, "at least one name"));
        }
        (self.shown, self.limits) = (shown, None);
        Ok(())
    }

    pub fn label(&mut self, value: &Value, what: &str) -> Result<()> {
        let labels = names_of(value, what)?;
        check_count(what, labels.len(), self.shown.len())?;
        self.shown.iter_mut().zip(labels).for_each(|(shown, label)| shown.label = label);
        Ok(())
    }

    pub fn limit(&mut self, value: &Value, what: &str) -> Result<()> {
        let place = |name: &String| self.shown.iter().position(|shown| shown.name == *name);
        match Vec::from_iter(names_of(value, what)?.iter().map(place))[..] {
            [Some(first), Some(last)] if first <= last => self.limits = Some([first, last]),
            _ => return Err(value.is_not(what, "the first and the last name to show, in the order shown")),
        }
        Ok(())
    }

    /// At least one.
    pub fn drawn(&self) -> &[Shown] {
        self.limits.map_or(&self.shown, |[first, last]| &self.shown[first..=last])
    }
}
