//! Opens a workbook of any kind, and tells one that is not supported from one that is broken.

use std::fmt::Display;
use std::io::Cursor;

use calamine::{OdsError, Reader, Sheets, XlsError, XlsbError, XlsxError};
use zip::ZipArchive;

use crate::base::{Error, Result};
use crate::formats::polled::Polled;
use crate::formats::{archive, disk};

pub type AnySheets<'a> = Sheets<Polled<Cursor<&'a [u8]>>>;

pub fn open(bytes: &[u8]) -> Result<AnySheets<'_>> {
    let source = || Polled(Cursor::new(bytes));
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        let has_stream = |name: &str| {
            let wide: Vec<u8> = name.bytes().flat_map(|byte| [byte, 0]).collect();
            memchr::memmem::find(bytes, &wide).is_some()
        };
        return Reader::new(source()).map(Sheets::Xls).map_err(|error| {
            if has_stream("EncryptedPackage") {
                return needs_password();
            }
            let is_other =
                ["WordDocument", "PowerPoint Document", "__substg1.0_"].into_iter().any(has_stream);
            if is_other { other_document() } else { fault(error) }
        });
    }

    let mut package = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    (0..package.len()).try_for_each(|at| archive::check_supported(&mut package, at))?;
    let has = |part: &str| package.index_for_name(part).is_some();
    if has("mimetype") {
        return Reader::new(source()).map(Sheets::Ods).map_err(fault);
    }
    if ["word/document.xml", "ppt/presentation.xml", "visio/document.xml"].into_iter().any(has) {
        return Err(other_document());
    }
    if has("xl/workbook.bin") {
        return Reader::new(source()).map(Sheets::Xlsb).map_err(fault);
    }
    match calamine::Xlsx::new(source()) {
        Ok(workbook) => Ok(Sheets::Xlsx(workbook)),
        Err(error) => Reader::new(source()).map(Sheets::Xlsb).map_err(|_| fault(error)),
    }
}

pub fn damaged(cause: impl Display) -> Error {
    Error::new("fts:file:damaged", format!("the workbook is truncated or damaged ({cause})"))
}

fn needs_password() -> Error {
    disk::unsupported("the workbook", "a password").hint("save it without one")
}

fn other_document() -> Error {
    Error::new("fts:file:notTable", "this is a text document, slides or the like, not a workbook")
}

pub fn fault(error: impl Into<calamine::Error>) -> Error {
    use calamine::Error::{Ods, Xls, Xlsb, Xlsx};
    match error.into() {
        Xls(XlsError::Password)
        | Xlsx(XlsxError::Password)
        | Xlsb(XlsbError::Password)
        | Ods(OdsError::Password) => needs_password(),
        Ods(OdsError::InvalidMime(_)) => other_document(),
        Xlsx(XlsxError::NotAWorksheet(kind)) => {
            Error::new("fts:file:notTable", format!("the sheet is a {kind}, which has no cells"))
        }
        Xls(XlsError::CellLimitExceeded { max, .. }) | Ods(OdsError::CellLimitExceeded { max, .. }) => {
            Error::new("fts:limit:memory", format!("a sheet spans over {max} cells, which is the limit"))
        }
        Xls(XlsError::Cfb(cause)) if cause.to_string().starts_with("Codepage") => {
            disk::unsupported("the workbook", format_args!("a rare encoding ({cause})"))
                .hint("save it as xlsx")
        }
        other => damaged(other),
    }
}
