//! Making structs, and turning them into cell arrays and back.

use std::rc::Rc;

use crate::base::{Result, bail, interrupt, limits, words};
use crate::builtins::take::sizes::common_shape;
use crate::eval::{Args, Builtin, Interpreter, Outputs, many, one};
use crate::value::{Array, Lengths, Matrix, Positive, Shape, Struct, Value, concat};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("struct")
        .forms(&["s = struct(name, value, ...)", "s = struct()", "s = struct([])", "s = struct(object)"])
        .help("A struct with the given fields.\n\
               A cell array of values makes a struct array of its size, so write {{...}} for a field that holds a cell array.\n\
               An object gives its public properties.")
        .example("struct('symbol', 'IBM', 'shares', 100)")
        .takes_nd()
        .run(new_struct),
    Builtin::new("isstruct")
        .forms(&["tf = isstruct(A)"])
        .help("Whether a value is a struct or a struct array.")
        .example("isstruct(struct('shares', 100))")
        .takes_nd()
        .run(|_, args| one(matches!(args.take("A")?, Value::Struct(_)))),
    Builtin::new("struct2cell")
        .forms(&["C = struct2cell(s)"])
        .help("The values of a struct, with a row for each field.\nA struct array gives a column for each element. In edition 2025, and for an N-d array, the size is [fields, size(s)].")
        .example("struct2cell(struct('symbol', 'IBM', 'shares', 100))")
        .takes_nd()
        .run(struct2cell),
    Builtin::new("struct2array")
        .forms(&["row = struct2array(s)"])
        .help("The values of a struct's fields, side by side.\nIt makes plain numbers of what mean, std, min and max give for a series.")
        .example("load ibm; struct2array(mean(ibm))")
        .run(|_, args| {
            let array: Rc<Struct> = args.take("s")?;
            let of_element = |at: usize| array.fields().map(move |(_, values)| values[at].clone());
            one(concat::horizontal(&Vec::from_iter((0..array.numel()).flat_map(of_element)))?)
        }),
    Builtin::new("cell2struct")
        .forms(&["s = cell2struct(C, names)", "s = cell2struct(C, names, dim)"])
        .help("A column struct array whose fields are the rows (dim 1, the default) or the columns (dim 2) of a cell array.\nOf an N-d array, s has the size of C without dimension dim.")
        .example("cell2struct({'IBM', 100; 'AAPL', 20}, {'symbol', 'shares'}, 2)")
        .takes_nd()
        .run(cell2struct),
    Builtin::new("orderfields")
        .forms(&["[sorted, order] = orderfields(s)", "[sorted, order] = orderfields(s, model)"])
        .help("Puts a struct's fields in alphabetical order, or in that of a struct, a list of names or a permutation.")
        .example("orderfields(struct('symbol', 'IBM', 'shares', 100))")
        .takes_nd()
        .run(orderfields),
];

fn from_fields(shape: Shape, fields: impl IntoIterator<Item = (String, Array<Value>)>) -> Result<Struct> {
    let mut array = Struct::without_fields(shape)?;
    for (name, values) in fields {
        interrupt::check()?;
        if array.position(&name).is_some() {
            bail!("MATLAB:DuplicateFieldName", "the field '{name}' is named twice");
        }
        array.set_field(&name, values)?;
    }
    Ok(array)
}

fn new_struct(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let values = args.rest();
    match &values[..] {
        [only @ Value::Struct(_)] => return one(only.clone()),
        [Value::Object(object)] => {
            let property = |name| Ok((name, object.get(object.position(name)?)?));
            return one(Struct::scalar(object.public_names().map(property).collect::<Result<Vec<_>>>()?));
        }
        [only] if only.is_blank() => return one(Struct::without_fields((0, 0))?),
        _ if values.len() % 2 == 1 => {
            bail!("fts:argument:missing", "the arguments must be pairs of a field's name and its value")
        }
        _ => {}
    }
    let as_cell = |value: &Value| value.read("value").unwrap_or_else(|_| Array::scalar(value.clone()));
    let fields = values.chunks(2).map(|pair| Ok((pair[0].read("a field's name")?, as_cell(&pair[1]))));
    let fields: Vec<(String, Array<Value>)> = fields.collect::<Result<_>>()?;
    let shape = common_shape(fields.iter().map(|(_, values)| values.shape().clone()))?;
    let spread = |(name, values): (String, Array<Value>)| match &values[..] {
        [only] => Ok((name, Array::filled(shape.clone(), only.clone())?)),
        _ => Ok((name, values)),
    };
    one(from_fields(shape.clone(), fields.into_iter().map(spread).collect::<Result<Vec<_>>>()?)?)
}

fn struct2cell(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let array: Rc<Struct> = args.take("s")?;
    let fields: Vec<_> = array.fields().map(|(_, values)| values).collect();
    let cell = Array::from_fn(fields.len(), array.numel(), |field, at| fields[field][at].clone())?;
    // Scripts for the older editions rely on a matrix, which can be transposed.
    if !array.shape().is_nd() && !interp.has_string_literals() {
        return one(cell);
    }
    limits::dimensions(array.shape().len() + 1)?;
    one(cell.with_shape(Shape::new(&[&[fields.len()], &array.shape()[..]].concat())))
}

fn cell2struct(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let cell: Array<Value> = args.take("C")?;
    let names: Vec<String> = args.take("names")?;
    let dim = limits::dimensions(args.optional("dim")?.map_or(1, |Positive(dim)| dim))? - 1;
    let own = cell.shape();
    if names.len() != own.along(dim) {
        let line = ["row", "column", "page"].get(dim).unwrap_or(&"slice");
        let (has, given) = (words::count(own.along(dim), line), words::count(names.len(), "name"));
        bail!("MATLAB:NumberOfFieldsMismatch", "C has {has} for {given}; there must be one for each");
    }
    let others: Lengths = (0..own.len()).filter(|&other| other != dim).map(|other| own[other]).collect();
    let (shape, stride, count) = (Shape::new(&others), own.stride(dim), names.len());
    let field = |(field, name): (usize, String)| {
        let value = |at: usize| cell[(at / stride * count + field) * stride + at % stride].clone();
        Ok((name, Array::generate(shape.clone(), value)?))
    };
    one(from_fields(shape.clone(), names.into_iter().enumerate().map(field).collect::<Result<Vec<_>>>()?)?)
}

fn orderfields(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let array: Rc<Struct> = args.take("s")?;
    let fields: Vec<_> = array.fields().collect();
    let mut order: Vec<usize> = (0..fields.len()).collect();
    let position = |name: &str| array.position(name).unwrap_or(usize::MAX);
    match args.optional("model")? {
        None => order.sort_by_key(|&at| fields[at].0),
        Some(Value::Struct(model)) => order = model.names().map(position).collect(),
        Some(model) => {
            order = match model.as_vector() {
                Some(places) => places
                    .iter()
                    .map(|&at| if at.fract() == 0.0 { at as usize } else { 0 }.wrapping_sub(1))
                    .collect(),
                None => model.read::<Vec<String>>("model")?.iter().map(|name| position(name)).collect(),
            };
        }
    }
    let mut used = order.clone();
    used.sort_unstable();
    if !used.into_iter().eq(0..fields.len()) {
        bail!("fts:struct:order", "model must give each field once: {}", words::list(array.names(), "and"));
    }
    let sorted = from_fields(
        array.shape().clone(),
        order.iter().map(|&at| (fields[at].0.to_owned(), fields[at].1.clone())),
    )?;
    many([sorted.into(), Matrix::column(order.iter().map(|&at| at as f64 + 1.0).collect::<Vec<_>>()).into()])
}
