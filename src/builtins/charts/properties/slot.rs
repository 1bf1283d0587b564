//! One field of the figure model as a property: how it reads as a value, and what it accepts.

use super::super::input::{Lines, numbers};
use crate::base::{Result, Shared, words};
use crate::chart::{Caption, Colour, ColourMap, Paint};
use crate::value::{FromValue, Matrix, Value};

pub trait Slot {
    fn get(&self) -> Value;
    /// `name` is the property's, in quotes, for messages.
    fn set(&mut self, value: &Value, name: &str) -> Result<()>;
}

/// `None` where the object has no such property.
pub type Found<'a> = Option<Box<dyn Slot + 'a>>;

pub fn found<'a>(slot: impl Slot + 'a) -> Found<'a> {
    Some(Box::new(slot))
}

/// Tells whether there was a slot to set.
pub fn fill(slot: Found, name: &str, value: &Value) -> Result<bool> {
    slot.map_or(Ok(false), |mut slot| slot.set(value, &format!("'{name}'")).map(|()| true))
}

/// A field that is one of a few words. Of two words for one meaning, `get` gives the first.
pub struct Word<'a, T: 'static>(pub &'a mut T, pub &'static [(&'static str, T)]);

impl<T: Copy + PartialEq> Slot for Word<'_, T> {
    fn get(&self) -> Value {
        self.1.iter().find(|(_, meaning)| meaning == self.0).map_or("", |(word, _)| word).into()
    }

    fn set(&mut self, value: &Value, name: &str) -> Result<()> {
        let given =
            value.as_string().or_else(|| Some(["off", "on"][usize::from(bool::from_value(value)?)].into()));
        let chosen = self
            .1
            .iter()
            .find(|(word, _)| given.as_ref().is_some_and(|given| word.eq_ignore_ascii_case(given)));
        let expected = || words::quoted_list(self.1.iter().map(|(word, _)| word), "or");
        *self.0 = chosen.ok_or_else(|| value.is_not(name, &expected()))?.1;
        Ok(())
    }
}

pub fn switch(field: &mut bool) -> Found<'_> {
    found(Word(field, &[("on", true), ("off", false)]))
}

pub fn is_on(value: &Value, name: &str) -> Result<bool> {
    let mut state = false;
    fill(switch(&mut state), name, value)?;
    Ok(state)
}

/// A number from the first bound to the second.
pub struct Number<'a>(pub &'a mut f64, pub f64, pub f64);

impl Slot for Number<'_> {
    fn get(&self) -> Value {
        (*self.0).into()
    }

    fn set(&mut self, value: &Value, name: &str) -> Result<()> {
        let expected = if self.2 == f64::MAX {
            "a finite number".into()
        } else {
            format!("a number from {} to {}", self.1, self.2)
        };
        *self.0 = value
            .as_number()
            .filter(|x| (self.1..=self.2).contains(x))
            .ok_or_else(|| value.is_not(name, &expected))?;
        Ok(())
    }
}

/// A field that is left to the views until it is set, with what it then reads as.
pub struct Unset<'a, T>(pub &'a mut Option<T>, pub T, pub for<'b> fn(&'b mut T) -> Found<'b>);

impl<T: Copy> Slot for Unset<'_, T> {
    fn get(&self) -> Value {
        self.2(&mut self.0.unwrap_or(self.1)).map_or_else(Value::empty, |slot| slot.get())
    }

    fn set(&mut self, value: &Value, name: &str) -> Result<()> {
        let mut new = self.1;
        self.2(&mut new).map_or(Ok(()), |mut slot| slot.set(value, name))?;
        *self.0 = Some(new);
        Ok(())
    }
}

pub fn optional_colour(field: &mut Option<Colour>) -> Found<'_> {
    found(Unset(field, Colour::INK, |colour| found(colour)))
}

/// A field whose type says all there is to say.
macro_rules! plain_slots {
    ($($type:ty, |$field:ident| $get:expr, |$value:ident, $name:ident| $read:expr;)*) => {$(
        impl Slot for &mut $type {
            fn get(&self) -> Value {
                let $field: &$type = self;
                $get
            }

            fn set(&mut self, $value: &Value, $name: &str) -> Result<()> {
                **self = $read;
                Ok(())
            }
        }
    )*};
}

plain_slots! {
    Colour, |colour| row(&colour.0), |value, name| value.read(name)?;
    String, |text| text.as_str().into(), |value, name| value.read::<Lines>(name)?.0.join(" ");
    Shared<f64>, |data| Matrix::row(data.clone()).into(), |value, name| numbers(value, name)?.data().clone();
    Vec<String>,
        |lines| if lines.len() < 2 { lines.concat().into() } else { Value::string_column(lines) },
        |value, name| value.read::<Lines>(name)?.0;
    Paint,
        |paint| match paint {
            Paint::Auto => "auto".into(),
            Paint::None => "none".into(),
            Paint::Solid(colour) => row(&colour.0),
        },
        |value, name| match value.as_string().map(|word| word.to_lowercase()).as_deref() {
            Some("auto" | "flat") => Paint::Auto,
            Some("none") => Paint::None,
            _ => Paint::Solid(value.read(name)?),
        };
}

pub fn rows_of(map: &ColourMap) -> Value {
    let parts = (0..3).flat_map(|part| map.0.iter().map(move |colour| colour.0[part]));
    Matrix::new(map.0.len(), 3, Vec::from_iter(parts)).into()
}

pub fn row(numbers: &[f64]) -> Value {
    Matrix::row(numbers.to_vec()).into()
}

pub fn of_caption<'a>(caption: &'a mut Caption, name: &str) -> Found<'a> {
    const WEIGHTS: &[(&str, bool)] =
        &[("normal", false), ("bold", true), ("light", false), ("demi", true), ("b", true)];
    match name {
        "String" => found(&mut caption.lines),
        "Color" => optional_colour(&mut caption.colour),
        "FontSize" => found(Unset(&mut caption.size, 10.0, |size| found(Number(size, 1.0, 100.0)))),
        "FontWeight" => found(Unset(&mut caption.is_bold, false, |is_bold| found(Word(is_bold, WEIGHTS)))),
        _ => None,
    }
}
