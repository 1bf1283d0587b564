//! Changing the parts of a value in place. A change that fails leaves the value as it was.

use std::rc::Rc;

use super::arrays::{Placement, without};
use super::subscript::Subscripts;
use super::table_assign::Assignment;
use super::{Change, Step, series_assign};
use crate::base::{Error, Result, Warnings, bail, limits};
use crate::value::rearrange::rearranged;
use crate::value::{Array, Coded, Matrix, Shape, Str, Struct, Value};

/// `value.path = given`.
pub fn set(value: &mut Value, path: &[Step], given: &Value, warnings: &mut Warnings) -> Result<()> {
    check_depth(path, given)?;
    change(value, path, Change::Store(given), warnings)
}

/// `value.path = given` where there is no value yet.
pub fn create(path: &[Step], given: &Value, warnings: &mut Warnings) -> Result<Value> {
    check_depth(path, given)?;
    created(path, Change::Store(given), warnings)
}

/// `value.path = []`, where the path ends in round brackets.
pub fn delete(value: &mut Value, path: &[Step]) -> Result<()> {
    change(value, path, Change::Delete, &mut Warnings::new())
}

fn check_depth(path: &[Step], given: &Value) -> Result<()> {
    given.check_depth(path.iter().filter(|step| !matches!(step, Step::Parens(_))).count())
}

fn created(path: &[Step], what: Change, warnings: &mut Warnings) -> Result<Value> {
    let mut value = match (path, what) {
        ([Step::Parens(_)], Change::Store(given)) => given.emptied(),
        _ => Value::empty(),
    };
    change(&mut value, path, what, warnings)?;
    Ok(value)
}

fn change(value: &mut Value, path: &[Step], what: Change, warnings: &mut Warnings) -> Result<()> {
    match (&mut *value, path, what) {
        (_, [], Change::Store(given)) => *value = given.clone(),
        (_, [], Change::Delete) => *value = Value::empty(),
        (Value::Series(series), ..) => {
            series_assign::change(Rc::make_mut(series), path, what, warnings, change)?
        }
        (Value::Table(table), ..) => {
            Assignment { table: Rc::make_mut(table), warnings, change }.along(path, what)?
        }
        (Value::Coded(coded), [Step::Field(name), rest @ ..], _) => {
            let mut property = coded.property(name)?;
            change(&mut property, rest, what, warnings)?;
            *value = coded.with_property(name, &property)?.into();
        }
        // `t(2).Year = …`: change those elements, and put them back.
        (Value::Coded(_), [step @ Step::Parens(indices), rest @ ..], _) if !rest.is_empty() => {
            let mut part = super::get(value, std::slice::from_ref(step))?;
            change(&mut part, rest, what, warnings)?;
            store(value, indices, &part, warnings)?;
        }
        (Value::Object(object), [Step::Parens(indices), rest @ ..], _)
            if let Some(done) =
                object.assign(indices, &mut |element| change(element, rest, what, warnings)) =>
        {
            done?
        }
        (Value::Object(object), [Step::Field(name), rest @ ..], _) => {
            let at = object.position(name)?;
            let mut property = if rest.is_empty() { Value::empty() } else { object.get(at)? };
            change(&mut property, rest, what, warnings)?;
            if let Some(copy) = object.set(at, &property)? {
                *value = copy;
            }
        }
        (Value::Strings(strings), [Step::Braces(indices), rest @ ..], _) => {
            let (placement, position) = one_element(indices, strings.shape())?;
            let mut text = Value::from(position.and_then(|at| strings[at].text()).unwrap_or_default());
            change(&mut text, rest, what, warnings)?;
            let text: String = text.read("what s{…} = stores")?;
            placement.store(Rc::make_mut(strings), &[text.into()], &Str::MISSING)?;
        }
        (_, [Step::Parens(indices)], Change::Store(given)) => store(value, indices, given, warnings)?,
        (_, [Step::Parens(indices)], Change::Delete) => {
            let subscripts = Subscripts::new(indices, &value.shape())?;
            *value = rearranged!(&*value, array => without(array, &subscripts))?;
        }
        (Value::Cell(items), [Step::Braces(indices), rest @ ..], _) => {
            in_cell(Rc::make_mut(items), indices, rest, what, warnings)?
        }
        (Value::Struct(array), [Step::Field(name), rest @ ..], _) => {
            if array.numel() > 1 {
                bail!(
                    "MATLAB:incorrectNumberOfStructs",
                    "this is an array of {} structs: say which one's '{name}' to set",
                    array.numel()
                );
            }
            in_struct(Rc::make_mut(array), &[1.0.into()], name, rest, what, warnings)?;
        }
        (Value::Struct(array), [Step::Parens(indices), Step::Field(name), rest @ ..], _) => {
            in_struct(Rc::make_mut(array), indices, name, rest, what, warnings)?;
        }
        (_, [step, ..], _) => {
            // An empty array becomes whatever the assignment needs.
            let mut container: Value = match path {
                _ if !(value.is_empty() && value.is_numeric_like()) => return Err(step.cannot_change(value)),
                [Step::Braces(_), ..] => Array::<Value>::empty().into(),
                [Step::Field(_), ..] | [Step::Parens(_), Step::Field(_), ..] => {
                    Struct::without_fields((0, 0))?.into()
                }
                _ => return Err(step.cannot_change(value)),
            };
            change(&mut container, path, what, warnings)?;
            *value = container;
        }
    }
    Ok(())
}

impl Step {
    fn cannot_change(&self, value: &Value) -> Error {
        match self {
            Self::Parens(_) => Error::new(
                "MATLAB:index:badAssignment",
                format!("in an assignment to {}, nothing can follow the round brackets", value.describe()),
            ),
            _ => self.does_not_fit(value),
        }
    }
}

/// Where the one element that `indices` name is, or would be once the array has grown.
fn one_element(indices: &[Value], shape: &Shape) -> Result<(Placement, Option<usize>)> {
    let placement = Placement::new(Subscripts::new(indices, shape)?, shape, &Shape::SCALAR)?;
    if placement.count() != 1 {
        let message = format!("the left side names {} places for one value", placement.count());
        return Err(Error::new("MATLAB:index:expected_one_output", message)
            .hint("[c{:}] = deal(v) sets several at once"));
    }
    let mut position = None;
    if placement.grown() == shape {
        placement.each_position(|at| position = Some(at));
    }
    Ok((placement, position))
}

fn in_cell(
    items: &mut Array<Value>,
    indices: &[Value],
    rest: &[Step],
    what: Change,
    warnings: &mut Warnings,
) -> Result<()> {
    match one_element(indices, items.shape())? {
        (_, Some(position)) => change(&mut items.as_mut_slice()[position], rest, what, warnings),
        (placement, None) => placement.store(items, &[created(rest, what, warnings)?], &Value::empty()),
    }
}

fn in_struct(
    array: &mut Struct,
    indices: &[Value],
    name: &str,
    rest: &[Step],
    what: Change,
    warnings: &mut Warnings,
) -> Result<()> {
    let (placement, position) = one_element(indices, array.shape())?;
    if let (Some(position), Some(field)) = (position, array.position(name)) {
        return change(&mut array.fields[field].1.as_mut_slice()[position], rest, what, warnings);
    }
    let (made, nothing) = (created(rest, what, warnings)?, Value::empty());
    check_room(array, &placement)?;
    if array.position(name).is_none() {
        array.set_field(name, Array::filled(array.shape().clone(), nothing.clone())?)?;
    }
    placement.store(&mut array.frame, &[()], &())?;
    for (own, values) in &mut array.fields {
        if **own == *name {
            placement.store(values, std::slice::from_ref(&made), &nothing)?;
        } else if position.is_none() {
            placement.store(values, &[], &nothing)?;
        }
    }
    Ok(())
}

/// `value(indices) = given`. As in MATLAB, an array keeps its class.
fn store(value: &mut Value, indices: &[Value], given: &Value, warnings: &mut Warnings) -> Result<()> {
    if let Value::Coded(coded) = value {
        return store_coded(Rc::make_mut(coded), indices, given);
    }
    let given = &match given {
        Value::Series(_) if value.is_numeric_like() => {
            Value::from(given.read::<f64>("what is stored in a numeric array")?)
        }
        // An empty array becomes an array of the structs themselves.
        Value::Struct(_)
            if value.is_numeric_like()
                && !value.is_empty()
                && let Some(numbers) = given.sole_field() =>
        {
            numbers
        }
        Value::Object(_) if given.is_missing() && value.class() == "double" => f64::NAN.into(),
        Value::Strings(strings) if value.class() == "double" => numbers_of_strings(strings, warnings).into(),
        _ if matches!(value, Value::Strings(_)) => {
            given.to_strings("what is stored in a string array")?.into()
        }
        _ => given.clone(),
    };
    let shape = value.shape();
    let placement = Placement::new(Subscripts::new(indices, &shape)?, &shape, &given.shape())?;
    let (what, is_vacant) = ("what is stored in this array", value.is_empty() && value.is_numeric_like());
    match (&mut *value, given) {
        (Value::Cell(items), Value::Cell(given)) => {
            placement.store(Rc::make_mut(items), given, &Value::empty())
        }
        (Value::Strings(strings), Value::Strings(given)) => {
            placement.store(Rc::make_mut(strings), given, &Str::MISSING)
        }
        (Value::Cell(_), _) => {
            Err(given.is_not("what c(…) = stores", "a cell array").hint("c{…} = v puts v inside a cell"))
        }
        (Value::Struct(array), _) => {
            store_structs(Rc::make_mut(array), &placement, &*given.read::<Rc<Struct>>(what)?)
        }
        (Value::Text(text), _) if given.is_numeric_like() => {
            placement.store(Rc::make_mut(text), &given.to_chars()?, &'\0')
        }
        (Value::Matrix(matrix), _) if given.is_numeric_like() && !matrix.is_empty() => {
            placement.store(Rc::make_mut(matrix), &given.to_numbers(what)?, &0.0)
        }
        (Value::Logical(_) | Value::Bool(_), _) if given.is_numeric_like() => {
            if matches!(given, Value::Number(_) | Value::Matrix(_))
                && given.to_numbers(what)?.iter().any(|&x| x != 0.0 && x != 1.0)
            {
                let message = "this array is logical, so a number other than 0 is stored as true (1)";
                warnings.push(
                    Error::new("fts:index:storedAsLogical", message)
                        .hint("make it numeric first, with double(…)"),
                );
            }
            let given = given.to_logical(what)?;
            match value {
                Value::Logical(mask) if !mask.is_empty() => {
                    placement.store(Rc::make_mut(mask), &given, &false)
                }
                _ => stored_in_copy(value.to_logical(what)?, &placement, &given, &false)
                    .map(|mask| *value = mask.into()),
            }
        }
        (_, Value::Cell(_) | Value::Struct(_) | Value::Coded(_)) if is_vacant => {
            let mut container = given.emptied();
            store(&mut container, indices, given, warnings)?;
            *value = container;
            Ok(())
        }
        _ if !given.is_numeric_like() => {
            Err(given.is_not(what, "a number or text").hint("a cell holds anything: c{k} = v"))
        }
        _ => {
            let matrix = stored_in_copy(
                value.to_numbers("what is indexed")?,
                &placement,
                &given.to_numbers(what)?,
                &0.0,
            )?;
            *value = matrix.into();
            Ok(())
        }
    }
}

fn store_coded(own: &mut Coded, indices: &[Value], given: &Value) -> Result<()> {
    let mut meaning = own.meaning.clone();
    let codes = meaning.encode(given, &format!("what is stored in a {} array", meaning.class()))?;
    let shape = own.codes.shape();
    let placement = Placement::new(Subscripts::new(indices, shape)?, shape, codes.shape())?;
    placement.store(&mut own.codes, &codes, &meaning.padding())?;
    own.meaning = meaning;
    Ok(())
}

/// MATLAB converts them, which makes `names = []; names(1) = "IBM"` a NaN.
fn numbers_of_strings(strings: &Array<Str>, warnings: &mut Warnings) -> Matrix {
    let numbers = strings.map(Str::to_number);
    let is_lost = |at: &usize| numbers[*at].is_nan() && strings[*at].text().is_some_and(|text| text != "NaN");
    if let Some(at) = (0..numbers.len()).find(is_lost) {
        let message = format!(
            "this array is numeric, so {} is stored as NaN",
            Value::from(strings[at].clone()).describe()
        );
        warnings.push(
            Error::new("fts:index:storedAsNumber", message).hint("strings(0) starts an empty string array"),
        );
    }
    numbers
}

/// For a scalar or an empty array, which may be boxed differently afterwards.
fn stored_in_copy<T: Clone>(
    mut copy: Array<T>,
    placement: &Placement,
    given: &[T],
    fill: &T,
) -> Result<Array<T>> {
    placement.store(&mut copy, given, fill).map(|()| copy)
}

fn store_structs(array: &mut Struct, placement: &Placement, given: &Struct) -> Result<()> {
    if array.numel() == 0 && array.fields.is_empty() {
        let nothing = array.frame.map(|()| Value::empty());
        array.fields = given.fields.iter().map(|(name, _)| (name.clone(), nothing.clone())).collect();
    }
    array.check_same_fields(given)?;
    check_room(array, placement)?;
    placement.store(&mut array.frame, &[], &())?;
    array
        .fields
        .iter_mut()
        .try_for_each(|(name, values)| placement.store(values, given.field(name)?, &Value::empty()))
}

/// The fields grow one after another, so the room for a leap in size is checked for all at once.
fn check_room(array: &Struct, placement: &Placement) -> Result<()> {
    let (rows, cols) = placement.grown().rows_cols();
    if rows.saturating_mul(cols) > 2 * array.numel() {
        limits::room_for::<Value>(rows, cols.saturating_mul(array.fields.len() + 1))?;
    }
    Ok(())
}
