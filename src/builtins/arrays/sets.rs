//! Sets of elements, of rows, or of the rows of tables. A missing value differs even from itself.

use crate::base::{Result, Shared, bail};
use crate::builtins::take::tables::{in_class_of, like, tabulated};
use crate::eval::{Args, Builtin, Interpreter, Outputs, many};
use crate::numeric::order::{sort_by, sort_order};
use crate::series::keys::{Groups, MissingKey};
use crate::value::{Array, Categories, Coded, Labels, Matrix, Meaning, Table, Value, concat};

macro_rules! operation {
    ($outputs:literal, $name:literal, $help:literal, $operation:expr) => {
        Builtin::new($name)
            .forms(&[concat!($outputs, " = ", $name, "(A, B)"), concat!("... = ", $name, "(..., 'rows', 'stable')")])
            .help(concat!($help, "\nC is sorted, or with 'stable' in order of appearance. 'rows' compares whole rows.\nA and B are numbers, or text of any kind; beside a string array, C is one too. Beside times or categories, text stands for them.\nTables are sets of rows, and need the same variables. A timetable's times count, and row names do not."))
            .takes_nd()
            .example(concat!($name, "([5 1 3], [3 9 5])"))
            .run(|_, args| combine(args, $operation))
    };
}

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("unique")
        .forms(&[
            "[C, ia, ic] = unique(A)",
            "... = unique(A, 'rows')",
            "... = unique(..., 'stable')",
            "... = unique(..., 'last')",
        ])
        .help("The distinct elements, strings or rows, sorted; C is A(ia), and A is C(ic).\n'stable' keeps the order of appearance. ia is the first occurrence, or with 'last' the last.\nA table is a set of rows. A timetable's times count, and row names do not.")
        .example("[C, ia, ic] = unique([3 1 3 2])")
        .takes_nd()
        .run(unique),
    operation!("[C, ia, ib]", "union", "What is in A or in B: A(ia) and B(ib) together.", Operation::Union),
    operation!(
        "[C, ia, ib]",
        "intersect",
        "What is in both A and B: C is A(ia), and also B(ib).",
        Operation::Intersection
    ),
    operation!("[C, ia]", "setdiff", "What is in A and not in B: C is A(ia).", Operation::Difference),
    operation!(
        "[C, ia, ib]",
        "setxor",
        "What is in only one of A and B: A(ia) and B(ib) together.",
        Operation::Either
    ),
    Builtin::new("ismember")
        .forms(&["[tf, at] = ismember(A, B)", "[tf, at] = ismember(A, B, 'rows')"])
        .help("Which elements, strings or rows of A are in B, and where each first stands there (or 0).\nBeside times or categories, text stands for them. Tables are sets of rows.")
        .example("[tf, at] = ismember({'IBM', 'GE'}, {'AAPL', 'IBM'})")
        .takes_nd()
        .run(ismember),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operation {
    Union,
    Intersection,
    Difference,
    Either,
}

/// Items to compare, one in each row, with their keys.
struct Pool {
    items: Value,
    keys: Vec<Shared<f64>>,
}

impl Pool {
    fn new(items: Value) -> Result<Self> {
        Ok(Self { keys: items.key_columns("A")?, items })
    }

    fn groups(&self) -> Result<Groups> {
        Groups::of(self.items.height(), &self.keys, MissingKey::Apart)
    }

    /// One key for each item.
    fn ranks(&self) -> Result<Shared<f64>> {
        match &self.keys[..] {
            [only] => Ok(only.clone()),
            _ => Ok(self.groups()?.numbers().into_iter().flatten().map(|group| group as f64).collect()),
        }
    }

    fn pick(&self, positions: &[usize], as_row: bool) -> Result<Value> {
        let picked = self.items.take_rows(positions)?;
        if as_row { picked.reshaped((1, positions.len())) } else { Ok(picked) }
    }
}

fn take_rows_flag(args: &mut Args, set: &Value) -> bool {
    args.flag(&["rows"]).is_some() || set.as_table().is_some()
}

/// One item in each row.
fn items_of(set: &Value, by_rows: bool) -> Result<Value> {
    match by_rows {
        true if set.is_nd() => Err(set.is_not("a set of rows", "of two dimensions")),
        true => Ok(set.clone()),
        false => set.reshaped((set.numel(), 1)),
    }
}

fn is_row(set: &Value) -> bool {
    matches!(set.shape()[..], [1, _])
}

/// Takes A and B as one kind of set: beside strings or a cell array, char is a list of words.
fn take_two(args: &mut Args, only_tests: bool) -> Result<[Value; 2]> {
    let sets = [tabulated(&args.take("A")?)?, tabulated(&args.take("B")?)?];
    match sets.each_ref().map(Value::as_table) {
        [Some(a), Some(b)] if a.class() == b.class() => return Ok(sets),
        [Some(a), _] => return Err(sets[1].is_not("B", &format!("a {}, as A is", a.class()))),
        [_, Some(b)] => return Err(sets[0].is_not("A", &format!("a {}, as B is", b.class()))),
        _ => {}
    }
    if let Some(coded) = coded_alike(&sets, only_tests) {
        return coded;
    }
    let has = |class| sets.iter().any(|set| set.class() == class);
    let (has_strings, has_cell) = (has("string"), has("cell"));
    let alike = |set: &Value, name: &str| {
        let is_words = matches!(set, Value::Cell(cell) if cell.iter().all(Value::is_word));
        match set {
            _ if has_strings && (set.is_text() || is_words || set.is_missing() || set.is_empty()) => {
                set.to_strings(name).map(Value::from)
            }
            Value::Text(_) if has_cell => set.read::<Vec<String>>(name).map(Value::string_column),
            _ if is_words => Ok(set.clone()),
            _ if has_cell && set.is_empty() => Ok(Array::<Value>::empty().into()),
            _ if has_cell || has_strings => Err(set.is_not(name, "text or a cell array of text")),
            _ if set.is_missing() => Ok(f64::NAN.into()),
            _ if set.is_numeric_like() => Ok(set.clone()),
            _ => Err(set.is_not(name, "numeric, text or a cell array of text")),
        }
    };
    Ok([alike(&sets[0], "A")?, alike(&sets[1], "B")?])
}

/// Both under one meaning, where either is coded. A test may name what is no category.
fn coded_alike(sets: &[Value; 2], only_tests: bool) -> Option<Result<[Value; 2]>> {
    let model = sets.iter().position(|set| set.as_coded().is_some())?;
    let Coded { codes, mut meaning } = sets[model].as_coded()?.clone();
    if let (Meaning::Categorical(own), true) = (&mut meaning, only_tests) {
        *own = Categories { is_protected: false, ..(**own).clone() }.into();
    }
    Some(meaning.encode(&sets[1 - model], ["B", "A"][model]).map(|others| {
        let codes = if model == 0 { [codes, others] } else { [others, codes] };
        codes.map(|codes| Coded { codes, meaning: meaning.clone() }.into())
    }))
}

fn without_row_names(table: &Table) -> Result<Value> {
    Ok(if table.times().is_some() { table.clone() } else { table.with_labels(Labels::None)? }.into())
}

/// The items of A, then those of B; and how many are A's.
fn pooled([a, b]: &[Value; 2], by_rows: bool) -> Result<(Pool, usize)> {
    if let (Some(a), Some(b)) = (a.as_table(), b.as_table()) {
        return Ok((
            Pool::new(concat::vertical(&[without_row_names(a)?, without_row_names(b)?])?)?,
            a.height(),
        ));
    }
    let (mut a, mut b) = (items_of(a, by_rows)?, items_of(b, by_rows)?);
    match (a.rows_cols(), b.rows_cols()) {
        ((0, 0), (_, cols)) => a = a.reshaped((0, cols))?,
        ((_, cols), (0, 0)) => b = b.reshaped((0, cols))?,
        ((_, left), (_, right)) if left != right => {
            bail!(
                "fts:array:sizeMismatch",
                "with 'rows', A and B need the same number of columns, not {left} and {right}"
            )
        }
        _ => {}
    }
    let (from_a, cols) = a.rows_cols();
    let rows = from_a + b.rows_cols().0;
    Ok((Pool::new(concat::vertical(&[a, b])?.reshaped((rows, cols))?)?, from_a))
}

fn unique(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let given: Value = args.take("A")?;
    let set = tabulated(&given)?;
    if !(set.holds_text() || set.is_numeric_like() || matches!(set, Value::Coded(_) | Value::Table(_))) {
        return Err(set.is_not("A", "numeric, text or a cell array of text"));
    }
    let by_rows = take_rows_flag(args, &set);
    let is_stable = args.flag(&["sorted", "stable"]) == Some("stable");
    let takes_last = args.flag(&["first", "last"]) == Some("last");
    let pool = Pool::new(items_of(&set, by_rows)?)?;
    let (mut chosen, mut chosen_for) = (Vec::new(), vec![0; pool.items.height()]);
    for group in pool.groups()?.iter() {
        let one = group[if takes_last { group.len() - 1 } else { 0 }];
        chosen.push(one);
        group.iter().for_each(|&at| chosen_for[at] = one);
    }
    if is_stable {
        sort_by(&mut chosen, Ord::cmp)?;
    }
    let mut place_of = vec![0; chosen_for.len()];
    chosen.iter().enumerate().for_each(|(place, &at)| place_of[at] = place);
    many([
        in_class_of(&given, pool.pick(&chosen, !by_rows && is_row(&set))?),
        Value::position_column(chosen),
        Value::position_column(chosen_for.into_iter().map(|one| place_of[one])),
    ])
}

fn combine(args: &mut Args, operation: Operation) -> Result<Outputs> {
    let given = args.peek().cloned().unwrap_or_else(Value::empty);
    let sets = take_two(args, false)?;
    let by_rows = take_rows_flag(args, &sets[0]);
    let is_stable = args.flag(&["sorted", "stable"]) == Some("stable");
    let (pool, from_a) = pooled(&sets, by_rows)?;
    // Each kept item's first position in the pool, and its first among B's items.
    let mut kept: Vec<(usize, Option<usize>)> = Vec::new();
    for group in pool.groups()?.iter() {
        let (in_a, in_b) = (group[0] < from_a, group.iter().find(|&&at| at >= from_a).map(|at| at - from_a));
        match operation {
            Operation::Union => kept.push((group[0], in_b.filter(|_| !in_a))),
            Operation::Intersection if in_a && in_b.is_some() => kept.push((group[0], in_b)),
            Operation::Difference if in_b.is_none() => kept.push((group[0], None)),
            Operation::Either if in_a != in_b.is_some() => kept.push((group[0], in_b)),
            _ => {}
        }
    }
    if is_stable {
        sort_by(&mut kept, Ord::cmp)?;
    }
    let firsts: Vec<usize> = kept.iter().map(|&(first, _)| first).collect();
    let [a_is_row, b_is_row] = sets.each_ref().map(is_row);
    let as_row = match operation {
        Operation::Difference if sets[0].numel() != 1 => a_is_row,
        _ => a_is_row && b_is_row,
    };
    let result = match (&sets[0], operation) {
        // These are all rows of A, and keep their names.
        (Value::Table(a), Operation::Intersection | Operation::Difference) => like(&given, a.take(&firsts)?),
        _ => in_class_of(&given, pool.pick(&firsts, as_row && !by_rows)?),
    };
    let in_a = Value::position_column(firsts.into_iter().filter(|&first| first < from_a));
    let in_b = Value::position_column(kept.into_iter().filter_map(|(_, in_b)| in_b));
    many([result, in_a].into_iter().chain((operation != Operation::Difference).then_some(in_b)))
}

fn ismember(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let mut sets = take_two(args, true)?;
    if sets[0].class() != sets[1].class() {
        // Joining numbers to text would turn them into characters.
        sets = [sets[0].to_numbers("A")?.into(), sets[1].to_numbers("B")?.into()];
    }
    let by_rows = take_rows_flag(args, &sets[0]);
    let number = |place: Option<usize>| place.map_or(0.0, |at| at as f64 + 1.0);
    let places = if let ([Value::Number(x), Value::Matrix(set)], false) = (&sets, by_rows) {
        Matrix::scalar(number(set.iter().position(|member| member == x)))
    } else {
        let (pool, from_a) = pooled(&sets, by_rows)?;
        let ranks = pool.ranks()?;
        let (wanted, members) = ranks.split_at(from_a);
        let order = sort_order(members, false)?;
        let first_not_below = |key: f64| order.get(order.partition_point(|&at| members[at] < key)).copied();
        let place = |key: f64| first_not_below(key).filter(|&at| members[at] == key);
        let shape = if by_rows { (from_a, 1).into() } else { sets[0].shape() };
        Array::generate(shape, |at| number(place(wanted[at])))?
    };
    many([places.map(|&at| at > 0.0).into(), places.into()])
}
