//! A report as one web page. It has no script, and its policy forbids it to load anything.

use super::{Listing, Part, Report, is_loss};
use crate::base::{Result, interrupt};
use crate::chart::{picture, text};

const STYLE: &str = include_str!("style.css");

fn safe(text: &str) -> String {
    text::escaped(&text::clean(text))
}

fn table(listing: &Listing, rows: &[Vec<String>]) -> String {
    let row = |tag: &str, texts: &mut dyn Iterator<Item = &String>| {
        let cell = |(text, &(_, holds_numbers)): (&String, &(String, bool))| {
            let class = match holds_numbers {
                true if is_loss(text, true) => " class=\"l\"",
                true => " class=\"n\"",
                false => "",
            };
            format!("<{tag}{class}>{}</{tag}>", safe(text))
        };
        format!("<tr>{}</tr>\n", texts.zip(&listing.columns).map(cell).collect::<String>())
    };
    let head = row("th", &mut listing.columns.iter().map(|column| &column.0));
    let body: String = rows.iter().map(|texts| row("td", &mut texts.iter())).collect();
    format!("<table>\n<thead>{head}</thead>\n<tbody>\n{body}</tbody>\n</table>")
}

fn paragraphs<'a>(notes: impl IntoIterator<Item = &'a String>) -> String {
    notes.into_iter().map(|note| format!("<p>{}</p>\n", safe(note))).collect()
}

pub fn html(report: &Report) -> Result<String> {
    let title = safe(&report.title);
    let headline =
        |(name, figure): &(&str, String)| format!("<div><dt>{name}</dt><dd>{}</dd></div>\n", safe(figure));
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>\n{}<dl>\n{}</dl>\n",
        paragraphs([&report.subtitle]),
        report.headlines.iter().map(headline).collect::<String>(),
    );

    for section in &report.sections {
        page += &format!("<h2>{}</h2>\n", safe(&section.title));
        for part in &section.parts {
            interrupt::check()?;
            page += &match part {
                Part::Chart(figure) => {
                    format!("<figure>\n{}</figure>\n", picture::inline(figure, page.len())?)
                }
                Part::Listings(all) => {
                    let tables = all.iter().map(|own| format!("<div>{}</div>\n", table(own, &own.rows)));
                    format!("<div class=\"tables\">\n{}</div>\n", tables.collect::<String>())
                }
                Part::Log { listing, total, noun } => {
                    let (rows, remark) = listing.latest(usize::MAX, *total, noun);
                    format!("{}<div class=\"log\">{}</div>\n", paragraphs(&remark), table(listing, rows))
                }
                Part::Notes(notes) => paragraphs(notes),
            };
        }
    }
    Ok(page + "</body>\n</html>\n")
}
