//! `T.Properties`.

use std::rc::Rc;

use super::{Labels, Notes, RowTimes, Table, Variable};
use crate::base::{Error, Result, bail, words};
use crate::value::{Array, Struct, Value};

const OF_ALL: [&str; 7] = [
    "Description",
    "UserData",
    "DimensionNames",
    "VariableNames",
    "VariableDescriptions",
    "VariableUnits",
    "VariableContinuity",
];
const CONTINUITIES: [&str; 4] = ["unset", "continuous", "step", "event"];

impl Notes {
    /// The note that a property lists, and what stands for none.
    fn listed_by(&mut self, property: &str) -> (&mut Option<Rc<str>>, &'static str) {
        match property {
            "VariableDescriptions" => (&mut self.description, ""),
            "VariableUnits" => (&mut self.units, ""),
            _ => (&mut self.continuity, CONTINUITIES[0]),
        }
    }
}

impl Table {
    /// With a description that is also shown under it.
    #[must_use]
    pub fn with_footnote(self, text: &str) -> Self {
        Self { description: text.into(), footnote: Some(text.into()), ..self }
    }

    pub fn footnote(&self) -> Option<&str> {
        self.footnote.as_deref()
    }

    pub fn property_names(&self) -> Vec<&'static str> {
        let own = if self.times().is_some() {
            [&["RowTimes"], RowTimes::PROPERTIES].concat()
        } else {
            vec!["RowNames"]
        };
        [&OF_ALL[..], &["VariableTypes"], &own].concat()
    }

    /// All of them, as a struct.
    pub fn properties(&self) -> Result<Struct> {
        let fields = self.property_names().into_iter().map(|name| Ok((name, self.property(name)?)));
        fields.collect::<Result<Vec<_>>>().map(Struct::scalar)
    }

    pub fn property(&self, name: &str) -> Result<Value> {
        fn row<'a>(texts: impl Iterator<Item = &'a str>) -> Value {
            Array::row(texts.map(Value::from).collect::<Vec<_>>()).into()
        }
        Ok(match (self.property_named(name)?, self.times()) {
            ("Description", _) => (*self.description).into(),
            ("UserData", _) => self.user_data.clone(),
            ("DimensionNames", _) => row(self.dimension_names.iter().map(|name| &**name)),
            ("VariableNames", _) => row(self.names()),
            ("VariableTypes", _) => {
                row(self.variables.iter().map(|own| own.values.class())).to_strings("")?.into()
            }
            ("RowNames" | "RowTimes", _) => self.labels.to_value(),
            (name, Some(times)) if RowTimes::PROPERTIES.contains(&name) => times.property(name)?,
            (name, _) => {
                let mut notes: Vec<Notes> = self.variables.iter().map(|own| own.notes.clone()).collect();
                let listed: Vec<_> = notes.iter_mut().map(|notes| notes.listed_by(name)).collect();
                match listed.iter().any(|(note, _)| note.is_some()) {
                    true => row(listed.iter().map(|(note, none)| note.as_deref().unwrap_or(none))),
                    false if name == "VariableContinuity" => Value::empty(),
                    false => Array::<Value>::empty().into(),
                }
            }
        })
    }

    /// A copy with one property changed.
    pub fn with_property(&self, name: &str, value: &Value) -> Result<Self> {
        let name = self.property_named(name)?;
        match (name, self.times()) {
            ("Description", _) => {
                Ok(Self { description: value.read::<String>(name)?.into(), ..self.clone() })
            }
            ("UserData", _) => Ok(Self { user_data: value.clone(), ..self.clone() }),
            ("DimensionNames", _) => self.with_dimension_names(value),
            ("VariableNames", _) => self.with_names(&value.read::<Vec<String>>(name)?),
            ("VariableTypes", _) => {
                Err(Error::new("MATLAB:class:SetProhibited", "VariableTypes is read-only")
                    .hint("convertvars changes a variable's type"))
            }
            ("RowNames", _) if value.is_empty() => self.with_labels(Labels::None),
            ("RowNames", _) => self.with_labels(Labels::names(value.read(name)?)?),
            ("RowTimes", _) => self.with_labels(Labels::times(value)?),
            (_, Some(times)) if RowTimes::PROPERTIES.contains(&name) => {
                self.with_labels(Labels::Times(times.with_property(name, value)?))
            }
            _ => self.with_notes(name, value),
        }
    }

    /// `T.Properties = other.Properties`. What follows from other properties is passed over.
    pub fn with_properties(&self, all: &Struct) -> Result<Self> {
        let is_derived = |name: &str| name == "VariableTypes" || RowTimes::PROPERTIES.contains(&name);
        let mut names = all.names().filter(|name| !is_derived(name));
        names.try_fold(self.clone(), |table, name| table.with_property(name, &all.read(name)?))
    }

    pub fn with_names(&self, names: &[String]) -> Result<Self> {
        self.check_count("VariableNames", names.len())?;
        let renamed =
            |(own, name): (&Variable, &String)| Variable { name: name.as_str().into(), ..own.clone() };
        self.with_variables(self.variables.iter().zip(names).map(renamed).collect())
    }

    fn with_dimension_names(&self, value: &Value) -> Result<Self> {
        let names: Vec<String> = value.read("DimensionNames")?;
        let is_free =
            |name: &String| !name.is_empty() && name != "Properties" && self.position(name).is_none();
        match &names[..] {
            [rows, variables] if rows != variables && names.iter().all(is_free) => Ok(Self {
                dimension_names: [rows, variables].map(|name| name.as_str().into()),
                ..self.clone()
            }),
            _ => Err(value.is_not("DimensionNames", "two different names that no variable has")),
        }
    }

    fn with_notes(&self, name: &str, value: &Value) -> Result<Self> {
        let texts: Vec<String> = if value.is_empty() { Vec::new() } else { value.read(name)? };
        if !texts.is_empty() {
            self.check_count(name, texts.len())?;
        }
        let mut table = self.clone();
        for (at, variable) in table.variables.iter_mut().enumerate() {
            let text = texts.get(at).map(String::as_str);
            if let Some(odd) =
                text.filter(|text| name == "VariableContinuity" && !CONTINUITIES.contains(text))
            {
                return Err(Error::unknown_option(odd, &CONTINUITIES));
            }
            *variable.notes.listed_by(name).0 = text.map(Rc::from);
        }
        Ok(table)
    }

    fn check_count(&self, property: &str, count: usize) -> Result<()> {
        if count != self.width() {
            let (has, needs) = (words::count(count, "element"), words::count(self.width(), "variable"));
            bail!("fts:table:size", "{property} has {has} for {needs}");
        }
        Ok(())
    }

    fn property_named(&self, name: &str) -> Result<&'static str> {
        let names = self.property_names();
        names.iter().copied().find(|own| *own == name).ok_or_else(|| {
            let message =
                format!("a {} has no property '{name}'; it has {}", self.class(), words::list(&names, "and"));
            Error::new("MATLAB:noSuchMethodOrField", message).suggest(name, &names)
        })
    }
}
