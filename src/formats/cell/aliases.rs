//! The names that the usual columns go by, in several languages. Each entry is a `key`.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::date_shape::Length;
use super::names::fold;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    /// One of `PRICE_NAMES`.
    Price(&'static str),
    Date,
    /// A time of day, or a whole timestamp.
    Time,
    Symbol,
    RowNumber,
    Year,
    HalfYear,
    Quarter,
    Month,
    Week,
    DayOfYear,
    Day,
    Hour,
    Minute,
}

#[derive(Debug, Clone, Copy)]
pub struct Alias {
    pub meaning: Meaning,
    /// Of two columns with one meaning, the lower rank gets the name.
    pub rank: usize,
    /// Such a name could mean something else, so it counts only beside other prices.
    pub is_vague: bool,
}

pub const PRICE_NAMES: [&str; 6] = ["Open", "High", "Low", "Close", "Volume", "AdjClose"];

/// Best first. A `?` marks a vague name.
const ALIASES: [(Meaning, &str); 19] = [
    (
        Meaning::Price("Open"),
        "open openprice opening openingprice priceopen pxopen openprc openindexvalue ?first ?o eroffnung eroeffnung \
         eroffn eroffnungskurs erster ersterkurs ouverture ouv premier coursdouverture apertura abertura precioapertura \
         preciodeapertura otwarcie 开盘 开盘价 開盤 開盤價 今开 ?开 始値 시가 открытие откр",
    ),
    (
        Meaning::Price("High"),
        "high highprice highest highestprice pricehigh pxhigh dayhigh dailyhigh highindexvalue askhi ?h hoch tageshoch hochst \
         hochstkurs hoechst plushaut haut maximo maxima preciomaximo massimo hoog najwyzszy 最高 最高价 最高價 ?高 高値 고가 \
         максимум макс ?max ?maximum",
    ),
    (
        Meaning::Price("Low"),
        "low lowprice lowest lowestprice pricelow pxlow daylow dailylow lowindexvalue bidlo ?l tief tagestief tiefst tiefstkurs \
         plusbas bas minimo minima preciominimo laag najnizszy 最低 最低价 最低價 ?低 安値 저가 минимум мин ?min ?minimum",
    ),
    (
        Meaning::Price("Close"),
        "close closeprice closing closingprice priceclose pxclose closelast closingindexvalue schluss schlusskurs cloture clot \
         coursdecloture fermeture cierre preciocierre preciodecierre fechamento fecho chiusura slot zamkniecie 收盘 收盘价 收盤 \
         收盤價 終値 종가 закрытие pxlast last lastprice zuletzt letzter letzterkurs dernier ultimo ?收 ?price ?prc ?kurs ?cours \
         ?precio ?preco ?цена ?c",
    ),
    (
        Meaning::Price("AdjClose"),
        "adjclose adjustedclose closeadj closeadjusted adjcloseprice adjustedcloseprice adjustedclosingprice adjprice \
         adjustedprice adjustmentclose ?adjusted bereinigterschlusskurs adjschluss schlusskursbereinigt clotureajustee coursdeclotureajuste \
         cierreajustado fechamentoajustado 复权收盘价 调整后收盘价 調整後終値 終値調整値 調整済み終値",
    ),
    (
        Meaning::Price("Volume"),
        "volume stuecke stucke stuck stueck stuckzahl umsatzinstuck volumen volumi wolumen pxvolume totalvolume tradevolume tradingvolume \
         tradedvolume realvolume sharevolume sharestraded totaltradedquantity tottrdqty ttltrdqnty noofshares numberofshares \
         成交量 成交股数 成交股數 交易量 出来高 売買高 거래량 объем объём ?vol ?quantite ?quantidade ?titres ?tickvolume ?tickvol ?v",
    ),
    (
        Meaning::Date,
        "date dates datetime timestamp tradedate tradingdate tradingday observationdate caldt datadate asofdate timeperiod period \
         opentime timeopen datum handelstag fecha data dato tarih 日期 交易日期 交易日 日付 年月日 日時 날짜 일자 дата",
    ),
    (Meaning::Time, "time times timeofday zeit uhrzeit heure hora ora tijd czas 时间 時間 時刻 시간 время"),
    (
        Meaning::Symbol,
        "symbol ticker tic sym tscode code permno gvkey stkcd securityid securitycode scripcode sccode instrumentid isin cusip ncusip \
         sedol wkn ric symbole simbolo codigo 代码 股票代码 证券代码 代號 證券代號 コード 銘柄コード",
    ),
    (
        Meaning::RowNumber,
        "index unnamed0 indexlevel0 row rownames rownumber no nr sno srno serialno obs 序号",
    ),
    (
        Meaning::Year,
        "year yr yyyy calendaryear fiscalyear financialyear fyear fy jahr annee ano anno jaar rok год 年 年份 년 연도",
    ),
    (
        Meaning::Quarter,
        "quarter qtr qrtr qu fiscalquarter fqtr quartal trimestre kwartaal kvartal квартал 季 季度 四半期 분기",
    ),
    (Meaning::HalfYear, "half halfyear semester semestre halbjahr"),
    (Meaning::Month, "month mon mth monthname monat mois mes mese maand месяц 月 月份 월"),
    (
        Meaning::Week,
        "week wk isoweek weeknumber weekno weekofyear woche kw kalenderwoche semaine semana settimana 周 週",
    ),
    (Meaning::DayOfYear, "dayofyear doy"),
    (Meaning::Day, "day dayofmonth tag jour dia giorno dag день 日 일"),
    (Meaning::Hour, "hour hr he hh stunde uur час 时 時 小时"),
    (Meaning::Minute, "minute"),
];

static BY_KEY: LazyLock<HashMap<&str, Alias>> = LazyLock::new(|| {
    let entries = ALIASES.into_iter().flat_map(|(meaning, keys)| {
        keys.split_whitespace().enumerate().map(move |(rank, key)| {
            (key.trim_start_matches('?'), Alias { meaning, rank, is_vague: key.starts_with('?') })
        })
    });
    entries.collect()
});

/// A name in lower case, without accents, spaces or punctuation.
pub fn key(name: &str) -> String {
    let name = fold(name).replace('+', "plus");
    name.chars().filter(|&c| c.is_alphanumeric() || c == '%').collect()
}

/// Looks past a number before the name (`1. open`) and a unit after it (`Open (USD)`).
pub fn find(name: &str) -> Option<Alias> {
    let lookup = |name: &str| BY_KEY.get(key(name).as_str()).copied();
    lookup(name).or_else(|| {
        let is_numbered = name.starts_with(|c: char| c.is_ascii_digit());
        let unnumbered = name.split_once(". ").filter(|_| is_numbered).map_or(name, |(_, rest)| rest);
        let (bare, unit) = unnumbered.split_once(['(', '（', '[']).unwrap_or((unnumbered, ""));
        let is_unit = !unit.contains(|c: char| c == '%' || c.is_ascii_digit());
        lookup(bare).filter(|_| is_unit).map(|alias| Alias { rank: alias.rank + 100, ..alias })
    })
}

pub fn meaning(name: &str) -> Option<Meaning> {
    find(name).map(|alias| alias.meaning)
}

/// Whether a name is surely that of a price or a volume.
pub fn is_price(name: &str) -> bool {
    find(name).is_some_and(|alias| matches!(alias.meaning, Meaning::Price(_)) && !alias.is_vague)
}

/// How much a name says that its column holds dates.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum DateHint {
    None,
    Mentions,
    Is,
}

pub fn date_hint(name: &str) -> DateHint {
    const WORDS: [&str; 15] = [
        "date",
        "time",
        "datum",
        "zeit",
        "fecha",
        "unix",
        "epoch",
        "period",
        "month",
        "year",
        "quarter",
        "yyyy",
        "日",
        "年月",
        "วันที",
    ];
    let key = key(name);
    match meaning(name) {
        Some(Meaning::Date | Meaning::Time) => DateHint::Is,
        Some(Meaning::Year | Meaning::Quarter | Meaning::Month | Meaning::Week | Meaning::Day) => {
            DateHint::Mentions
        }
        None if matches!(&*key, "t" | "ts" | "dt") || WORDS.iter().any(|word| key.contains(word)) => {
            DateHint::Mentions
        }
        _ => DateHint::None,
    }
}

/// The shortest period that a column's name speaks of.
pub fn named_length(name: &str) -> Option<Length> {
    const WORDS: [(Meaning, Length, &[&str]); 4] = [
        (Meaning::Week, Length::Week, &["week", "yyww"]),
        (Meaning::Month, Length::Month, &["month", "yymm", "年月"]),
        (Meaning::Quarter, Length::Quarter, &["quarter", "qtr", "yyq"]),
        (Meaning::Year, Length::Year, &["year", "fiscal"]),
    ];
    let (key, meaning) = (key(name), meaning(name));
    let is_named = |(own, _, words): &&(Meaning, Length, &[&str])| {
        meaning == Some(*own) || words.iter().any(|word| key.contains(word))
    };
    WORDS.iter().find(is_named).map(|(_, length, _)| *length)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_alias_is_its_own_key_and_has_one_meaning() {
        let keys: Vec<&str> = ALIASES.iter().flat_map(|(_, keys)| keys.split_whitespace()).collect();
        assert_eq!(keys.len(), BY_KEY.len());
        for own in BY_KEY.keys() {
            assert_eq!(key(own), *own);
        }
    }

    #[test]
    fn decorations_do_not_hide_a_name() {
        for name in ["<CLOSE>", "Close/Last", "4. close", "Clôture", "Close (USD)", "收盘价(元)", "Close*"]
        {
            assert_eq!(meaning(name), Some(Meaning::Price("Close")), "{name}");
        }
        for name in ["Close %", "Close (%)", "Close (t-1)", "Prev Close", "Open Interest"] {
            assert_eq!(meaning(name), None, "{name}");
        }
    }
}
