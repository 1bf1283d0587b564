//! The operators, indexing and `isequal` as functions.

use std::rc::Rc;

use crate::base::{Error, Result, bail, limits};
use crate::eval::{Args, Builtin, Interpreter, Outputs, one};
use crate::value::index::{self, Step};
use crate::value::ops::{self, BinaryOp, UnaryOp};
use crate::value::{Array, Positive, Struct, Value, concat, equal};

macro_rules! binary {
    ($name:literal, $sign:literal, $op:ident, $help:expr) => {
        Builtin::new($name)
            .forms(&[concat!("C = A ", $sign, " B"), concat!("C = ", $name, "(A, B)")])
            .help($help)
            .example(concat!($name, "([4 1; 2 3], 2)"))
            .takes_nd()
            .run(|interp, args| {
                one(ops::binary(BinaryOp::$op, &args.take("A")?, &args.take("B")?, &mut interp.warnings)?)
            })
    };
}

macro_rules! unary {
    ($name:literal, $form:literal, $op:ident, $help:literal) => {
        Builtin::new($name)
            .forms(&[concat!("B = ", $form), concat!("B = ", $name, "(A)")])
            .help($help)
            .example(concat!($name, "([1 0 -2])"))
            .takes_nd()
            .run(|_, args| one(ops::unary(UnaryOp::$op, &args.take("A")?)?))
    };
}

macro_rules! arithmetic {
    ($summary:literal) => {
        concat!(
            $summary,
            "\nTwo series need the same dates and column names, in any order; the result follows the left one.",
            "\nA series also takes a number, a row with one for each column, a column, or a matrix of its size."
        )
    };
}

macro_rules! comparison {
    ($summary:literal) => {
        concat!(
            $summary,
            "\nOn a series it gives a series of 0 and 1. Two one-column series pair up whatever their names."
        )
    };
}

pub const BUILTINS: &[Builtin] = &[
    binary!("plus", "+", Plus, arithmetic!("Addition.")),
    binary!("minus", "-", Minus, arithmetic!("Subtraction.")),
    binary!("times", ".*", Times, arithmetic!("Multiplication, element by element.")),
    binary!("rdivide", "./", Divide, arithmetic!("Division, element by element.")),
    binary!("ldivide", ".\\", LeftDivide, arithmetic!("B ./ A.")),
    binary!(
        "power",
        ".^",
        Power,
        arithmetic!("Power, element by element. A complex result is NaN, with a warning.")
    ),
    binary!("mtimes", "*", MatrixTimes, arithmetic!("Matrix product; on a series, the same as times.")),
    binary!("mrdivide", "/", MatrixDivide, arithmetic!("Solves C*B = A; on a series, the same as rdivide.")),
    binary!("mpower", "^", MatrixPower, "Power of a square matrix; on a series, the same as power."),
    Builtin {
        example: "mldivide([4 1; 2 3], [1; 2])",
        ..binary!(
            "mldivide",
            "\\",
            MatrixLeftDivide,
            "Solves A*C = B, by least squares where A is not square."
        )
    },
    binary!("eq", "==", Equal, comparison!("Equal.")),
    binary!("ne", "~=", NotEqual, comparison!("Not equal.")),
    binary!("lt", "<", Less, comparison!("Less than.")),
    binary!("le", "<=", LessOrEqual, comparison!("Less than or equal.")),
    binary!("gt", ">", Greater, comparison!("Greater than.")),
    binary!("ge", ">=", GreaterOrEqual, comparison!("Greater than or equal.")),
    binary!("and", "&", And, comparison!("Logical and, element by element.")),
    binary!("or", "|", Or, comparison!("Logical or, element by element.")),
    unary!("not", "~A", Not, "Logical not."),
    unary!("uminus", "-A", Minus, "Negation of an array or a series."),
    unary!("uplus", "+A", Plus, "An array or a series, unchanged."),
    unary!("transpose", "A.'", Transpose, "Rows as columns."),
    unary!(
        "ctranspose",
        "A'",
        Transpose,
        "Rows as columns; the same as transpose, since all numbers are real."
    ),
    Builtin::new("colon")
        .forms(&["v = from:to", "v = from:step:to", "v = colon(from, to)", "v = colon(from, step, to)"])
        .help("Evenly spaced numbers.\nFor a range of dates, write from::to.")
        .example("colon(0, 0.25, 1)")
        .run(|_, args| match (args.take("from")?, args.take("to")?, args.take_if::<Value>()) {
            (from, to, None) => one(ops::range(&from, None, &to)?),
            (from, step, Some(to)) => one(ops::range(&from, Some(&step), &to)?),
        }),
    Builtin::new("horzcat")
        .forms(&["C = [A, B, ...]", "C = horzcat(A, B, ...)"])
        .help("Joins arrays or series side by side.\n\
               Series need the same dates, and pair by date. A repeated column name gains _variable, and\n\
               the position too where the variable repeats. Descriptions are joined with //.")
        .example("load ibm; load msft; fieldnames(horzcat(ibm.Close, msft.Close), 1)")
        .takes_nd()
        .run(|interp, args| {
            let variables: Vec<_> = (0..args.remaining().len()).map(|at| args.variable(at)).collect();
            interp.warnings.extend(concat::offset_clash(args.remaining()));
            one(concat::horizontal_named(&args.rest(), &variables)?)
        }),
    Builtin::new("vertcat")
        .forms(&["C = [A; B; ...]", "C = vertcat(A, B, ...)"])
        .help("Stacks arrays or series.\n\
               Series need the same column names and different dates, and come out in time order.\n\
               Descriptions are joined with ||.")
        .example("load ibm; vertcat(ibm(end), ibm(1))")
        .takes_nd()
        .run(|interp, args| {
            interp.warnings.extend(concat::offset_clash(args.remaining()));
            one(concat::vertical(&args.rest())?)
        }),
    Builtin::new("subsref")
        .forms(&["B = A(i)", "B = A{i}", "B = A.name", "B = subsref(A, S)"])
        .help("Indexing, with the steps in a struct array from substruct.\n\
               A series takes row numbers, a logical vector or series, a date, a month or a year as text,\n\
               a cell of dates, or a range such as '2008-01::2008-06'.")
        .example("load ibm; subsref(ibm, substruct('.', 'Close', '()', {'2008-09-15'}))")
        .takes_nd()
        .run(|_, args| {
            let mut found = Outputs::new();
            index::list(&args.take("A")?, &steps(args)?, &mut found).map(|()| found)
        }),
    Builtin::new("subsasgn")
        .forms(&["A(i) = B", "A{i} = B", "A.name = B", "A = subsasgn(A, S, B)"])
        .help("Assignment, with the steps in a struct array from substruct.\n\
               A series takes every index that subsref does. ts.New = B adds a column, pairing a series by date.")
        .example("subsasgn([1 2 3], substruct('()', {2}), 9)")
        .takes_nd()
        .run(subsasgn),
    Builtin::new("substruct")
        .forms(&["S = substruct(type, subs, ...)"])
        .help("The steps for subsref and subsasgn: '()' or '{}' with a cell of indices, or '.' with a name.")
        .example("substruct('.', 'Close', '()', {1})")
        .run(substruct),
    Builtin::new("end")
        .forms(&["A(end)", "ts(a::end)", "last = feval('end', A, k, n)"])
        .help("The last position, as index k of n; for a series, its last row.")
        .example("load ibm; ibm(end-2:end)")
        .takes_nd()
        .run(|_, args| {
            let array: Value = args.take("A")?;
            let mut position = |name| Ok::<_, Error>(args.optional(name)?.map_or(1, |Positive(n)| n));
            let (dim, count) = (position("k")? - 1, position("n")?);
            one(index::shape_at(&array, &[], count).map_or(0, |shape| shape.extent(dim, count.max(dim + 1))))
        }),
    Builtin::new("isequal")
        .forms(&["tf = isequal(A, B, ...)"])
        .help("Whether all have the same size and contents. NaN equals nothing.\n\
               Series need the same dates, names, values and freq, in any order; desc may differ.")
        .example("isequal([1 2], [1 2])")
        .takes_nd()
        .run(|_, args| all_equal(args, false)),
    ISEQUALN,
    Builtin { name: "isequalwithequalnans", forms: &["tf = isequalwithequalnans(A, B, ...)"], ..ISEQUALN },
];

const ISEQUALN: Builtin = Builtin::new("isequaln")
    .forms(&["tf = isequaln(A, B, ...)"])
    .help("Like isequal, but NaN equals NaN.")
    .example("isequaln([1 NaN], [1 NaN])")
    .takes_nd()
    .run(|_, args| all_equal(args, true));

fn all_equal(args: &mut Args, nan_is_equal: bool) -> Result<Outputs> {
    let (first, second): (Value, Value) = (args.take("A")?, args.take("B")?);
    for other in [second].iter().chain(&args.rest()) {
        if !equal(&first, other, nan_is_equal)? {
            return one(false);
        }
    }
    one(true)
}

fn steps(args: &mut Args) -> Result<Vec<Step>> {
    let given: Rc<Struct> = args.take("S")?;
    if given.numel() > limits::NESTING {
        return Err(limits::too_deep("the index is"));
    }
    let step = |(kind, subs): (&Value, &Value)| {
        let indices = || {
            if subs.is_text() { Ok(vec![subs.clone()]) } else { subs.read("subs").map(Array::into_vec) }
        };
        match kind.as_string().as_deref() {
            Some("()") => indices().map(Step::Parens),
            Some("{}") => indices().map(Step::Braces),
            Some(".") => Ok(Step::Field(subs.read::<String>("subs")?.into())),
            _ => Err(kind.is_not("type", "'()', '{}' or '.'")),
        }
    };
    given.field("type")?.iter().zip(given.field("subs")?.iter()).map(step).collect()
}

fn subsasgn(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let (mut value, steps, given): (Value, _, Value) = (args.take("A")?, steps(args)?, args.take("B")?);
    match steps.last() {
        Some(Step::Parens(_)) if given.is_blank() => index::delete(&mut value, &steps)?,
        _ => index::set(&mut value, &steps, &given, &mut interp.warnings)?,
    }
    one(value)
}

fn substruct(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let given = args.rest();
    if given.is_empty() || !given.len().is_multiple_of(2) {
        bail!("fts:argument:missing", "the arguments must be pairs of a type and its subscripts");
    }
    let mut steps = Struct::without_fields((1, given.len() / 2))?;
    for (offset, field) in ["type", "subs"].into_iter().enumerate() {
        steps.set_field(field, Array::row(given[offset..].iter().step_by(2).cloned().collect::<Vec<_>>()))?;
    }
    one(steps)
}
