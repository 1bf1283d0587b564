//! From one array's element to a node.

use super::element::{Element, Elements, TAG_SIZE, class, kind, name_in};
use super::text;
use crate::base::{Result, interrupt, limits};
use crate::formats::mat::MAX_DEPTH;
use crate::formats::mat::node::{NUMERIC_CLASSES, Node, Record, damaged, shape_of, unsupported};
use crate::value::{Array, Shape};

/// What every array starts with.
pub struct Header {
    flags: u32,
    dimensions: Vec<usize>,
    pub name: String,
}

impl Header {
    pub fn take(parts: &mut Elements) -> Result<Self> {
        let flags = parts.take()?.data.items(u32::from_le_bytes).next().unwrap_or(0);
        let dimensions =
            if flags & class::MASK == class::OPAQUE { vec![1, 1] } else { parts.take()?.sizes()? };
        Ok(Self { flags, dimensions, name: name_in(parts.take()?.data.bytes) })
    }

    fn shape(&self) -> Result<Shape> {
        if self.dimensions.len() < 2 {
            return Err(damaged("an array has no size"));
        }
        shape_of(&self.dimensions)
    }
}

pub fn node(element: Element, depth: usize) -> Result<Node> {
    if element.kind != kind::MATRIX {
        return Err(damaged("something else stands where an array should"));
    }
    if depth > MAX_DEPTH {
        return Err(limits::too_deep("its values are"));
    }
    let mut parts = element.data;
    if parts.bytes.is_empty() {
        return Ok(Node::empty());
    }

    let header = Header::take(&mut parts)?;
    let shape = header.shape()?;
    let is_logical = header.flags & class::LOGICAL_FLAG != 0;
    match header.flags & class::MASK {
        class::OPAQUE => opaque(parts, depth),
        class::FUNCTION => Ok(Node::function_handle()),
        class::CELL => items(&mut parts, shape, depth).map(Node::Cell),
        class::STRUCT => record(&mut parts, shape, depth).map(Node::Struct),
        class::OBJECT => {
            let class = name_in(parts.take()?.data.bytes);
            Ok(Node::OldObject(class, record(&mut parts, shape, depth)?))
        }
        class::CHAR => {
            let data = parts.take()?;
            limits::room_for::<char>(data.count(), 1)?;
            text::decode(data, shape).map(Node::Text)
        }
        class::SPARSE if header.flags & class::COMPLEX_FLAG != 0 => Ok(Node::complex("double", shape)),
        class::SPARSE => sparse(parts, shape, is_logical),
        // Octave labels a logical sparse array as a full one, which would have one part, not three.
        class::UINT8 if is_logical && has_several(parts) => sparse(parts, shape, true),
        class::DOUBLE..=class::UINT64 => numbers(parts, header.flags, shape),
        other => {
            let cause = unsupported(format_args!("an array of class number {other}"));
            Ok(Node::Foreign("unknown".into(), shape, cause))
        }
    }
}

fn has_several(mut parts: Elements) -> bool {
    parts.take().is_ok() && !parts.bytes.is_empty()
}

fn opaque(mut parts: Elements, depth: usize) -> Result<Node> {
    let (system, class) = (parts.take()?.data.bytes, name_in(parts.take()?.data.bytes));
    if system != b"MCOS" || parts.bytes.is_empty() {
        return Ok(Node::unknown_object(&class, Shape::SCALAR));
    }
    Ok(Node::Opaque(class, node(parts.take()?, depth + 1)?.into()))
}

fn numbers(mut parts: Elements, flags: u32, shape: Shape) -> Result<Node> {
    let class = NUMERIC_CLASSES[((flags & class::MASK) - class::DOUBLE) as usize];
    let mut part = || match parts.take()? {
        data if data.count() == shape.numel() => Ok(data),
        data => Err(damaged(&format!("a {shape} array holds {} numbers", data.count()))),
    };
    let as_doubles = |data: Element| data.numbers().map(|numbers| Array::shaped(shape.clone(), numbers));

    let real = part()?;
    Ok(match (class, flags & class::COMPLEX_FLAG != 0) {
        ("double", true) => match part() {
            Ok(imaginary) => Node::Complex([as_doubles(real)?, as_doubles(imaginary)?].into()),
            Err(_) => Node::complex(class, shape),
        },
        (_, true) => Node::complex(class, shape),
        _ if flags & class::LOGICAL_FLAG != 0 => Node::Truths(as_doubles(real)?.map(|&x| x != 0.0)),
        ("uint64", _) if real.kind == kind::UINT64 => {
            shape.room_for::<u64>()?;
            Node::Words(Array::shaped(shape, real.data.items(u64::from_le_bytes).collect::<Vec<_>>()))
        }
        ("uint64", _) => Node::Words(as_doubles(real)?.map(|&x| x as u64)),
        _ => Node::Numbers(class, as_doubles(real)?),
    })
}

fn items(parts: &mut Elements, shape: Shape, depth: usize) -> Result<Array<Node>> {
    let count = shape.numel();
    if count > parts.bytes.len() / TAG_SIZE {
        return Err(damaged(&format!("{count} values are announced in {} bytes", parts.bytes.len())));
    }
    Array::try_generate(shape, |_| node(parts.take()?, depth + 1))
}

pub fn field_names(parts: &mut Elements) -> Result<Vec<String>> {
    let name_size = parts.take()?.sizes()?.first().copied().unwrap_or(0).max(1);
    let names = parts.take()?.data.bytes.chunks(name_size);
    limits::room_for::<String>(names.len(), 1)?;
    Ok(names.map(name_in).collect())
}

fn record(parts: &mut Elements, shape: Shape, depth: usize) -> Result<Record> {
    let names = field_names(parts)?;
    // Each element's fields follow one another.
    let count = names.len();
    let values = items(parts, Shape::matrix(count.saturating_mul(shape.numel()), 1), depth)?;

    let field = |(field, name): (usize, String)| {
        interrupt::check()?;
        Ok((name, Array::generate(shape.clone(), |at| values[at * count + field].clone())?))
    };
    let fields = names.into_iter().enumerate().map(field).collect::<Result<_>>()?;
    Ok(Record { shape, fields })
}

fn sparse(mut parts: Elements, shape: Shape, is_logical: bool) -> Result<Node> {
    let (row_of, starts, mut data) = (parts.take()?.numbers()?, parts.take()?.sizes()?, parts.take()?);
    // MATLAB labels the bytes of a logical sparse array as doubles. Spare room may make them enough for that.
    let are_bytes = data.count() < starts.last().copied().unwrap_or(0)
        || (data.data.bytes.len() == row_of.len() && data.data.bytes.first() == Some(&1));
    if is_logical && are_bytes {
        data.kind = kind::UINT8;
    }
    Node::sparse_columns(shape, is_logical, &starts, [&row_of, &data.numbers()?])
}
