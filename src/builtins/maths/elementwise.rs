//! Functions of each element alone. A series gives a series.

use crate::base::{Error, Result};
use crate::builtins::take::along::Along;
use crate::builtins::take::checks::has_number;
use crate::builtins::take::columns::Columns;
use crate::eval::{Args, Builtin, Interpreter, Outputs, ScalarForm, many, one};
use crate::numeric::scalar::{self, sine_of_degrees};
use crate::numeric::special;
use crate::value::ops::{broadcast, map_fields, map_numbers, zip_numbers, zip_tests};
use crate::value::{Matrix, Positive, Value};

/// With `complex:`, the function warns of the numbers for which MATLAB's result is complex.
/// One that takes only a few nanoseconds is marked `quick`, and does not poll for Ctrl-C.
macro_rules! each {
    ($name:literal($example:literal), $function:expr, $help:literal $(, complex: $is_complex:expr)?) => {
        Builtin::new($name)
            .forms(&[concat!("Y = ", $name, "(X)")])
            .help($help)
            .example(concat!($name, "(", $example, ")"))
            .scalar_form(ScalarForm::OfOne($function))
            .takes_nd()
            .run(|_interp, args| {
                let input: Value = args.take("X")?;
                $(warn_if_complex(_interp, $name, &input, $is_complex);)?
                one(apply(&input, $function)?)
            })
    };
}

macro_rules! pairs {
    ($name:literal($example:literal), $first:literal, $second:literal, $function:expr, $help:literal) => {
        Builtin::new($name)
            .forms(&[concat!("Z = ", $name, "(", $first, ", ", $second, ")")])
            .help($help)
            .example(concat!($name, "(", $example, ")"))
            .scalar_form(ScalarForm::OfTwo($function))
            .takes_nd()
            .run(|_, args| one(zip_numbers(&args.take($first)?, &args.take($second)?, $function)?))
    };
}

macro_rules! test {
    ($name:literal, $test:expr, $help:literal) => {
        Builtin::new($name)
            .forms(&[concat!("tf = ", $name, "(X)")])
            .help(concat!($help, "\nA series gives a series of 0 and 1."))
            .example(concat!($name, "([1 NaN Inf])"))
            .scalar_form(ScalarForm::TestOfOne($test))
            .takes_nd()
            .run(|_, args| test(args, $test))
    };
}

pub const BUILTINS: &[Builtin] = &[
    each!("abs"("[-2 3]"), f64::abs, "The magnitude of each element."),
    each!("sign"("[-2 0 3]"), scalar::sign, "-1, 0 or 1, as each element is negative, zero or positive."),
    each!("floor"("[-2.5 2.5]"), f64::floor, "Rounds down."),
    each!("ceil"("[-2.5 2.5]"), f64::ceil, "Rounds up."),
    each!("fix"("[-2.5 2.5]"), f64::trunc, "Rounds towards zero."),
    Builtin::new("round")
        .forms(&["Y = round(X)", "Y = round(X, n)", "Y = round(X, n, 'significant')"])
        .help("Rounds to the nearest whole number, or to n decimals or significant digits.\nA tie goes away from zero. A negative n rounds to tens, hundreds and so on.")
        .example("round(101.255, 2)")
        .scalar_form(ScalarForm::OfOne(f64::round))
        .takes_nd()
        .run(round),
    pairs!(
        "mod"("-1, 3"),
        "X",
        "Y",
        scalar::modulo,
        "The remainder of X / Y, with the sign of Y.\nmod(X, 0) is X."
    ),
    pairs!(
        "rem"("-1, 3"),
        "X",
        "Y",
        scalar::remainder,
        "The remainder of X / Y, with the sign of X.\nrem(X, 0) is NaN."
    ),
    each!("sqrt"("[4 9]"), f64::sqrt, "The square root.\nA negative number gives NaN and a warning.", complex: |x| x < 0.0),
    pairs!("nthroot"("-27, 3"), "X", "n", scalar::nth_root, "The real nth root, or NaN where there is none."),
    pairs!("hypot"("3, 4"), "X", "Y", f64::hypot, "sqrt(X.^2 + Y.^2), without overflow."),
    each!("exp"("[0 1]"), f64::exp, "e to the power of each element."),
    each!("expm1"("1e-10"), f64::exp_m1, "exp(X) - 1, accurate near zero."),
    each!("pow2"("10"), f64::exp2, "2 to the power of each element."),
    each!("log"("[1 10]"), f64::ln, "The natural logarithm.\nA negative number gives NaN and a warning.", complex: |x| x < 0.0),
    each!("log10"("1000"), f64::log10, "The logarithm to base 10.\nA negative number gives NaN and a warning.", complex: |x| x < 0.0),
    each!("log1p"("1e-10"), f64::ln_1p, "log(1 + X), accurate near zero.", complex: |x| x < -1.0),
    Builtin::new("log2")
        .forms(&["Y = log2(X)", "[F, E] = log2(X)"])
        .help("The logarithm to base 2.\nA negative number gives NaN and a warning. With two outputs, X is F .* 2.^E and 0.5 <= abs(F) < 1.")
        .example("log2(1024)")
        .takes_nd()
        .run(log2),
    each!("nextpow2"("1000"), scalar::next_power_of_two, "The least whole p with 2^p >= abs(X)."),
    test!("isnan", f64::is_nan, "Which elements are NaN."),
    test!("isinf", f64::is_infinite, "Which elements are Inf or -Inf."),
    test!("isfinite", f64::is_finite, "Which elements are neither NaN nor infinite."),
    Builtin::new("xor")
        .forms(&["tf = xor(A, B)"])
        .help("True where one of A and B is true, and the other is not.")
        .example("xor([1 1 0], [1 0 0])")
        .takes_nd()
        .run(xor),
    each!("real"("2"), |x| x, "The real part, which is the number itself."),
    each!("imag"("2"), |_| 0.0, "The imaginary part, which is always 0."),
    each!("conj"("2"), |x| x, "The complex conjugate, which is the number itself."),
];

pub const TRIGONOMETRY: &[Builtin] = &[
    each!("sin"("pi / 2"), f64::sin, "The sine of an angle in radians."),
    each!("cos"("pi"), f64::cos, "The cosine of an angle in radians."),
    each!("tan"("pi / 4"), f64::tan, "The tangent of an angle in radians."),
    each!("asin"("1"), f64::asin, "The inverse sine, in radians.", complex: |x| x.abs() > 1.0),
    each!("acos"("0"), f64::acos, "The inverse cosine, in radians.", complex: |x| x.abs() > 1.0),
    each!("atan"("1"), f64::atan, "The inverse tangent, in radians."),
    pairs!("atan2"("1, -1"), "Y", "X", f64::atan2, "The angle of the point (X, Y), from -pi to pi."),
    each!("sinh"("1"), f64::sinh, "The hyperbolic sine."),
    each!("cosh"("1"), f64::cosh, "The hyperbolic cosine."),
    each!("tanh"("1"), f64::tanh, "The hyperbolic tangent."),
    each!("asinh"("1"), libm::asinh, "The inverse hyperbolic sine."),
    each!("acosh"("2"), libm::acosh, "The inverse hyperbolic cosine.", complex: |x| x < 1.0),
    each!("atanh"("0.5"), libm::atanh, "The inverse hyperbolic tangent.", complex: |x| x.abs() > 1.0),
    each!("sind"("30"), sine_of_degrees, "The sine of an angle in degrees."),
    each!("cosd"("60"), |x| sine_of_degrees(x + 90.0), "The cosine of an angle in degrees."),
    each!(
        "tand"("45"),
        |x| sine_of_degrees(x) / sine_of_degrees(x + 90.0),
        "The tangent of an angle in degrees."
    ),
    each!("atand"("1"), |x| x.atan().to_degrees(), "The inverse tangent, in degrees."),
    each!("deg2rad"("180"), f64::to_radians, "Degrees as radians."),
    each!("rad2deg"("pi"), f64::to_degrees, "Radians as degrees."),
];

pub const SPECIAL: &[Builtin] = &[
    each!("gamma"("[0.5 5]"), special::gamma, "The gamma function: gamma(n + 1) is n factorial."),
    each!("gammaln"("200"), |x| if x < 0.0 { f64::NAN } else { libm::lgamma(x) }, "The logarithm of the gamma function, without overflow.", complex: |x| x < 0.0),
    pairs!("beta"("2, 3"), "A", "B", |a, b| special::log_beta(a, b).exp(), "The beta function."),
    pairs!("betaln"("200, 300"), "A", "B", special::log_beta, "The logarithm of the beta function."),
    each!("erf"("1"), libm::erf, "The error function."),
    each!("erfc"("5"), libm::erfc, "1 - erf(X), accurate for large X."),
    each!("erfinv"("0.5"), special::inverse_erf, "The inverse of erf."),
    each!("erfcinv"("1e-20"), special::inverse_erfc, "The inverse of erfc."),
];

#[inline]
fn apply(input: &Value, function: impl Fn(f64) -> f64) -> Result<Value> {
    map_numbers(checked(input)?, function)
}

#[inline]
fn checked(input: &Value) -> Result<&Value> {
    if input.is_numeric_like()
        || matches!(input, Value::Series(_) | Value::Table(_))
        || input.is_struct_of_numbers()
    {
        return Ok(input);
    }
    Err(input.is_not("X", "numeric or a series"))
}

#[inline]
fn warn_if_complex(
    interp: &mut Interpreter,
    name: &str,
    input: &Value,
    is_complex: impl Fn(f64) -> bool + Copy,
) {
    if let Value::Table(table) = input {
        let first = table.variables().iter().find(|own| has_number(&own.values, is_complex));
        first.into_iter().for_each(|own| warn_if_complex(interp, name, &own.values, is_complex));
    } else if let Value::Struct(fields) = input {
        let first = fields.fields().flat_map(|(_, own)| own.first()).find(|own| has_number(own, is_complex));
        first.into_iter().for_each(|own| warn_if_complex(interp, name, own, is_complex));
    } else if has_number(input, is_complex) {
        let numbers = Columns::new(input, "X", Along::Dim(0))
            .and_then(|all| all.in_row_order())
            .unwrap_or_else(|_| Matrix::empty());
        let first = Value::from(numbers.iter().copied().find(|&x| is_complex(x)).unwrap_or(f64::NAN));
        let message = format!("{name}({}) is complex, so the result is NaN", first.describe());
        interp
            .warnings
            .push(Error::new("fts:maths:complexResult", message).hint("complex numbers are out of scope"));
    }
}

#[inline]
fn test(args: &mut Args, passes: impl Fn(f64) -> bool) -> Result<Outputs> {
    match args.take("X")? {
        Value::Number(x) => one(passes(x)),
        series @ Value::Series(_) => one(map_numbers(&series, |x| f64::from(passes(x)))?),
        Value::Struct(fields) if fields.is_of_numbers() && fields.names().len() > 1 => {
            one(map_fields(&fields, &mut |own| Ok(own.to_numbers("X")?.map(|&x| passes(x)).into()))?)
        }
        other => one(other.to_numbers("X")?.map(|&x| passes(x))),
    }
}

fn round(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let input: Value = args.take("X")?;
    if args.peek().is_none() {
        return one(apply(&input, f64::round)?);
    }
    if args.flag(&["decimals", "significant"]) == Some("significant") {
        let Positive(digits) = args.take("n")?;
        return one(apply(&input, |x| scalar::round_significant(x, digits as i64))?);
    }
    let decimals = args.take("n")?;
    one(apply(&input, |x| scalar::round_to(x, decimals))?)
}

fn log2(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let input: Value = args.take("X")?;
    if args.wanted() > 1 {
        return many([apply(&input, |x| libm::frexp(x).0)?, apply(&input, |x| libm::frexp(x).1.into())?]);
    }
    warn_if_complex(interp, "log2", &input, |x| x < 0.0);
    one(apply(&input, f64::log2)?)
}

fn xor(_: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    match (args.take("A")?, args.take("B")?) {
        (Value::Bool(a), Value::Bool(b)) => one(a != b),
        (a @ Value::Series(_), b) | (a, b @ Value::Series(_)) => {
            one(zip_tests(&a, &b, |x, y| (x.abs() > 0.0) != (y.abs() > 0.0))?)
        }
        (a, b) => one(broadcast(&a.to_logical("A")?, &b.to_logical("B")?, |a, b| a != b)?),
    }
}
