//! The text of a data file, made ready to be split into lines.

use std::borrow::Cow;

use super::archive::{Kind, unpack};
use super::encoding;
use crate::base::{Error, Result, Warnings, bail};

/// The text of a file that must be text, perhaps compressed, with lines that end in `\n`.
pub fn text_of(bytes: &[u8], name: &str, warnings: &mut Warnings) -> Result<String> {
    let (bytes, Kind::Text) = unpack(bytes, name, warnings)? else {
        bail!("fts:file:notText", "'{name}' is not a text file; read it with readfts");
    };
    let text = encoding::decode_as(&bytes, encoding::detect(&bytes));
    check_text(&text, name)?;
    Ok(with_plain_line_ends(&text).into_owned())
}

/// Also drops the end-of-file mark of DOS.
pub fn with_plain_line_ends(text: &str) -> Cow<'_, str> {
    let text = text.trim_end_matches(['\u{1a}', '\0']);
    if !text.contains('\r') {
        return text.into();
    }
    // Text that was converted twice has `\r\r\n`.
    let mut plain = String::with_capacity(text.len());
    for line in text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r')) {
        plain.extend([line, "\n"]);
    }
    plain.pop();
    plain.into()
}

/// Refuses what a failed download leaves.
pub fn check_text(text: &str, name: &str) -> Result<()> {
    let start = text.trim_start();
    let head = start[..start.floor_char_boundary(2000)].to_lowercase();
    if start.is_empty() {
        bail!("fts:file:empty", "{name}:1: the file is empty");
    }
    let tags =
        ["<!doctype", "<html", "<head", "<body", "<?xml", "<table", "<script", "<div", "<h1", "<title"];
    if head.starts_with('<') && tags.iter().any(|tag| head.contains(tag)) {
        let line = 1 + text[..text.len() - start.len()].matches('\n').count();
        let title = head.split_once("<title>").and_then(|(_, rest)| rest.split_once('<'));
        let title = title.map(|(title, _)| format!(" (\"{}\")", title.trim())).unwrap_or_default();
        let message = format!("{name}:{line}: this is an HTML or XML page{title}, not a table");
        return Err(Error::new("fts:file:webPage", message)
            .hint("a download that fails often saves the site's error page"));
    }
    if head.trim_end_matches('\0').matches('\0').count() > 2 || head.starts_with('\0') {
        bail!("fts:file:notTable", "{name}:1: this is binary data, not text, a workbook or Parquet");
    }
    Ok(())
}
