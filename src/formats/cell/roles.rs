//! What a column is to a bar or a trade, judged by the words of its name.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::aliases::{self, Meaning};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Open,
    High,
    Low,
    Close,
    /// How much was traded.
    Volume,
    /// Another amount that adds up: a turnover, a count of trades, a dividend.
    Flow,
    Split,
    /// A price weighted by volume.
    AveragePrice,
}

/// Words that `aliases` lacks. A reader does not rename these columns, since scripts know them by name.
const WORDS: [(Role, &str); 8] = [
    (
        Role::Open,
        "opn acılıs acilis açılış pembukaan buka mởcửa mở oppning öppen aben åben åbning åpning avaus alku otevření nyitó deschidere άνοιγμα افتتاح פתיחה เปิด ราคาเปิด खुला відкриття",
    ),
    (
        Role::High,
        "hi yüksek yuksek enyüksek tertinggi tinggi cao caonhất högst högsta høj højeste høy høyeste ylin hoogste nejvyšší maxim υψηλό أعلى عالي גבוה สูงสุด उच्च",
    ),
    (
        Role::Low,
        "lo düşük dusuk endüşük terendah rendah thấp thấpnhất lägst lägsta lav laveste alin laagste nejnižší minim χαμηλό أدنى منخفض נמוך ต่ำสุด निम्न мінімум",
    ),
    (
        Role::Close,
        "settle settlement şimdi son kapanış terakhir penutupan tutup đóngcửa senaste stängning seneste sidste siste viimeisin laatste ostatnio τελευταία ล่าสุด ปิด",
    ),
    (Role::Volume, "size qty quantity hacim hac volym volumen vaihto khốilượng kl όγκος الحجم ปริมาณ обсяг"),
    (
        Role::Flow,
        "dividend dividends div divs dividende dividenden dividendo dividendos divamt coupon gains turnover umsatz amount trades transactions ticks tradecount volumefrom volumeto valuetraded tradedvalue 成交额 成交金额 成交額 成交金額 成交笔数 成交筆數 売買代金 거래대금 分红 配当",
    ),
    (Role::Split, "split splits"),
    (Role::AveragePrice, "vwap vw wap"),
];

/// They may follow a role's word, and change nothing.
const FILLERS: &str = "price px prc value index level adj adjusted usd usdt eur gbp jpy chf btc eth cny inr \
                       bid ask mid cash amount paid share per factor coefficient traded base quote buy sell";

/// They make a level of it: a running total, an average, an earlier day's, a quote's.
const LEVELS: &str = "prev previous prior yesterday week wk year yr 52 24 24h cum cumulative acc accumulated avg average mean \
                      median ma sma ema balance negative positive relative implied realized realised hist historical \
                      trailing annual annualized forward highest lowest lot tick contract min max";

/// Before a volume's word they say the same.
const QUOTES: &str = "bid ask offer best market";

static BY_WORD: LazyLock<HashMap<String, Role>> = LazyLock::new(|| {
    let each = |(role, words): (Role, &'static str)| {
        words.split_whitespace().map(move |word| (aliases::key(word), role))
    };
    WORDS.into_iter().flat_map(each).collect()
});

fn is_among(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|own| own == word)
}

/// `VIXHigh_2` is `VIX`, `High` and `2`.
pub fn words_of(name: &str) -> Vec<&str> {
    let letters: Vec<(usize, char)> = name.char_indices().collect();
    let starts_word = |at: usize| {
        let (before, own) = (letters[at - 1].1, letters[at].1);
        let is_before_small = letters.get(at + 1).is_some_and(|(_, next)| next.is_lowercase());
        before.is_numeric() != own.is_numeric()
            || before.is_ascii() != own.is_ascii() && !(before.is_lowercase() || own.is_lowercase())
            || own.is_uppercase() && (before.is_lowercase() || is_before_small)
    };

    let cuts = (1..letters.len()).filter(|&at| starts_word(at)).map(|at| letters[at].0);
    let cuts: Vec<usize> = [0].into_iter().chain(cuts).chain([name.len()]).collect();
    cuts.windows(2)
        .flat_map(|ends| name[ends[0]..ends[1]].split('_'))
        .filter(|word| !word.is_empty())
        .collect()
}

/// The role of a word or a whole name, and whether that could mean something else.
fn role_of_word(word: &str) -> Option<(Role, bool)> {
    let key = aliases::key(word);
    let is_vague =
        key.chars().count() < 4 && !matches!(&*key, "qty" | "div") || key == "size" || key == "amount";
    BY_WORD.get(&key).map(|&role| (role, is_vague)).or_else(|| {
        let alias = aliases::find(word)?;
        let role = match alias.meaning {
            Meaning::Price("Open") => Role::Open,
            Meaning::Price("High") => Role::High,
            Meaning::Price("Low") => Role::Low,
            Meaning::Price("Volume") => Role::Volume,
            Meaning::Price(_) => Role::Close,
            _ => return None,
        };
        Some((role, alias.is_vague))
    })
}

/// What one name suggests.
struct Reading {
    role: Role,
    /// The other words, which the columns of one security share.
    stem: String,
    /// It counts only beside other prices of that stem.
    is_doubtful: bool,
}

fn read(name: &str) -> Option<Reading> {
    if let Some((role, is_doubtful)) = role_of_word(name) {
        return Some(Reading { role, stem: String::new(), is_doubtful });
    }
    let words = words_of(name);
    let keys: Vec<String> = words.iter().map(|word| aliases::key(word)).collect();
    let is_filler = |at: usize| is_among(FILLERS, &keys[at]) || keys[at].chars().all(char::is_numeric);

    // Of `LOW_Close` the last word counts, and of `HighPrice` the last that says much.
    let found = |at: usize| Some((at, role_of_word(words[at])?));
    let telling = (0..words.len()).rev().filter(|&at| !is_filler(at)).find_map(found);
    let Some((at, (role, is_vague))) = telling.or_else(|| (0..words.len()).rev().find_map(found)) else {
        return run_together(name);
    };

    let others = || (0..words.len()).filter(|&other| other != at);
    let is_ticker = |other: usize| {
        other == 0 && words[0].chars().all(char::is_uppercase) && words[at].contains(char::is_lowercase)
    };
    let is_tick_volume = |other: usize| keys[other] == "tick" && keys[at].starts_with("vol");
    let is_level = |other: usize| {
        is_among(LEVELS, &keys[other]) && !is_ticker(other) && !is_tick_volume(other)
            || role == Role::Volume && !keys[at].starts_with("vol") && is_among(QUOTES, &keys[other])
    };
    if others().any(is_level) {
        return None;
    }

    // `[ibm msft]` puts a variable's name after an underscore.
    let is_suffixed = at == 0 && name[words[0].len()..].starts_with('_');
    let ends_name =
        (at + 1..words.len()).all(|later| is_filler(later) || role == Role::Split && keys[later] == "ratio");
    let stem = others().map(|other| &*keys[other]).collect::<Vec<_>>().join(" ");
    (ends_name || is_suffixed || matches!(role, Role::Open | Role::High | Role::Low | Role::Close))
        .then_some(Reading { role, stem, is_doubtful: is_vague || !ends_name })
}

/// `vixhigh`, but not `cashflow`: such a name is always in doubt.
fn run_together(name: &str) -> Option<Reading> {
    const ENDS: [(&str, Role); 5] = [
        ("open", Role::Open),
        ("high", Role::High),
        ("low", Role::Low),
        ("close", Role::Close),
        ("volume", Role::Volume),
    ];
    let key = aliases::key(name);
    ENDS.into_iter().find_map(|(end, role)| {
        Some(Reading { role, stem: key.strip_suffix(end)?.into(), is_doubtful: true })
    })
}

/// The role of each of a series' columns, with the words that tie it to others.
pub fn roles(names: &[&str]) -> Vec<Option<(Role, String)>> {
    let readings: Vec<Option<Reading>> = names.iter().map(|name| read(name)).collect();
    let mut by_stem: HashMap<&str, Vec<Role>> = HashMap::new();
    let mut by_first_word: HashMap<&str, usize> = HashMap::new();
    for (name, reading) in names.iter().zip(&readings).filter_map(|(name, own)| Some((name, own.as_ref()?))) {
        by_stem.entry(&reading.stem).or_default().push(reading.role);
        if let Some((first, _)) = name.split_once('_').filter(|(first, _)| aliases::is_price(first)) {
            *by_first_word.entry(first).or_default() += 1;
        }
    }

    let holds = |name: &str, own: &Reading| {
        let has = |role| role != own.role && by_stem[&*own.stem].contains(&role);
        let has_prices = has(Role::Close)
            || [Role::Open, Role::High, Role::Low].map(has).iter().filter(|&&has| has).count() > 1;
        let is_joined = name.split_once('_').is_some_and(|(first, _)| by_first_word.get(first) > Some(&1));
        // Among tickers, LOW is a chain of shops.
        let is_ticker = matches!(name, "LOW" | "OPEN" | "HIGH" | "DIV" | "SIZE")
            && names.len() > 1
            && by_stem[""].len() == 1
            && names.iter().all(|name| !name.contains(char::is_lowercase));
        let is_pair = own.stem.is_empty() && (has(Role::High) || has(Role::Low));
        !is_ticker && (!own.is_doubtful || has_prices || is_joined || is_pair)
    };
    let role = |(name, own): (&&str, &Option<Reading>)| {
        own.as_ref().filter(|own| holds(name, own)).map(|own| (own.role, own.stem.clone()))
    };
    names.iter().zip(&readings).map(role).collect()
}

/// The usual names of a trade's price and of its size, best first.
pub const PRICES: &str = "price tradeprice lastprice last px lastpx prc p close rate 成交价 成交价格 价格 約定値段 preis prix precio preco";
pub const SIZES: &str = "size tradesize lastsize qty lastqty quantity volume shares vol sz q s v amount 数量 現量 menge quantite cantidad";

/// The columns that have the best of the names `usual`, alone or as their last word.
pub fn best_named(names: &[&str], usual: &str) -> Vec<usize> {
    let is_whole = |name: &str, wanted: &str| aliases::key(name) == wanted;
    let is_last_word = |name: &str, wanted: &str| {
        let keys: Vec<String> = words_of(name).into_iter().map(aliases::key).collect();
        let is_other = |key: &String| key == "quote" || is_among(QUOTES, key) || is_among(LEVELS, key);
        let mut telling = keys.iter().rev().skip_while(|key| *key != wanted && is_among(FILLERS, key));
        wanted.len() > 2 && telling.next().is_some_and(|key| key == wanted) && !keys.iter().any(is_other)
    };

    let best = |fits: &dyn Fn(&str, &str) -> bool| {
        let fitting = |wanted| Vec::from_iter((0..names.len()).filter(|&at| fits(names[at], wanted)));
        usual.split_whitespace().map(fitting).find(|found| !found.is_empty())
    };
    best(&is_whole).or_else(|| best(&is_last_word)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A letter for each column's role, or a dot.
    fn letters(names: &str) -> String {
        let letter =
            |role: Option<(Role, String)>| role.map_or('.', |(role, _)| b"OHLCVFSA"[role as usize] as char);
        roles(&Vec::from_iter(names.split(' '))).into_iter().map(letter).collect()
    }

    #[test]
    fn a_role_is_found_among_other_words() {
        for names in [
            "VIXOpen VIXHigh VIXLow VIXClose",
            "vixopen vixhigh vixlow vixclose",
            "Open_ibm High_ibm Low_ibm Close_ibm",
            "LOW_Open LOW_High LOW_Low LOW_Close",
            "MA_Open MA_High MA_Low MA_Close",
            "OpenBid HighBid LowBid CloseBid",
            "adj_open adj_high adj_low adj_close",
            "DAXEröffnung DAXHoch DAXTief DAXSchluss",
            "Açılış Yüksek Düşük Şimdi",
            "Öppen Högst Lägst Senaste",
            "MởCửa CaoNhất ThấpNhất ĐóngCửa",
            "Άνοιγμα Υψηλό Χαμηλό Τελευταία",
            "o h l c",
        ] {
            assert_eq!(letters(names), "OHLC", "{names}");
        }
        assert_eq!(
            letters("Close Dividends StockSplits CapitalGains divCash splitFactor SplitRatio"),
            "CFSFFSS"
        );
        assert_eq!(letters("Price Size VolumeUSD NumberOfTrades Turnover tick_volume"), ".VVFFV");
        assert_eq!(letters("High_ibm High_msft"), "HH");
    }

    #[test]
    fn a_level_has_no_role() {
        let names = "OpenInterest HighYield LowVol cashflow DividendYield AvgVolume OnBalanceVolume x52WeekHigh \
                     BidSize ImpliedVol Volume24h PrevHigh VolumeChangeRate OpenTime";
        for name in names.split_whitespace() {
            assert_eq!(letters(&format!("Close {name}")), "C.", "{name}");
        }
        assert_eq!(letters("HD LOW WMT"), "...");
        assert_eq!(letters("HighBeta LowBeta"), "..");
    }
}
