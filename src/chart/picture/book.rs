//! Several drawings as the pages of one PDF.

use std::collections::HashMap;

use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, TextStr};
use resvg::usvg::Tree;

use super::failed;
use crate::base::Result;

/// In points.
const A4: (f32, f32) = (595.28, 841.89);
const DRAWING: Name = Name(b"Drawing");

/// Each drawing fills a page of A4.
pub fn write(drawings: impl Iterator<Item = Result<Tree>>, title: &str) -> Result<Vec<u8>> {
    let (mut pdf, mut next, mut pages) = (Pdf::new(), Ref::new(1), Vec::new());
    let [catalog, tree, about] = [(); 3].map(|()| next.bump());
    for drawing in drawings {
        let (objects, root) = svg2pdf::to_chunk(&drawing?, Default::default()).map_err(failed)?;
        let mut numbers = HashMap::new();
        pdf.extend(&objects.renumber(|old| *numbers.entry(old).or_insert_with(|| next.bump())));

        let (own, contents) = (next.bump(), next.bump());
        let mut page = pdf.page(own);
        page.media_box(Rect::new(0.0, 0.0, A4.0, A4.1)).parent(tree).contents(contents);
        page.resources().x_objects().pair(DRAWING, numbers[&root]);
        page.finish();
        let mut content = Content::new();
        content.transform([A4.0, 0.0, 0.0, A4.1, 0.0, 0.0]).x_object(DRAWING);
        pdf.stream(contents, &content.finish());
        pages.push(own);
    }

    pdf.catalog(catalog).pages(tree);
    pdf.pages(tree).count(pages.len() as i32).kids(pages);
    pdf.document_info(about).title(TextStr(title));
    Ok(pdf.finish())
}
