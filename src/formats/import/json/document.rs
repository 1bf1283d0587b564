//! JSON as a flat list of the places of its values, which takes about as much memory as the text.
//!
//! It also reads what JSON forbids and Python writes: `NaN`, `Infinity` and `-Infinity`.

use std::borrow::Cow;

use crate::base::words::quoted;
use crate::base::{Error, Result, bail, interrupt, limits};
use crate::formats::cell::is_digits;
use crate::formats::cell::number::exact_text;
use crate::formats::disk;

/// A value or a key. They are numbered in the order of the text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Node(u32);

impl Node {
    /// The list of the values at the top, of which JSON Lines has many.
    pub const ALL: Self = Self(0);
    pub const ABSENT: Self = Self(u32::MAX);
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Null,
    Truth,
    Number,
    Text,
    List,
    Object,
}

struct Span {
    start: u32,
    /// Where its text ends or, for a list or an object, the first node after all that it holds.
    end: u32,
}

pub struct Document<'a> {
    text: &'a str,
    spans: Vec<Span>,
    pub depth: usize,
}

/// Sequences of JSON start each value with a record separator, and joined files with a byte-order mark.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{1e}' | '\u{feff}' | '\u{1a}' | '\0')
}

impl<'a> Document<'a> {
    /// `name` is what messages call the file.
    pub fn parse(text: &'a str, name: &str) -> Result<Self> {
        if text.len() >= u32::MAX as usize {
            bail!("fts:limit:memory", "{name}: the JSON is over 4 GB, which is the limit");
        }
        let mut parser =
            Parser { document: Self { text, spans: vec![Span { start: 0, end: 0 }], depth: 0 }, at: 0 };
        if !parser.pass_all()? {
            return Err(parser.fault(name));
        }
        let mut document = parser.document;
        document.spans[0].end = document.spans.len() as u32;
        Ok(document)
    }

    /// The one value at the top, or else the list of them.
    pub fn top(&self) -> Node {
        let mut values = self.items(Node::ALL);
        values.next().filter(|_| values.next().is_none()).unwrap_or(Node::ALL)
    }

    pub fn kind(&self, node: Node) -> Kind {
        match self.spans.get(node.0 as usize).map(|span| self.text.as_bytes()[span.start as usize]) {
            _ if node == Node::ALL => Kind::List,
            None | Some(b'n') => Kind::Null,
            Some(b't' | b'f') => Kind::Truth,
            Some(b'"') => Kind::Text,
            Some(b'[') => Kind::List,
            Some(b'{') => Kind::Object,
            Some(_) => Kind::Number,
        }
    }

    pub fn is_nested(&self, node: Node) -> bool {
        matches!(self.kind(node), Kind::List | Kind::Object)
    }

    /// How many nodes it is, with all that it holds.
    pub fn size(&self, node: Node) -> usize {
        if self.is_nested(node) { (self.spans[node.0 as usize].end - node.0) as usize } else { 1 }
    }

    /// A list's items, or an object's keys and values in turn. Any other node has none.
    pub fn items(&self, node: Node) -> impl Iterator<Item = Node> + Clone {
        let (mut next, end) = (node.0 as usize + 1, node.0 as usize + self.size(node));
        std::iter::from_fn(move || {
            let item = (next < end).then_some(Node(next as u32))?;
            next += self.size(item);
            Some(item)
        })
    }

    /// An object's keys, each with its value.
    pub fn members(&self, node: Node) -> impl Iterator<Item = (Node, Node)> + Clone {
        let object = if self.kind(node) == Kind::Object { node } else { Node::ABSENT };
        self.items(object).step_by(2).map(|key| (key, Node(key.0 + 1)))
    }

    pub fn member(&self, node: Node, key: &str) -> Option<Node> {
        self.members(node).find(|&(own, _)| self.cell(own) == key).map(|(_, value)| value)
    }

    /// As it is written. For a list or an object, the rest of the text.
    pub fn source(&self, node: Node) -> &'a str {
        let Some(span) = self.spans.get(node.0 as usize) else { return "null" };
        let end = if self.is_nested(node) { self.text.len() } else { span.end as usize };
        &self.text[span.start as usize..end]
    }

    /// As a cell of a grid. A list or an object is the start of its text, and so no number.
    pub fn cell(&self, node: Node) -> Cow<'a, str> {
        let source = self.source(node);
        match self.kind(node) {
            Kind::Null => "".into(),
            Kind::Text => {
                let inside = &source[1..source.len() - 1];
                let unescaped = inside.contains('\\').then(|| serde_json::from_str::<String>(source).ok());
                unescaped.flatten().map_or(inside.into(), Cow::Owned)
            }
            Kind::Number if is_digits(source.trim_start_matches('-')) => source.into(),
            Kind::Number => exact_text(fast_float2::parse(source).unwrap_or(f64::NAN)).into(),
            Kind::Truth => source.into(),
            Kind::List | Kind::Object => {
                let last = Node(node.0 + self.size(node) as u32 - 1);
                let length = self.spans[last.0 as usize].start - self.spans[node.0 as usize].start;
                let end = length as usize + if self.is_nested(last) { 1 } else { self.source(last).len() };
                format!("{{{}}}", &source[1..source.floor_char_boundary(end.min(60))]).into()
            }
        }
    }

    pub fn is_integer(&self, node: Node) -> bool {
        is_digits(self.cell(node).trim_start_matches('-'))
    }

    /// The line that each node is on. An absent one counts as the one before it.
    pub fn lines_of(&self, nodes: &[Node]) -> Vec<u32> {
        let ends: Vec<u32> = memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|at| at as u32).collect();
        let mut line = 1;
        let line_of = |node: &Node| {
            if let Some(span) = self.spans.get(node.0 as usize) {
                line = 1 + ends.partition_point(|&end| end < span.start) as u32;
            }
            line
        };
        nodes.iter().map(line_of).collect()
    }
}

/// It keeps its own stack, so that any depth is safe.
struct Parser<'a> {
    document: Document<'a>,
    at: usize,
}

impl Parser<'_> {
    /// `false` at the first fault.
    fn pass_all(&mut self) -> Result<bool> {
        let mut open: Vec<(usize, u8)> = Vec::new();
        loop {
            interrupt::check()?;
            if open.is_empty() && self.peek().is_none() {
                return Ok(true);
            }
            let needs_key = open.last().is_some_and(|&(_, close)| close == b'}');
            if needs_key && !(self.peek() == Some(b'"') && self.pass_scalar()? && self.take(b':')) {
                return Ok(false);
            }

            if let Some(first @ (b'[' | b'{')) = self.peek() {
                let close = if first == b'[' { b']' } else { b'}' };
                open.push((self.document.spans.len(), close));
                self.document.depth = self.document.depth.max(open.len());
                self.push(1)?;
                if self.peek() != Some(close) {
                    continue;
                }
            } else if !self.pass_scalar()? {
                return Ok(false);
            }

            while let Some(&(node, close)) = open.last()
                && !self.take(b',')
            {
                if !self.take(close) {
                    return Ok(false);
                }
                self.document.spans[node].end = self.document.spans.len() as u32;
                open.pop();
            }
        }
    }

    fn pass_scalar(&mut self) -> Result<bool> {
        let rest = &self.document.text.as_bytes()[self.at..];
        let length = if rest.first() == Some(&b'"') { string_length(rest) } else { word_length(rest) };
        length.map_or(Ok(false), |length| self.push(length).map(|()| true))
    }

    fn push(&mut self, length: usize) -> Result<()> {
        let spans = &mut self.document.spans;
        if spans.len() == spans.capacity() {
            limits::room_for::<Span>(spans.len(), 2)?;
        }
        spans.push(Span { start: self.at as u32, end: (self.at + length) as u32 });
        self.at += length;
        Ok(())
    }

    fn peek(&mut self) -> Option<u8> {
        let text = self.document.text;
        self.at = text.len() - text[self.at..].trim_start_matches(is_blank).len();
        text.as_bytes().get(self.at).copied()
    }

    fn take(&mut self, mark: u8) -> bool {
        let is_there = self.peek() == Some(mark);
        self.at += usize::from(is_there);
        is_there
    }

    fn fault(&self, name: &str) -> Error {
        let (before, rest) = self.document.text.split_at(self.at);
        let (line, start) = (1 + before.matches('\n').count(), before.rfind('\n').map_or(0, |end| end + 1));
        // A whole document may be on one line.
        let near = self.document.text[start.max(before.floor_char_boundary(self.at.saturating_sub(30)))..]
            .lines()
            .next();
        let place = match near.filter(|_| !rest.is_empty()) {
            Some(text) => format!("in {}", quoted(text.trim())),
            None => "at its end".into(),
        };
        let error = match rest.as_bytes() {
            [b'/', b'/' | b'*', ..] => disk::unsupported("the JSON", "a comment"),
            [b'\'', ..] => disk::unsupported("the JSON", "text in single quotes"),
            _ => Error::new("fts:file:damaged", format!("the JSON is truncated or damaged {place}")),
        };
        error.within(format_args!("{name}:{line}"))
    }
}

/// With both of its quotes.
fn string_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr::memchr3(b'"', b'\\', b'\n', bytes.get(at..)?)?;
        match bytes[at] {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => return None,
        }
    }
}

fn word_length(bytes: &[u8]) -> Option<usize> {
    let length =
        bytes.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte)).count();
    let is_sound = match &bytes[..length] {
        b"null" | b"true" | b"false" | b"NaN" | b"Infinity" | b"-Infinity" => true,
        word @ ([b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..]) => fast_float2::parse::<f64, _>(word).is_ok(),
        _ => false,
    };
    is_sound.then_some(length)
}
