//! Applying a function to each element, cell or field.

use std::rc::Rc;

use crate::base::{Error, LoopGuard, Result, bail};
use crate::eval::{Args, Builtin, Interpreter, Opt, Options, Outputs, many, one};
use crate::value::{Array, Numbers, Struct, Value, concat, ops};

const OPTIONS: &[Opt] = &[
    Opt::new("UniformOutput", "whether each result is a scalar, and they are joined into an array")
        .default_truth(true),
    Opt::new(
        "ErrorHandler",
        "a function that is called instead where f fails, with the fault and then f's arguments",
    ),
];

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("cellfun")
        .forms(&["[A, ...] = cellfun(f, C, ...)", "C = cellfun(f, C, ..., 'UniformOutput', false)"])
        .help("Calls a function on the contents of each cell.")
        .example("cellfun(@numel, {'IBM', 'AAPL'})")
        .options(OPTIONS)
        .takes_nd()
        .run(cellfun),
    Builtin::new("arrayfun")
        .forms(&["[B, ...] = arrayfun(f, A, ...)", "C = arrayfun(f, A, ..., 'UniformOutput', false)"])
        .help("Calls a function on each element of an array of any class.")
        .example("arrayfun(@(n) sum(1:n), 1:4)")
        .options(OPTIONS)
        .takes_nd()
        .run(|interp, args| {
            let (function, first): (Value, Value) = (args.take("f")?, args.take("A")?);
            let options = args.options()?;
            let elements = |array: &Value| Array::try_generate(array.shape(), |at| array.element(at));
            let inputs = [first].iter().chain(&args.rest()).map(elements).collect::<Result<Vec<_>>>()?;
            apply(interp, &function, &inputs, &options, args.wanted())
        }),
    Builtin::new("structfun")
        .forms(&["v = structfun(f, S)", "T = structfun(f, S, 'UniformOutput', false)"])
        .help("Calls a function on each field of a struct, giving a column or a struct.")
        .example("load ibm; structfun(@round, mean(ibm))")
        .options(OPTIONS)
        .run(structfun),
    Builtin::new("bsxfun")
        .forms(&["C = bsxfun(f, A, B)"])
        .help("Calls an element-wise function on two arrays, expanded to one size.")
        .example("bsxfun(@minus, magic(3), [1 2 3])")
        .takes_nd()
        .run(|interp, args| {
            let function = args.take("f")?;
            // A series pairs with the other side by its own rules.
            if matches!(args.remaining(), [Value::Series(_), _] | [_, Value::Series(_)]) {
                return one(interp.call(&function, args.rest(), 1)?.swap_remove(0));
            }
            let (Numbers(a), Numbers(b)) = (args.take("A")?, args.take("B")?);
            let (a, b) = (ops::broadcast(&a, &b, |x, _| x)?, ops::broadcast(&a, &b, |_, y| y)?);
            one(interp.call(&function, vec![a.into(), b.into()], 1)?.swap_remove(0))
        }),
];

fn cellfun(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let (function, cells): (Value, Array<Value>) = (args.take("f")?, args.take("C")?);
    // The names that MATLAB keeps from before it had function handles.
    match function.as_string().as_deref() {
        Some("prodofsize") => return one(cells.map(|item| item.numel() as f64)),
        Some("isclass") => {
            return args
                .take::<String>("class")
                .and_then(|class| one(cells.map(|item| item.class() == class)));
        }
        Some("size") if let Some(dim) = args.take_if::<usize>() => {
            return one(cells.map(|item| item.shape().along(dim.wrapping_sub(1)) as f64));
        }
        _ => {}
    }
    let options = args.options()?;
    let mut inputs = vec![cells];
    while args.peek().is_some_and(|next| !next.is_text()) {
        inputs.push(args.take("C")?);
    }
    args.finish()?;
    apply(interp, &function, &inputs, &options, args.wanted())
}

fn structfun(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let (function, given): (Value, Rc<Struct>) = (args.take("f")?, args.take("S")?);
    let options = args.options()?;
    args.finish()?;
    if given.numel() != 1 {
        return Err(Value::Struct(given).is_not("S", "one struct"));
    }
    let values = Array::column(given.fields().map(|(_, values)| values[0].clone()).collect::<Vec<_>>());
    many(apply(interp, &function, &[values], &options, args.wanted())?.into_iter().map(
        |result| match result {
            Value::Cell(results) => Struct::scalar(given.names().zip(results.iter().cloned())).into(),
            uniform => uniform,
        },
    ))
}

fn apply(
    interp: &mut Interpreter,
    function: &Value,
    inputs: &[Array<Value>],
    options: &Options,
    wanted: usize,
) -> Result<Outputs> {
    let function = Value::Function(interp.handle_for(function)?);
    let (is_uniform, handler): (bool, _) =
        (options.value("UniformOutput")?, options.get::<Value>("ErrorHandler")?);
    let shape = inputs[0].shape();
    if let Some(odd) = inputs.iter().map(Array::shape).find(|own| *own != shape) {
        bail!("MATLAB:cellfun:InputSizeMismatch", "the inputs need one size, but are {shape} and {odd}");
    }
    let mut results: Vec<Vec<Value>> = vec![Vec::new(); wanted.max(1)];
    let mut guard = LoopGuard::new();
    for at in 0..shape.numel() {
        guard.before_round()?;
        let arguments = || inputs.iter().map(|input| input[at].clone());
        let outputs = match (interp.call(&function, arguments().collect::<Outputs>(), wanted), &handler) {
            (Err(error), Some(handler)) if error.stop_reason().is_none() => {
                let fault = [
                    ("message", error.message().into()),
                    ("identifier", error.id().into()),
                    ("index", (at + 1).into()),
                ];
                interp.call(
                    handler,
                    [Struct::scalar(fault).into()].into_iter().chain(arguments()).collect::<Outputs>(),
                    wanted,
                )?
            }
            (called, _) => called?,
        };
        for (list, output) in results.iter_mut().zip(outputs) {
            if is_uniform {
                check_uniform(&output, list.first(), at)?;
            }
            list.push(output);
        }
    }
    // Called as a statement, the function need not give anything.
    results.retain(|list| list.len() == shape.numel());
    let joined = |list: Vec<Value>| match is_uniform {
        true => concat::horizontal(&list)?.reshaped(shape.clone()),
        false => Ok(Array::shaped(shape.clone(), list).into()),
    };
    results.into_iter().map(joined).collect()
}

/// Strings and times join only their own class, since a number among them would turn into one.
fn check_uniform(output: &Value, first: Option<&Value>, at: usize) -> Result<()> {
    let own_class =
        |value: &Value| matches!(value, Value::Strings(_) | Value::Coded(_)).then(|| value.class());
    let needed = match first {
        _ if output.numel() != 1
            || !(output.is_numeric_like() || own_class(output).is_some() || output.is_a("struct")) =>
        {
            "a scalar"
        }
        Some(first) if own_class(first) != own_class(output) => "the class of the first",
        _ => return Ok(()),
    };
    let message =
        format!("the result for element {} is {}, where {needed} is needed", at + 1, output.describe());
    Err(Error::new("MATLAB:cellfun:NotAScalarOutput", message)
        .hint("add 'UniformOutput', false to get a cell array"))
}
