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
const SIDE_LABELS: &str = "b s buy sell bid ask bids asks offer bought sold bot sld long short true false \
    buyer seller none unknown trade quote limit market kauf verkauf achat vente compra venta venda 买 卖 买盘 卖盘 中性盘 買 売";
const VENUES: &str = "venue exchange exch ex mic mkt center centre source publisher broker dealer type status borse \
    handelsplatz bourse bolsa 交易所";

const VENUE_LABELS: &str = "nyse nasdaq nsdq arca amex bats batz byx bzx edga edgx iex memx finra trf dark lse xetra \
    chix xnys xnas arcx xase iexg xlon xetr xpar";

/// What a column of labels is about, by its name and its labels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Security,
    Dimension,
    Identifier,
    /// A trade's side or condition.
    Side,
    /// Or the type of an order.
    Venue,
    Unknown,
}

pub fn names_symbols(name: &str) -> bool {
    aliases::meaning(name) == Some(Meaning::Symbol)
}

impl Subject {
    pub fn of(name: &str, texts: &[String]) -> Self {
        let are_among = |list: &str| {
            let is_listed = |key: String| key.is_empty() || list.split_whitespace().any(|own| own == key);
            !texts.is_empty() && texts.iter().map(|text| aliases::key(text)).all(is_listed)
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
            Some((_, subject @ (Self::Security | Self::Dimension))) => subject,
            _ if are_among(SIDE_LABELS) => Self::Side,
            _ if are_among(VENUE_LABELS) => Self::Venue,
            found => found.map_or(Self::Unknown, |(_, subject)| subject),
        }
    }

    /// Whether the name alone marks the column as a key.
    pub fn is_key(self) -> bool {
        matches!(self, Self::Security | Self::Dimension | Self::Identifier)
    }
}
