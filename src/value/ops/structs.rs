//! Operators on a struct of numbers, such as `mean` gives for a series. They work on each field.

use std::collections::HashMap;

use crate::base::{Error, Result, bail, words};
use crate::value::{Struct, Value};

/// Applies `change` to each field of one struct.
pub fn map_fields(fields: &Struct, change: &mut dyn FnMut(&Value) -> Result<Value>) -> Result<Value> {
    let changed = fields.fields().map(|(name, own)| Ok((name, change(&own[0])?)));
    Ok(Struct::scalar(changed.collect::<Result<Vec<_>>>()?).into())
}

/// Applies `pair` to each field, and to what the other side has for it: the field of the same name,
/// an element of a vector, or one value. Beside anything but a number, one field is just its numbers.
pub(super) fn pairwise_in_structs(
    sides: [&Value; 2],
    pair: &mut dyn FnMut(&Value, &Value) -> Result<Value>,
) -> Result<Value> {
    let is_one_number = |side: &Value| matches!(side, Value::Number(_) | Value::Bool(_));
    let frame = match sides.map(of_numbers) {
        [Some(one), Some(other)] if one.names().len() == 1 && other.names().len() > 1 => other,
        [Some(one), Some(_)] => one,
        [Some(only), _] | [_, Some(only)]
            if only.names().len() > 1 || sides.into_iter().any(is_one_number) =>
        {
            only
        }
        _ => {
            let [a, b] = sides.map(|side| side.clone().or_sole_field());
            return match [&a, &b].into_iter().find(|side| matches!(side, Value::Struct(_))) {
                Some(odd) => Err(odd.is_not("each side", "numeric, a series or a struct of numbers")),
                None => pair(&a, &b),
            };
        }
    };

    let (left, right) = (operands(frame, sides[0])?, operands(frame, sides[1])?);
    let paired = frame.names().zip(left.iter().zip(&right)).map(|(name, (a, b))| Ok((name, pair(a, b)?)));
    Ok(Struct::scalar(paired.collect::<Result<Vec<_>>>()?).into())
}

fn of_numbers(side: &Value) -> Option<&Struct> {
    if let Value::Struct(fields) = side { Some(&**fields).filter(|own| own.is_of_numbers()) } else { None }
}

/// What `side` gives each field of `frame`.
fn operands(frame: &Struct, side: &Value) -> Result<Vec<Value>> {
    let count = frame.names().len();
    if let Some(fields) = of_numbers(side) {
        if fields.names().len() > count {
            for_names(frame, fields.names(), "other struct")?;
        }
        return for_names(fields, frame.names(), "other struct");
    }

    let numbers = side.to_numbers("what is combined with a struct")?;
    if numbers.len() == 1 || frame.to_row().is_none() {
        return Ok(vec![side.clone(); count]);
    }
    if numbers.len() != count || !numbers.is_vector() {
        bail!(
            "fts:series:size",
            "the struct has {count} fields, which does not agree with {}",
            side.describe()
        );
    }
    Ok(numbers.iter().map(|&x| x.into()).collect())
}

/// The field for each of the `names` that `owner` has. An only field serves for any name.
pub(super) fn for_names<'a>(
    fields: &Struct,
    names: impl Iterator<Item = &'a str>,
    owner: &str,
) -> Result<Vec<Value>> {
    let by_name: HashMap<&str, &Value> = fields.fields().map(|(name, own)| (name, &own[0])).collect();
    let only = by_name.values().next().filter(|_| by_name.len() == 1);

    let lacks = |name| {
        let has = words::list(fields.names(), "and");
        let message =
            format!("a struct pairs by name, but only the {owner} has '{name}'; the struct has {has}");
        Error::new("fts:series:differentNames", message)
            .hint("struct2array(s) gives plain numbers, which pair by position")
    };
    names.map(|name| only.or(by_name.get(name)).map(|&own| own.clone()).ok_or_else(|| lacks(name))).collect()
}
