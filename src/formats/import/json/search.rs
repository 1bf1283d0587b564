//! The tables that one node of a document is, or holds.

use super::dating::Dating;
use super::document::{Document, Kind, Node};
use super::siblings::{Found, Siblings};
use super::table::{Column, Evidence, Role, Shape, Table};
use super::{columns, cubes};
use crate::base::{Result, interrupt, limits};
use crate::calendar::TwoDigitYears;
use crate::formats::cell::aliases::{self, Meaning};
use crate::formats::cell::number;
use crate::formats::import::Options;

/// How the keys end that name an item of a list, best first.
const LABELS: [&str; 10] =
    ["symbol", "ticker", "name", "label", "key", "code", "id", "title", "target", "metric"];

/// What the keys hold that only tell the pages of one answer apart.
const PAGING: [&str; 8] = ["page", "next", "prev", "cursor", "token", "request", "url", "link"];

#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub document: &'a Document<'a>,
    pub dating: Dating<'a>,
    /// Whether like tables beside each other become one.
    pub joins_siblings: bool,
    /// Whether any object of objects may be a table, whatever its keys.
    pub takes_any_keys: bool,
}

impl<'a> Search<'a> {
    pub fn new(document: &'a Document<'a>, options: &'a Options) -> Self {
        let dating = Dating { document, options, years: TwoDigitYears::until_next_year() };
        Self { document, dating, joins_siblings: true, takes_any_keys: false }
    }

    /// With the parts that have no dates, which may belong to some further up.
    pub fn tables(self, node: Node, depth: usize) -> Result<Vec<Table>> {
        interrupt::check()?;
        match self.document.kind(node) {
            _ if depth > limits::NESTING || self.document.size(node) == 1 => Ok(Vec::new()),
            Kind::List => self.of_list(node, depth),
            _ => self.of_object(node, depth),
        }
    }

    /// One record alone is a table if it has a price. An error message has a time and a number too.
    pub fn lone_quote(self, node: Node) -> Result<Option<Table>> {
        let table = self.of_rows(node, Shape::Records, None, vec![node])?;
        let has_price =
            table.values().any(|own| aliases::is_price(own.name()) && own.has_numbers(self.document));
        let is_all = table.columns.iter().all(|own| !self.document.is_nested(own.cells[0]));
        Ok((has_price && is_all && matches!(table.date, Some((_, Evidence::Firm)))).then_some(table))
    }

    fn of_list(self, list: Node, depth: usize) -> Result<Vec<Table>> {
        let document = self.document;
        if document.items(list).all(|item| !document.is_nested(item)) {
            limits::room_for::<Node>(document.size(list), 1)?;
            return Ok(vec![Table::new(
                list,
                Shape::Lists,
                vec![Column::new(Vec::new(), document.items(list).collect())],
            )]);
        }
        let items: Vec<Node> =
            document.items(list).filter(|&item| document.kind(item) != Kind::Null).collect();
        let are_all = |kind| items.iter().all(|&item| document.kind(item) == kind);
        let own = if are_all(Kind::Object) {
            Some(self.of_records(list, &items)?)
        } else if are_all(Kind::List) {
            self.of_matrix(list, &items)?
        } else {
            None
        };
        if own.as_ref().is_some_and(|own| !self.may_hold_more(own)) {
            return Ok(own.into_iter().collect());
        }
        let labels = own.as_ref().and_then(|own| self.labels(own, items.len())).unwrap_or_default();
        let labelled = items
            .iter()
            .enumerate()
            .map(|(at, &item)| (labels.get(at).copied().unwrap_or(Node::ABSENT), item));
        self.with_inner(own, labelled, !labels.is_empty(), depth)
    }

    fn of_object(self, object: Node, depth: usize) -> Result<Vec<Table>> {
        let document = self.document;
        let cubes = cubes::tables(object, self.dating)?;
        if !cubes.is_empty() {
            return Ok(cubes);
        }

        let members = document.members(object);
        let has_row_keys = self.dating.has_row_keys(object);
        let is_of_records = self.takes_any_keys
            && members.clone().count() > 1
            && members.clone().all(|(_, value)| document.kind(value) == Kind::Object);
        if !has_row_keys && !is_of_records {
            return self.with_inner(None, members, true, depth);
        }

        // A key with no digit among dates is a note, such as the unit.
        let is_row = |&(key, _): &(Node, Node)| {
            !has_row_keys || document.cell(key).contains(|c: char| c.is_ascii_digit())
        };
        let (keys, values) = members.clone().filter(is_row).unzip();
        let own = self.of_rows(
            object,
            Shape::Keyed,
            Some(Column { role: Role::Key, ..Column::new(Vec::new(), keys) }),
            values,
        )?;
        if has_row_keys && !self.may_hold_more(&own) {
            return Ok(vec![own]);
        }
        let is_sound = has_row_keys || own.dates().is_some_and(|dates| dates.path.len() == 1);
        // Years and pages hold the parts of one table, where codes hold one each.
        let are_codes = own.columns[0].cells.iter().any(|&key| {
            number::parse_plain(&document.cell(key))
                .is_some_and(|x| x > 2200.0 || document.cell(key).starts_with("00"))
        });
        let are_names =
            !has_row_keys || (are_codes && own.date.is_none_or(|(_, evidence)| evidence == Evidence::Weak));
        self.with_inner(is_sound.then_some(own), members, are_names, depth)
    }

    /// A table, and those inside its rows. `are_names` says that the labels surely name different things.
    fn with_inner(
        self,
        own: Option<Table>,
        labelled: impl Iterator<Item = (Node, Node)>,
        are_names: bool,
        depth: usize,
    ) -> Result<Vec<Table>> {
        let mut found = Vec::new();
        for (label, value) in labelled.filter(|&(_, value)| self.document.is_nested(value)) {
            // The label of a list's only item would keep its tables from meeting their like further up.
            let is_idle = |table: &Table| {
                own.as_ref().is_some_and(|own| own.rows == 1 && own.shape != Shape::Keyed)
                    && table.date.is_some()
            };
            let with_label =
                |table| Found { label: if is_idle(&table) { Node::ABSENT } else { label }, table };
            found.extend(self.tables(value, depth + 1)?.into_iter().map(with_label));
            if found.len() == found.capacity() {
                limits::room_for::<[Found; 4]>(found.len(), 1)?;
            }
        }
        let siblings = Siblings { dating: self.dating, are_names, joins: self.joins_siblings };
        let mut tables = siblings.put_together(found)?;
        let Some(own) = own else { return Ok(tables) };

        let is_series = |table: &Table| table.date.is_some() && table.has_numbers(self.document);
        let has_inner_series = tables.iter().any(is_series);
        if !has_inner_series {
            let unrolled = self.unrolled(&own)?;
            // The parts that have no dates are then in it.
            if !unrolled.is_empty() {
                tables = unrolled;
            }
        }
        if !(has_inner_series && own.is_slight(self.document)) {
            tables.push(own);
        }
        Ok(tables)
    }

    fn of_records(self, list: Node, items: &[Node]) -> Result<Table> {
        // Each item may be an object whose one key is its date.
        let document = self.document;
        let only_member =
            |&item: &Node| document.members(item).next().filter(|_| document.members(item).nth(1).is_none());
        if items.len() > 1
            && self.dating.holds_dates(items[0], "")
            && let Some((keys, values)) = items.iter().map(only_member).collect::<Option<(Vec<_>, Vec<_>)>>()
        {
            return self.of_rows(
                list,
                Shape::Keyed,
                Some(Column { role: Role::Key, ..Column::new(Vec::new(), keys) }),
                values,
            );
        }
        self.of_rows(list, Shape::Records, None, items.to_vec())
    }

    /// A table with a row for each of `values`.
    fn of_rows(self, start: Node, shape: Shape, keys: Option<Column>, values: Vec<Node>) -> Result<Table> {
        let document = self.document;
        let fields = columns::of_fields(Column::new(Vec::new(), values), self.dating)?;
        let mut table = self.dating.dated(Table::new(start, shape, keys.into_iter().chain(fields).collect()));
        if table.date.is_none()
            && table.rows > 2
            && table.columns.iter().all(|own| columns::common_length(own, document) == Some(1))
        {
            // R writes every value as a list of one.
            table.columns = columns::with_lists_spread(table.columns, document, |_| true)?;
            return Ok(self.dating.dated(table));
        }
        if table.date.is_some() && !self.may_hold_more(&table) {
            // Beside other numbers, whole ones in a list are more likely codes that happen to be as many in each row.
            let has_numbers = table.has_numbers(document);
            let has_fractions = |column: &Column| {
                let mut items = column.sample(document).into_iter().flat_map(|list| document.items(list));
                items.any(|item| number::is_number(&document.cell(item)) && !document.is_integer(item))
            };
            table.columns = columns::with_lists_spread(table.columns, document, |own| {
                !has_numbers || has_fractions(own)
            })?;
            return Ok(self.dating.dated(table));
        }
        Ok(table)
    }

    fn of_matrix(self, list: Node, rows: &[Node]) -> Result<Option<Table>> {
        let document = self.document;
        let is_word = |cell: Node| {
            let text = document.cell(cell);
            document.kind(cell) == Kind::Text && !number::is_number(&text) && !self.dating.is_text_date(&text)
        };
        if rows.iter().flat_map(|&row| document.items(row)).all(|item| document.is_nested(item)) {
            return Ok(None);
        }
        let mut columns = Vec::new();
        for column in columns::of_items(rows, document)? {
            columns.extend(columns::of_fields(column, self.dating)?);
        }
        if columns.is_empty() {
            return Ok(None);
        }
        let mut table = self.dating.dated(Table::new(list, Shape::Rows, columns));

        let is_headed = rows.len() > 1 && table.columns.iter().all(|column| is_word(column.cells[0]));
        if is_headed && table.has_numbers(document) {
            for column in &mut table.columns {
                column.path = vec![document.cell(column.cells.remove(0)).into_owned()];
            }
            table.rows -= 1;
            table = self.dating.dated(table);
        } else if table.date.is_none() && table.columns.len() > 1 && self.dating.holds_dates(rows[0], "") {
            table = self.dating.dated(table.transposed());
        }
        Ok(Some(table))
    }

    /// Whether any of its cells is, or may hold, a table.
    fn may_hold_more(self, table: &Table) -> bool {
        let document = self.document;
        let is_dated = table.date.is_some() && !table.is_slight(document);
        table.columns.iter().any(|column| {
            column.sample(document).into_iter().filter(|&cell| document.is_nested(cell)).any(|cell| {
                table.date.is_none()
                    || (!is_dated && document.kind(cell) == Kind::Object)
                    || document.items(cell).any(|item| document.is_nested(item))
                    || self.dating.holds_dates(cell, column.name())
            })
        })
    }

    /// For each column that holds lists of records with no dates: those records, each with its row's date.
    fn unrolled(self, table: &Table) -> Result<Vec<Table>> {
        let (document, mut tables) = (self.document, Vec::new());
        let Some(dates) = table.dates() else { return Ok(tables) };
        for column in table.values() {
            let lists =
                dates.cells.iter().zip(&column.cells).filter(|&(_, &cell)| document.kind(cell) == Kind::List);
            let (own_dates, items): (Vec<Node>, Vec<Node>) =
                lists.flat_map(|(&date, &list)| document.items(list).map(move |item| (date, item))).unzip();
            if !items.is_empty() && items.iter().all(|&item| document.kind(item) == Kind::Object) {
                let dates = Column { path: dates.path.clone(), cells: own_dates, role: dates.role };
                let unrolled = self.of_rows(items[0], Shape::Records, Some(dates), items.clone())?;
                tables.push(Table { place: column.path.clone(), ..unrolled });
            }
        }
        Ok(tables)
    }

    /// What names each of a list's items, if anything does.
    fn labels(self, table: &Table, count: usize) -> Option<Vec<Node>> {
        let document = self.document;
        let rank = |column: &Column| {
            let key = aliases::key(column.name());
            let is_symbol = aliases::meaning(column.name()) == Some(Meaning::Symbol);
            let rank = if is_symbol { Some(0) } else { LABELS.iter().position(|label| key.ends_with(label)) };
            let is_label = |&cell: &Node| match document.kind(cell) {
                Kind::Text => !self.dating.is_text_date(&document.cell(cell)),
                Kind::Number => rank.is_some(),
                kind => kind == Kind::Null,
            };
            let varies =
                || column.cells.iter().any(|&cell| document.cell(cell) != document.cell(column.cells[0]));
            let is_telling = !PAGING.iter().any(|word| key.contains(word))
                && column.cells.iter().all(is_label)
                && if count == 1 { rank.is_some() } else { varies() };
            is_telling.then_some((
                document.kind(column.cells[0]) == Kind::Number && !is_symbol,
                rank.unwrap_or(LABELS.len()),
            ))
        };
        let ranked =
            table.values().filter(|_| table.rows == count).filter_map(|column| Some((rank(column)?, column)));
        let (_, column) = ranked.min_by_key(|&(rank, _)| rank)?;
        Some(
            column
                .cells
                .iter()
                .map(|&cell| if document.kind(cell) == Kind::Null { Node::ABSENT } else { cell })
                .collect(),
        )
    }
}
