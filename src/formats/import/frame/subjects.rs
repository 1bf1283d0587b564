//! What a column's name or labels say of its part in a table of trades or in a panel.

use crate::formats::cell::aliases::{self, Meaning};
use crate::formats::import::headings::has_word;

pub const SIZES: &str = "size sz qty quantit* quantidade cantidad amount shares lots menge 数量";
pub const QUOTES: &str = "bid ask offer bidprice askprice";
pub const PRICES: &str = "price px bid preco precio prix kurs 价格 成交价";
pub const LAST_PRICES: &str = "last pxlast lastprice zuletzt letzter* dernier ultimo prev* pre";
pub const SERIAL_NUMBERS: &str = "id tid tradeid seq* no nr num number";

const SECURITIES: &str = "symbol* sym ticker* isin cusip instrument* pair product security contract asset \
    stock coin firm company underlying issuer wertpapier ativo codigo 合约 名称 銘柄";
/// Whatever else tells one series from another.
const DIMENSIONS: &str = "maturit* tenor term expir* strike horizon level depth rank decile quintile quantile \
    percentile bucket portfolio country geo region area location sector industry indicator series variable \
    measure currency key laufzeit land echeance pays pais plazo vencim* scadenza 期限";
const IDENTIFIERS: &str = "id code permno permco gvkey cik secid";

const SIDES: &str = "side direction aggressor taker maker buyer seller bs buysell cond* flag* action seite sens \
    lado 方向 性质 买卖* 売買";
const SIDE_LABELS: &str = "b s a n buy sell bid ask bids asks offer bought sold bot sld long short true false \
    buyer seller none unknown trade quote kauf verkauf achat vente compra venta venda 买 卖 买盘 卖盘 中性盘 買 売";
const VENUES: &str = "venue exchange exch ex mic mkt center centre source publisher broker dealer borse \
    handelsplatz bourse bolsa 交易所";

/// What a column of labels is about, by its name and its labels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Security,
    Dimension,
    Identifier,
    /// A trade's side or condition.
    Side,
    Venue,
    Unknown,
}

pub fn names_symbols(name: &str) -> bool {
    aliases::meaning(name) == Some(Meaning::Symbol)
}

impl Subject {
    pub fn of(name: &str, texts: &[String]) -> Self {
        let is_side = |text: &String| {
            let key = aliases::key(text);
            key.is_empty() || SIDE_LABELS.split_whitespace().any(|side| side == key)
        };
        let by_name = [
            (SIDES, Self::Side),
            (SECURITIES, Self::Security),
            (DIMENSIONS, Self::Dimension),
            (VENUES, Self::Venue),
            (IDENTIFIERS, Self::Identifier),
        ];
        match by_name.into_iter().find(|(words, _)| has_word(name, words)) {
            _ if names_symbols(name) => Self::Security,
            Some((_, Self::Security)) => Self::Security,
            _ if !texts.is_empty() && texts.iter().all(is_side) => Self::Side,
            found => found.map_or(Self::Unknown, |(_, subject)| subject),
        }
    }

    /// Whether the name alone marks the column as a key.
    pub fn is_key(self) -> bool {
        matches!(self, Self::Security | Self::Dimension | Self::Identifier)
    }
}
