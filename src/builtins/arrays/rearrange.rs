//! Reshaping, repeating and turning arrays of any class.

use crate::base::{Result, bail, limits};
use crate::builtins::take::sizes::{shape_of, take_shape};
use crate::builtins::take::tables::{in_class_of, tabulated};
use crate::eval::{Args, Builtin, Interpreter, Outputs, many, one};
use crate::numeric::statistics::sorted;
use crate::value::{Array, Lengths, Positive, Shape, Value, Vector, concat};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("reshape")
        .forms(&["B = reshape(A, rows, cols, ...)", "B = reshape(A, [rows cols ...])"])
        .help("The same elements, column by column, in another shape.\nOne length may be [], and is then worked out.")
        .example("reshape(1:6, [], 2)")
        .takes_nd()
        .run(reshape),
    Builtin::new("repmat")
        .forms(&["B = repmat(A, n)", "B = repmat(A, down, across, ...)", "B = repmat(A, [down across ...])"])
        .help("Copies of an array, laid like tiles.")
        .example("repmat('-', 1, 20)")
        .takes_nd()
        .run(|_, args| {
            let array = take_array(args)?;
            let (own, copies) = (array.shape(), take_shape(args)?);
            let length = |dim| own.along(dim) as f64 * copies.along(dim) as f64;
            let shape = shape_of(&Vec::from_iter((0..own.len().max(copies.len())).map(length)))?;
            one(array.rearranged(&shape, |dim, at| at % own.along(dim))?)
        }),
    Builtin::new("repelem")
        .forms(&["u = repelem(v, n)", "B = repelem(A, down, across, ...)"])
        .help("Repeats each element in its place.\nA count is one number, or one for each element, row, column or page.")
        .example("repelem([1 2], [2 3])")
        .takes_nd()
        .run(repelem),
    Builtin::new("cat")
        .forms(&["C = cat(dim, A, B, ...)"])
        .help("Joins arrays: one below another (dim 1), side by side (dim 2), as pages (dim 3), and so on.")
        .example("cat(3, [1 2], [3 4])")
        .takes_nd()
        .run(|_, args| one(concat::along(args.take::<Positive>("dim")?.0 - 1, &args.rest())?)),
    Builtin::new("flip")
        .forms(&["B = flip(A)", "B = flip(A, dim)"])
        .help("Reverses a vector, or the order along a dimension.")
        .example("flip([1 2 3])")
        .takes_nd()
        .run(|_, args| {
            flip(args, |array, args| {
                Ok(args.optional("dim")?.map_or(array.shape().first_long(), |Positive(dim)| dim - 1))
            })
        }),
    Builtin::new("flipdim")
        .forms(&["B = flipdim(A, dim)"])
        .help("The older name of flip.")
        .example("flipdim([1 2; 3 4], 2)")
        .takes_nd()
        .run(|_, args| flip(args, |_, args| Ok(args.take::<Positive>("dim")?.0 - 1))),
    Builtin::new("flipud")
        .forms(&["B = flipud(A)"])
        .help("Reverses the order of the rows.")
        .example("flipud([1; 2; 3])")
        .takes_nd()
        .run(|_, args| flip(args, |_, _| Ok(0))),
    Builtin::new("fliplr")
        .forms(&["B = fliplr(A)"])
        .help("Reverses the order of the columns.")
        .example("fliplr([1 2 3])")
        .takes_nd()
        .run(|_, args| flip(args, |_, _| Ok(1))),
    Builtin::new("rot90")
        .forms(&["B = rot90(A)", "B = rot90(A, k)"])
        .help("Turns a matrix, or each page, anticlockwise by a quarter, k times.")
        .example("rot90([1 2; 3 4])")
        .takes_nd()
        .run(|_, args| {
            let array = take_array(args)?;
            one(match args.optional::<i64>("k")?.unwrap_or(1).rem_euclid(4) {
                0 => array,
                1 => flipped(&pages_transposed(&array)?, &[0])?,
                2 => flipped(&array, &[0, 1])?,
                _ => flipped(&pages_transposed(&array)?, &[1])?,
            })
        }),
    Builtin::new("circshift")
        .forms(&["B = circshift(A, k)", "B = circshift(A, k, dim)", "B = circshift(A, [down across ...])"])
        .help("Shifts elements on by k places, bringing the last round to the start.")
        .example("circshift(1:5, 2)")
        .takes_nd()
        .run(circshift),
    Builtin::new("permute")
        .forms(&["B = permute(A, order)"])
        .help("Reorders the dimensions: dimension k of B is dimension order(k) of A.")
        .example("permute([1 2 3], [1 3 2])")
        .takes_nd()
        .run(|_, args| {
            let array = take_array(args)?;
            one(permuted(&array, &take_order(args, &array)?)?)
        }),
    Builtin::new("ipermute")
        .forms(&["A = ipermute(B, order)"])
        .help("Undoes permute(A, order).")
        .example("size(ipermute(ones(2, 3, 4), [3 1 2]))")
        .takes_nd()
        .run(|_, args| {
            let array = take_array(args)?;
            let order = take_order(args, &array)?;
            let mut inverse = order.clone();
            order.iter().enumerate().for_each(|(at, &dim)| inverse[dim] = at);
            one(permuted(&array, &inverse)?)
        }),
    Builtin::new("shiftdim")
        .forms(&["B = shiftdim(A, n)", "[B, n] = shiftdim(A)"])
        .help("Moves the first n dimensions to the end.\nA negative n puts dimensions of length 1 in front. Without n, those in front are removed.")
        .example("size(shiftdim(ones(2, 3, 4), 1))")
        .takes_nd()
        .run(shiftdim),
    Builtin::new("squeeze")
        .forms(&["B = squeeze(A)"])
        .help("Removes the dimensions of length 1 from an N-d array.\nA matrix or a vector stays as it is.")
        .example("squeeze(cat(3, 1, 2, 3))")
        .takes_nd()
        .run(|_, args| {
            let array: Value = args.take("A")?;
            let long: Lengths = array.shape().iter().copied().filter(|&length| length != 1).collect();
            one(if array.is_nd() { array.reshaped(Shape::new(&long))? } else { array })
        }),
];

/// An array of any class, or a table.
pub fn take_array(args: &mut Args) -> Result<Value> {
    match args.take::<Value>("A")? {
        array if array.is_array() || array.as_table().is_some() => Ok(array),
        // As in `[missing missing]`.
        other if other.is_missing() => Ok(f64::NAN.into()),
        other => Err(other.is_not("A", "an array of numbers, text, cells or structs")),
    }
}

pub fn pages_transposed(array: &Value) -> Result<Value> {
    array.permuted(&Lengths::from_iter([1, 0].into_iter().chain(2..array.shape().len())))
}

/// Reverses `A` along the dimension that `take_dim` gives. A series keeps each row with its date.
fn flip(args: &mut Args, take_dim: fn(&Value, &mut Args) -> Result<usize>) -> Result<Outputs> {
    let given = args.peek().cloned().unwrap_or_else(Value::empty);
    let array =
        if matches!(given, Value::Series(_)) { tabulated(&args.take("A")?)? } else { take_array(args)? };
    let dim = take_dim(&array, args)?;
    one(in_class_of(&given, flipped(&array, &[dim])?))
}

fn flipped(array: &Value, dims: &[usize]) -> Result<Value> {
    let shape = array.shape();
    array.rearranged(&shape, |dim, at| if dims.contains(&dim) { shape[dim] - 1 - at } else { at })
}

fn reshape(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let array = take_array(args)?;
    let count = array.numel();
    let mut lengths: Vec<Option<f64>> = Vec::new();
    if args.remaining().len() == 1 {
        lengths.extend(args.take::<Vector>("the size")?.0.iter().copied().map(Some));
    }
    while args.peek().is_some() {
        lengths.push(args.optional::<usize>("a size")?.map(|length| length as f64));
    }
    if lengths.len() < 2 || lengths.iter().filter(|length| length.is_none()).count() > 1 {
        bail!("fts:argument:size", "the size needs rows and columns, of which only one may be []");
    }
    let known: f64 = lengths.iter().flatten().product();
    let unknown = if count == 0 { 0.0 } else { count as f64 / known };
    if lengths.contains(&None) && unknown.fract() != 0.0 {
        bail!("MATLAB:getReshapeDims:notDivisible", "{count} elements do not divide evenly by {known}");
    }
    let shape = shape_of(&Vec::from_iter(lengths.iter().map(|length| length.unwrap_or(unknown))))?;
    if shape.numel() != count {
        bail!(
            "MATLAB:getReshapeDims:notSameNumel",
            "{} cannot become {shape}: the number of elements must not change",
            array.describe()
        );
    }
    one(array.reshaped(shape)?)
}

fn repelem(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let array = take_array(args)?;
    let own = array.shape();
    let mut counts = vec![Some(args.take::<Vector>("n")?)];
    while args.peek().is_some() {
        counts.push(args.optional("a count")?);
    }
    if counts[1..].iter().all(Option::is_none) {
        match own[..] {
            [1, _] => counts.insert(0, None),
            [_, 1] => {}
            _ => return Err(array.is_not("A", "a vector where there is one count")),
        }
    }
    counts.resize(limits::dimensions(counts.len().max(own.len()))?, None);
    let along = |(dim, counts): (usize, &Option<Vector>)| {
        repeated(own.along(dim), counts.as_ref().map_or(&[1.0], |Vector(counts)| counts))
    };
    let sources = counts.iter().enumerate().map(along).collect::<Result<Vec<_>>>()?;
    let shape = shape_of(&Vec::from_iter(sources.iter().map(|along| along.len() as f64)))?;
    one(array.rearranged(&shape, |dim, at| sources[dim][at])?)
}

/// Each position below `length`, as often as its count says.
fn repeated(length: usize, counts: &[f64]) -> Result<Array<usize>> {
    if counts.len() != 1 && counts.len() != length {
        bail!("fts:array:counts", "there must be 1 count or {length}, not {}", counts.len());
    }
    let counts =
        counts.iter().map(|&count| Value::from(count).read("a count")).collect::<Result<Vec<usize>>>()?;
    let each = || counts.iter().copied().cycle().take(length);
    let mut positions = each().enumerate().flat_map(|(at, count)| std::iter::repeat_n(at, count));
    Array::from_fn(each().fold(0, usize::saturating_add), 1, |_, _| positions.next().unwrap_or(0))
}

fn circshift(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let array = take_array(args)?;
    let shape = array.shape();
    let Vector(given) = args.take("k")?;
    let shifts = given.iter().map(|&k| Value::from(k).read("k")).collect::<Result<Vec<i64>>>()?;
    let first = match (shifts.len(), args.optional("dim")?) {
        (1, dim) => dim.map_or(shape.first_long(), |Positive(dim)| dim - 1),
        (2.., None) => 0,
        _ => bail!("fts:argument:shift", "k must be one number, or [down across] with no dim"),
    };
    let back = |(dim, &length): (usize, &usize)| {
        let shift = dim.checked_sub(first).and_then(|at| shifts.get(at)).unwrap_or(&0);
        length - shift.rem_euclid(length.max(1) as i64) as usize
    };
    let backs: Lengths = shape.iter().enumerate().map(back).collect();
    one(array.rearranged(&shape, |dim, at| (at + backs[dim]) % shape[dim])?)
}

/// Each of the array's dimensions once, counted from 0.
fn take_order(args: &mut Args, array: &Value) -> Result<Lengths> {
    let Vector(order) = args.take("order")?;
    let dims = 1..=order.len().max(array.shape().len());
    if order.len() != *dims.end() || !sorted(&order)?.into_iter().eq(dims.map(|dim| dim as f64)) {
        bail!("fts:argument:order", "order must hold each dimension once, as [2 1] does");
    }
    Ok(order.iter().map(|&dim| dim as usize - 1).collect())
}

fn permuted(array: &Value, order: &[usize]) -> Result<Value> {
    let result = array.permuted(order)?;
    limits::dimensions(result.shape().len()).map(|_| result)
}

fn shiftdim(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let array = take_array(args)?;
    let shape = array.shape();
    let Some(n) = args.optional::<i64>("n")? else {
        let leading = shape.first_long();
        return many([array.reshaped(Shape::new(&shape[leading..]))?, leading.into()]);
    };
    let (steps, own) = (n.unsigned_abs() as usize, shape.len());
    let mut order: Lengths =
        (0..if n < 0 { limits::dimensions(own.saturating_add(steps))? } else { own }).collect();
    order.rotate_left(if n < 0 { own } else { steps % own });
    one(array.permuted(&order)?)
}
