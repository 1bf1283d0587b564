//! Structs and struct arrays.

use std::rc::Rc;

use super::{Array, FromValue, Shape, Value};
use crate::base::{Error, Result, bail, words};

/// Each field is an array of the struct array's own shape, so whatever rearranges an array
/// rearranges a struct array field by field.
#[derive(Debug, Clone)]
pub struct Struct {
    /// Holds the shape even where there are no fields.
    pub(super) frame: Array<()>,
    pub(super) fields: Vec<(Rc<str>, Array<Value>)>,
}

impl Struct {
    pub fn without_fields(shape: impl Into<Shape>) -> Result<Self> {
        Ok(Self { frame: Array::filled(shape, ())?, fields: Vec::new() })
    }

    /// A 1x1 struct. The names must be distinct.
    pub fn scalar<N: Into<Rc<str>>>(fields: impl IntoIterator<Item = (N, Value)>) -> Self {
        let fields = fields.into_iter().map(|(name, value)| (name.into(), Array::scalar(value))).collect();
        Self { frame: Array::scalar(()), fields }
    }

    pub fn shape(&self) -> &Shape {
        self.frame.shape()
    }

    pub fn numel(&self) -> usize {
        self.frame.len()
    }

    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.fields.iter().map(|(name, _)| &**name)
    }

    pub fn fields(&self) -> impl ExactSizeIterator<Item = (&str, &Array<Value>)> {
        self.fields.iter().map(|(name, values)| (&**name, values))
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.names().position(|own| own == name)
    }

    /// The field's value in every element, or an error that lists the fields.
    pub fn field(&self, name: &str) -> Result<&Array<Value>> {
        self.position(name).map(|at| &self.fields[at].1).ok_or_else(|| {
            let has = if self.fields.is_empty() { "none".into() } else { words::list(self.names(), "and") };
            Error::new("MATLAB:nonExistentField", format!("the struct has no field '{name}'; it has {has}"))
                .suggest(name, self.names())
        })
    }

    /// The first element's field as a `T`.
    pub fn read<T: FromValue>(&self, name: &str) -> Result<T> {
        self.field(name)?.first().unwrap_or(&Value::empty()).read(name)
    }

    /// The field's value, where this is one struct that has it.
    pub fn only(&self, name: &str) -> Option<&Value> {
        self.position(name).filter(|_| self.numel() == 1).map(|at| &self.fields[at].1[0])
    }

    pub fn only_mut(&mut self, name: &str) -> Option<&mut Value> {
        self.position(name).filter(|_| self.numel() == 1).map(|at| &mut self.fields[at].1.as_mut_slice()[0])
    }

    /// Whether it is one struct with only numbers in its fields, as `mean` gives for a series.
    pub fn is_of_numbers(&self) -> bool {
        self.numel() == 1 && !self.fields.is_empty() && self.fields.iter().all(|(_, own)| is_numbers(&own[0]))
    }

    /// The fields side by side, where each is one number.
    pub fn to_row(&self) -> Option<Array<f64>> {
        let fields = self.is_of_numbers().then_some(&self.fields)?;
        fields.iter().map(|(_, own)| own[0].as_number()).collect::<Option<Vec<_>>>().map(Array::row)
    }

    /// Replaces or adds a field. `values` must have the struct array's shape.
    pub fn set_field(&mut self, name: &str, values: Array<Value>) -> Result<()> {
        assert_eq!(values.shape(), self.shape());
        match self.position(name) {
            Some(at) => self.fields[at].1 = values,
            None if words::is_identifier(name) => self.fields.push((name.into(), values)),
            None => bail!(
                "MATLAB:AddField:InvalidFieldName",
                "'{name}' is not a valid field name: use a letter, then letters, digits and underscores"
            ),
        }
        Ok(())
    }

    /// Structs share an array only where they have the same fields, in any order.
    pub(super) fn check_same_fields(&self, other: &Struct) -> Result<()> {
        match self
            .names()
            .chain(other.names())
            .find(|name| self.position(name).and(other.position(name)).is_none())
        {
            Some(name) => bail!(
                "MATLAB:heterogeneousStrucAssignment",
                "the structs of one array need the same fields, but only one of these has '{name}'"
            ),
            None => Ok(()),
        }
    }

    pub fn remove_field(&mut self, name: &str) -> Result<()> {
        self.field(name)?;
        self.fields.retain(|(own, _)| &**own != name);
        Ok(())
    }
}

impl Value {
    /// Whether it is a struct that arithmetic takes.
    #[inline]
    pub fn is_struct_of_numbers(&self) -> bool {
        matches!(self, Self::Struct(fields) if fields.is_of_numbers() || self.sole_field().is_some())
    }

    /// What a struct with one field of numbers stands for, wherever numbers are wanted and a struct
    /// is not. An array of such structs, each with one number, is the array of those.
    #[cold]
    pub fn sole_field(&self) -> Option<Value> {
        let Self::Struct(array) = self else { return None };
        match &array.fields[..] {
            [(_, values)] if values.is_empty() || !values.iter().all(is_numbers) => None,
            [(_, values)] if values.len() == 1 => Some(values[0].clone()),
            [(_, values)] => {
                let numbers = values.iter().map(Value::as_number).collect::<Option<Vec<_>>>()?;
                let numbers = Array::shaped(values.shape().clone(), numbers);
                let are_truths = values.iter().all(Value::is_logical);
                Some(if are_truths { numbers.map(|&x| x != 0.0).into() } else { numbers.into() })
            }
            _ => None,
        }
    }

    /// For a reader whose caller may have measured the struct itself.
    pub(super) fn sole_field_of_own_shape(&self) -> Option<Value> {
        self.sole_field().filter(|numbers| numbers.shape() == self.shape())
    }

    #[inline]
    #[must_use]
    pub fn or_sole_field(self) -> Value {
        if matches!(self, Self::Struct(_)) { self.sole_field().unwrap_or(self) } else { self }
    }

    /// `values` with `sole_field` in the place of each that has one; `None` where none has.
    #[inline]
    pub fn sole_fields(values: &[Value]) -> Option<Vec<Value>> {
        let has_one = values.iter().any(|own| matches!(own, Self::Struct(_)) && own.sole_field().is_some());
        has_one.then(|| values.iter().cloned().map(Self::or_sole_field).collect())
    }
}

fn is_numbers(value: &Value) -> bool {
    value.is_numeric_like() && !value.is_text()
}
