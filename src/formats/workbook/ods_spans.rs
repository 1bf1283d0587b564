//! The merged cells of an ods file, which its decoder does not tell.

use roxmltree::{Document, Node};

use super::block::Block;
use super::opening::damaged;
use super::package::Package;
use crate::base::{Result, interrupt, limits};

pub fn merged_blocks(bytes: &[u8], sheet: usize) -> Result<Vec<Block>> {
    let text = Package::open(bytes).and_then(|mut package| package.text("content.xml")).unwrap_or_default();
    if !text.contains("-spanned") {
        return Ok(Vec::new());
    }
    limits::room_for_bytes(text.len().saturating_mul(10), "a sheet so large")?;
    let document = Document::parse(&text).map_err(damaged)?;
    let is_sheet = |node: &Node| {
        node.has_tag_name("table") && node.parent().is_some_and(|own| own.has_tag_name("spreadsheet"))
    };
    let rows =
        document.descendants().filter(is_sheet).nth(sheet).into_iter().flat_map(|sheet| sheet.descendants());

    let (mut blocks, mut top) = (Vec::new(), 0_usize);
    for row in rows.filter(|node| node.has_tag_name("table-row")) {
        interrupt::check()?;
        let mut left = 0_usize;
        for cell in row.children().filter(Node::is_element) {
            let (height, width) = (count(cell, "number-rows-spanned"), count(cell, "number-columns-spanned"));
            if (height, width) != (1, 1) {
                blocks.push(Block {
                    rows: top..=top.saturating_add(height - 1),
                    columns: left..=left.saturating_add(width - 1),
                });
            }
            left = left.saturating_add(count(cell, "number-columns-repeated"));
        }
        top = top.saturating_add(count(row, "number-rows-repeated"));
    }
    Ok(blocks)
}

fn count(node: Node, attribute: &str) -> usize {
    let found = node.attributes().find(|own| own.name() == attribute);
    found.and_then(|own| own.value().parse().ok()).unwrap_or(1).max(1)
}
