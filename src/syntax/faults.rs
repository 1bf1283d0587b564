//! Words the faults that the grammar marks.

use super::{Pair, Rule, span_of, syntax_error};
use crate::base::{Error, Span, words};

/// What unfinished code still lacks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Awaited {
    End,
    Bracket,
    CommentEnd,
    NextLine,
}

pub struct Fault {
    pub error: Error,
    pub span: Span,
    /// Set where further lines could still make the code right.
    pub awaited: Option<Awaited>,
}

/// The first fault in the text.
pub fn first(program: &Pair) -> Option<Fault> {
    let text = program.get_input();
    // A fault takes the rest of the text, so whatever holds it ends where the text does.
    let mut holder = None;
    for pair in program.clone().into_inner().flatten().filter(|pair| pair.as_span().end() == text.len()) {
        use Rule::*;
        match pair.as_rule() {
            if_block | for_loop | while_loop | switch | try_block | group | parens | braces
            | dynamic_field | parameters | matrix | cell | arguments_block => holder = Some(pair),
            stray
            | no_end
            | no_paren
            | no_brace
            | no_row_end
            | no_operand
            | no_name
            | no_for_header
            | no_signature
            | no_size
            | no_declared_end
            | assigned_in_condition
            | open_comment
            | open_text
            | imaginary => {
                return Some(describe(&pair, holder.as_ref().unwrap_or(&pair)));
            }
            _ => {}
        }
    }
    None
}

fn describe(fault: &Pair, holder: &Pair) -> Fault {
    let (rest, opener) = (fault.as_str(), token(holder.as_str()));
    let before = &fault.get_input()[..fault.as_span().start()];
    let found = match token(rest) {
        "" | "\n" | "%" => "the end of the line".to_owned(),
        token => format!("'{token}'"),
    };
    let expected = |what: &str| syntax_error(format!("expected {what}, found {found}"));
    let unclosed = |closer: &str, awaited| Fault {
        error: syntax_error(format!("this '{opener}' is never closed: expected '{closer}'")),
        span: token_span(holder),
        awaited: Some(awaited),
    };
    let row_end = if opener == "[" { "]" } else { "}" };
    let (mut span, mut awaited) = (token_span(fault), None);
    let error = match fault.as_rule() {
        _ if rest.starts_with("...") => {
            awaited = Some(Awaited::NextLine);
            syntax_error("expected another line after '...'")
        }
        Rule::no_end if rest.is_empty() => return unclosed("end", Awaited::End),
        Rule::no_row_end if rest.is_empty() => return unclosed(row_end, Awaited::Bracket),
        Rule::no_row_end if fault.line_col().0 > holder.line_col().0 => {
            expected(&format!("a value or '{row_end}'"))
                .hint(format!("a '{opener}' on an earlier line is still open"))
        }
        Rule::no_row_end => expected(&format!("',', ';' or '{row_end}'")),
        Rule::open_comment => {
            let start = before.rfind("%{").unwrap_or(0) as u32;
            (span, awaited) = (Span { start, end: start + 2 }, Some(Awaited::CommentEnd));
            syntax_error("a block comment is never closed: expected '%}' on a line of its own")
        }
        Rule::no_end if opener == "switch" && token(rest) != "function" => {
            expected("'case', 'otherwise' or 'end'")
        }
        Rule::no_end if opener == "arguments" => expected("an argument, or the 'end' of the 'arguments'"),
        Rule::no_end => expected(&format!("a statement, or the 'end' of the '{opener}'")),
        Rule::no_paren if rest.starts_with('\n') => {
            expected("')'").hint("end a line with ... to go on in the next")
        }
        Rule::no_paren if matches!(holder.as_rule(), Rule::parens | Rule::parameters) => {
            expected("',' or ')'")
        }
        Rule::no_paren => expected("')'"),
        Rule::no_brace => expected("',' or '}'"),
        Rule::no_operand => expected("a value"),
        Rule::no_name => expected("a name"),
        Rule::no_for_header => expected("a loop variable and its values, as in 'for k = 1:10'"),
        Rule::no_signature => expected("a name and arguments, as in 'function y = f(x)'"),
        Rule::no_size => syntax_error("expected two or more whole numbers or colons, as in (1, :)"),
        Rule::no_declared_end => expected("the end of the argument's line")
            .hint("the parts come in this order: name (size) class {validators} = default"),
        Rule::assigned_in_condition => {
            span = Span { start: span.start - 1, end: span.start };
            syntax_error("expected a condition, found an assignment").hint("compare with ==")
        }
        Rule::open_text => syntax_error(format!(
            "this text is never closed: expected {} before the end of the line",
            token(rest)
        )),
        Rule::imaginary => Error::new("fts:unsupported:complex", "complex numbers are not supported"),
        _ => stray(rest, before, expected),
    };
    let error = match hint(rest, before) {
        Some(hint) => error.hint(hint),
        None => error,
    };
    Fault { error, span, awaited }
}

fn stray(rest: &str, before: &str, expected: impl Fn(&str) -> Error) -> Error {
    match token(rest) {
        "classdef" => {
            Error::new("fts:unsupported:classdef", "classdef is not supported: use structs and functions")
        }
        "end" if before.lines().any(|line| line.trim() == "arguments") => {
            syntax_error("this 'end' has no block to close")
                .hint("an arguments block must come before the first statement of its function")
        }
        "end" => syntax_error("this 'end' has no block to close"),
        word @ ("else" | "elseif") => syntax_error(format!("this '{word}' has no 'if'")),
        word @ ("case" | "otherwise") => syntax_error(format!("this '{word}' has no 'switch'")),
        "catch" => syntax_error("this 'catch' has no 'try'"),
        closer @ (")" | "]" | "}") => syntax_error(format!("this '{closer}' has nothing to close")),
        _ if starts_line(before) => expected("a statement"),
        _ => expected("an operator, or the end of the statement"),
    }
}

/// Advice for habits from other languages, and for text pasted from a document.
fn hint(rest: &str, before: &str) -> Option<&'static str> {
    let operator = before.trim_end().chars().next_back().unwrap_or(' ');
    Some(match token(rest) {
        "‘" | "’" | "“" | "”" | "′" => {
            "this is a typographic quote, as pasted from a document: type a plain ' instead"
        }
        "−" | "–" | "—" => {
            "this is a typographic dash, as pasted from a document: type a plain - instead"
        }
        "!" if starts_line(before) => "fts does not run shell commands",
        "!" => "'not' is ~, and 'not equal' is ~=",
        "#" => "a comment starts with %",
        "/" if operator == '/' => "a comment starts with %",
        "*" if operator == '*' => "a power is written ^ or .^",
        "=" if "+-*/^".contains(operator) => "write the assignment in full, as in x = x + 1",
        "[" if before.ends_with(".iloc") => {
            "ts(1:5) takes rows by position, counted from 1, and ts(end) the last"
        }
        "[" if before.ends_with(".loc") => "ts('2008-09') takes rows by date, and ts('2008::2010') a range",
        "[" if operator.is_alphanumeric() && rest[1..].starts_with(['\'', '"']) => {
            "ts.Close takes a column, and ts('2008') rows by date"
        }
        "[" if operator.is_alphanumeric() => "index with round brackets, as in x(1)",
        _ if before.trim_end().ends_with("++") => "write the assignment in full, as in x = x + 1",
        _ => return None,
    })
}

fn starts_line(before: &str) -> bool {
    before.rsplit('\n').next().is_none_or(|line| line.trim().is_empty())
}

/// The word, number or single character that `text` starts with.
fn token(text: &str) -> &str {
    let word = text.find(|c| !words::is_word_char(c)).unwrap_or(text.len());
    &text[..if word > 0 { word } else { text.chars().next().map_or(0, char::len_utf8) }]
}

fn token_span(pair: &Pair) -> Span {
    let start = span_of(pair).start;
    Span { start, end: start + token(pair.as_str()).trim_end().len() as u32 }
}
