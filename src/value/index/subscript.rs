//! Index values as positions.

use smallvec::SmallVec;

use crate::base::{Error, Result, bail, limits, words};
use crate::calendar::{TwoDigitYears, parse_date};
use crate::series::DateRange;
use crate::value::{Array, Lengths, Shape, Value};

/// Positions, from 0, along one dimension. They may lie beyond its end.
pub(super) struct Subscript {
    /// `None` where the positions run on from `start`.
    list: Option<Vec<usize>>,
    start: usize,
    /// The shape that the index gives to a result.
    pub shape: Shape,
    /// One more than the largest position.
    pub reach: usize,
    pub is_colon: bool,
}

pub(super) enum Subscripts {
    Linear(Subscript),
    /// Two or more, one for each dimension.
    Grid(SmallVec<[Subscript; 2]>),
}

impl Subscript {
    pub fn all(extent: usize) -> Self {
        Self { is_colon: true, ..Self::run(0, (extent, 1)) }
    }

    fn run(start: usize, shape: impl Into<Shape>) -> Self {
        let shape = shape.into();
        Self { list: None, start, reach: start + shape.numel(), shape, is_colon: false }
    }

    pub fn listed(list: Vec<usize>, shape: Shape) -> Self {
        if list.is_sorted_by(|a, b| a + 1 == *b) {
            return Self::run(list.first().copied().unwrap_or(0), shape);
        }
        let reach = list.iter().max().map_or(0, |last| last + 1);
        Self { list: Some(list), start: 0, shape, reach, is_colon: false }
    }

    pub fn new(index: &Value, extent: usize) -> Result<Self> {
        match index {
            Value::Number(x) => Ok(Self::run(position(*x)?, (1, 1))),
            Value::Bool(truth) => Ok(Self::run(0, (usize::from(*truth), usize::from(*truth)))),
            Value::Logical(mask) => {
                let list: Vec<usize> = (0..mask.len()).filter(|&at| mask[at]).collect();
                let shape = match mask.shape()[..] {
                    [0, 0] => (0, 0),
                    [1, _] => (1, list.len()),
                    _ => (list.len(), 1),
                };
                Ok(Self::listed(list, shape.into()))
            }
            Value::Matrix(numbers) => Self::of_numbers(numbers),
            Value::Struct(_) if let Some(numbers) = index.sole_field() => Self::new(&numbers, extent),
            _ if is_colon(index) => Ok(Self::all(extent)),
            // MATLAB would take the characters' codes, and give numbers that look right.
            _ if is_date(index) => bail!(
                "MATLAB:badsubscript",
                "only a series can be indexed by date, and this is a plain array"
            ),
            _ => Self::of_numbers(
                &index.as_numbers().ok_or_else(|| index.is_not("an index", "numeric or logical"))?,
            ),
        }
    }

    fn of_numbers(numbers: &Array<f64>) -> Result<Self> {
        // A range, which most indices are, needs no list.
        if let [first, .., last] = numbers[..]
            && numbers.is_sorted_by(|a, b| a + 1.0 == *b)
            && let (Ok(start), Ok(_)) = (position(first), position(last))
            && last - first == (numbers.len() - 1) as f64
        {
            return Ok(Self::run(start, numbers.shape().clone()));
        }
        let list = numbers.try_map(|&x| position(x))?;
        Ok(Self::listed(list.into_vec(), numbers.shape().clone()))
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.shape.numel()
    }

    pub fn as_run(&self) -> Option<std::ops::Range<usize>> {
        self.list.is_none().then_some(self.start..self.reach)
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        (0..self.count()).map(|nth| self.at(nth))
    }

    #[inline]
    pub fn at(&self, nth: usize) -> usize {
        self.list.as_ref().map_or(self.start + nth, |list| list[nth])
    }

    /// `lines` names what is counted: `element`, `row`, `column` or `page`.
    #[inline]
    pub fn check_within(&self, extent: usize, lines: &str) -> Result<()> {
        if self.reach > extent { Err(out_of_bounds(self.reach, extent, lines)) } else { Ok(()) }
    }
}

#[cold]
fn out_of_bounds(index: usize, extent: usize, lines: &str) -> Error {
    let (are, has) = (if extent == 1 { "is" } else { "are" }, words::count(extent, lines));
    Error::new("MATLAB:badsubscript", format!("index {index} is out of bounds: there {are} {has}"))
}

impl Subscripts {
    pub fn new(indices: &[Value], shape: &Shape) -> Result<Self> {
        let count = indices.len();
        let each =
            indices.iter().enumerate().map(|(dim, index)| Subscript::new(index, shape.extent(dim, count)));
        match indices {
            [] => Ok(Self::Grid(shape.iter().map(|&length| Subscript::all(length)).collect())),
            [index] => Subscript::new(index, shape.numel()).map(Self::Linear),
            [rows, cols] => {
                let extents = shape.rows_cols();
                Ok(Self::Grid(SmallVec::from_buf([
                    Subscript::new(rows, extents.0)?,
                    Subscript::new(cols, extents.1)?,
                ])))
            }
            _ => limits::dimensions(count).and_then(|_| each.collect()).map(Self::Grid),
        }
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Linear(all) => all.count(),
            Self::Grid(each) => each.iter().map(Subscript::count).fold(1, usize::saturating_mul),
        }
    }
}

/// The lengths of an array of `shape` as `count` indices see them.
#[inline]
pub(super) fn extents(shape: &Shape, count: usize) -> Lengths {
    if count == 2 {
        let (rows, cols) = shape.rows_cols();
        return Lengths::from_buf_and_len([rows, cols, 0, 0], 2);
    }
    (0..count).map(|dim| shape.extent(dim, count)).collect()
}

/// Visits the position at which each column that `each` names starts, in an array of `extents`.
/// There must be at least one element in all.
pub(super) fn each_column<E>(
    each: &[Subscript],
    extents: &[usize],
    visit: &mut impl FnMut(usize) -> std::result::Result<(), E>,
) -> std::result::Result<(), E> {
    fn from<E>(
        start: usize,
        each: &[Subscript],
        extents: &[usize],
        visit: &mut impl FnMut(usize) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let dim = each.len() - 1;
        let stride: usize = extents[..dim].iter().product();
        let mut starts = each[dim].iter().map(|at| start + at * stride);
        if dim == 1 {
            starts.try_for_each(visit)
        } else {
            starts.try_for_each(|start| from(start, &each[..dim], extents, visit))
        }
    }
    from(0, each, extents, visit)
}

/// `indices` spelt out as the indices of each element in turn, for `[c{1:3}] = …`.
pub fn one_by_one(indices: &[Value], shape: &Shape) -> Result<Vec<Vec<Value>>> {
    let subscripts = Subscripts::new(indices, shape)?;
    let count = limits::room_for::<[Value; 4]>(subscripts.count(), 1)?;
    let each = match &subscripts {
        Subscripts::Linear(all) => std::slice::from_ref(all),
        Subscripts::Grid(each) => each,
    };
    let element = |mut nth: usize| {
        let index = |subscript: &Subscript| {
            let at = subscript.at(nth % subscript.count());
            nth /= subscript.count();
            Value::from(at + 1)
        };
        each.iter().map(index).collect()
    };
    Ok((0..count).map(element).collect())
}

pub(super) fn is_colon(index: &Value) -> bool {
    match index {
        Value::Text(text) => text[..] == [':'],
        Value::Strings(strings) => strings.len() == 1 && strings[0].text() == Some(":"),
        _ => false,
    }
}

#[inline]
fn position(x: f64) -> Result<usize> {
    const LARGEST: f64 = (1u64 << 53) as f64;
    if (1.0..=LARGEST).contains(&x) && x as i64 as f64 == x {
        return Ok(x as usize - 1);
    }
    let error = Error::new(
        "MATLAB:badsubscript",
        format!("an index must be a positive whole number, not {}", Value::from(x).describe()),
    );
    Err(if x == 0.0 {
        error.hint("the first element is number 1; logical(mask) turns 0 and 1 into a mask")
    } else {
        error
    })
}

fn is_date(index: &Value) -> bool {
    let is_date_text =
        |text: String| text.contains("::") || parse_date(&text, TwoDigitYears::Nearest(2000)).is_ok();
    index.as_object::<DateRange>().is_some() || index.as_string().is_some_and(is_date_text)
}
