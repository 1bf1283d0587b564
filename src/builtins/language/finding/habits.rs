//! What a user of pandas or NumPy types from habit, and how it is written here.

/// Names, separated by spaces, and a hint.
type Habits = &'static [(&'static str, &'static str)];

pub(super) const ANYWHERE: Habits = &[
    (
        "pct_change",
        "tick2ret(ts) gives the returns from row to row, and ts ./ lag(ts, n) - 1 those over n rows",
    ),
    ("describe", "summary(ts) gives each column's statistics, and perfstats(ts) those of its returns"),
    ("info dtypes", "ftsinfo(ts) describes a series, and summary(T) a table"),
    ("shift", "lag(ts, n) moves the values n rows later, with NaN before them"),
    ("resample", "tobars(ts, 'monthly') makes bars, and retime(ts, 'monthly', 'mean') aggregates in any way"),
    ("ohlc", "tobars(ts, '5min') makes bars of bars, and tickbars(trades, '5min') of trades"),
    ("asfreq reindex", "retime(ts, times, 'previous') puts a series on other times, as does asof(ts, dates)"),
    (
        "rolling",
        "movmean(ts, [19 0]) is the mean of the last 20 rows; see also movstd, movmax and rollapply(ts, 20, @f)",
    ),
    ("expanding", "cumsum, cummax and cummin run from the first row, as does movmean(ts, [height(ts) 0])"),
    ("ewm ewma", "tsmovavg(ts, 'e', n) is the exponential average of span n"),
    ("dropna", "rmmissing(ts) drops the rows that hold NaN"),
    (
        "fillna",
        "fillmissing(ts, 'constant', 0) fills with a number, and fillmissing(ts, 'previous') forwards",
    ),
    ("ffill", "fillmissing(ts, 'previous') carries the last value forward"),
    ("bfill backfill", "fillmissing(ts, 'next') carries the next value back, which looks ahead"),
    ("interpolate", "fillmissing(ts, 'linear') interpolates in time"),
    ("isna isnull", "isnan(ts) and ismissing(T) mark what is missing"),
    ("notna notnull", "~isnan(ts) and ~ismissing(T) mark what is present"),
    (
        "read_csv read_excel read_parquet read_json read_table read_feather loadtxt genfromtxt",
        "readfts(file) reads a series, readtable(file) a table, and panel(folder) many symbols",
    ),
    (
        "to_csv to_excel to_parquet to_json savetxt",
        "writefts(ts, file) writes a series and writetable(T, file) a table, by the file's extension",
    ),
    ("read_pickle to_pickle", "save and load keep variables in a MAT-file"),
    (
        "iloc iat",
        "ts(1:5) takes rows by position, counted from 1; ts(end) is the last, and ts(:, 2) a column",
    ),
    (
        "loc",
        "ts('2008-09') takes rows by date, ts('2008::2010') a range, and ts(ts.Close > 100) those that pass a test",
    ),
    ("to_numpy tolist", "fts2mat(ts) gives the numbers of a series"),
    ("sort_values", "sortrows(ts, 'Close') sorts by a column"),
    ("sort_index", "sortfts(ts) sorts by date"),
    (
        "nlargest nsmallest",
        "topkrows(ts, 5, 'Close') gives the rows with the largest values; see also maxk and mink",
    ),
    (
        "idxmax idxmin argmax argmin",
        "[m, row] = max(ts.Close) gives the row too, as min does; ts(row) has its date",
    ),
    ("argsort", "[sorted, order] = sort(x) gives the order too"),
    (
        "groupby agg aggregate",
        "groupsummary(T, 'Symbol', 'mean') sums up groups, and groupsummary(ts, 'Time', 'year', 'mean') periods",
    ),
    ("value_counts nunique", "groupcounts(T, 'Symbol') counts each value, and unique(x) lists them"),
    ("pivot pivot_table", "unstack(T, 'Close', 'Symbol') makes a column of each symbol"),
    ("melt", "stack(T, vars) makes rows of columns"),
    (
        "concat concatenate hstack vstack",
        "[a b] joins columns and [a; b] rows; panel(a, b) and merge(a, b) line up different dates",
    ),
    ("merge_asof", "asof(b, a) gives each row of a the latest row of b"),
    (
        "drop_duplicates duplicated",
        "unique(T) drops repeated rows, and ftsuniq(ts.dates) finds repeated dates",
    ),
    (
        "set_index",
        "table2timetable(T) makes the dates of a table its row times, and fints(TT) a series of that",
    ),
    ("reset_index", "timetable2table(ts) makes the dates a variable"),
    ("to_datetime strptime Timestamp", "datetime('2024-01-31') reads a date, and 'InputFormat' says how"),
    ("strftime", "datestr(ts.dates, 'yyyy-mm-dd') writes dates as text"),
    ("date_range bdate_range", "busdays(first, last) gives trading days, and t1:caldays(1):t2 every day"),
    ("Timedelta timedelta DateOffset", "days(1), hours(1) and calmonths(1) are lengths of time"),
    (
        "tz_convert tz_localize",
        "tozone(ts, to) converts a series, and tozone(ts, to, from) one with no zone yet",
    ),
    (
        "between_time at_time",
        "ts(ts.times >= 9.5 / 24) picks by the time of day, and tobars takes a 'Session'",
    ),
    ("DataFrame Series", "fints(dates, data, names) makes a series, and table(a, b) a table"),
    ("astype", "double(x), string(x) and convertvars(T, vars, type) change a class"),
    ("isin", "ismember(x, set) tells which are in a set"),
    ("corrwith", "corr(ts) correlates the columns, and movcorr(a, b, n) over a window"),
    ("skew kurt", "skewness(x) and kurtosis(x) give them; a normal's kurtosis is 3 here, not 0"),
    ("percentile", "prctile(x, 95) and quantile(x, 0.95) give it"),
    ("maximum minimum", "max(a, b) and min(a, b) compare element by element"),
    ("arange", "1:n counts from 1 to n, and a:step:b includes b"),
    ("len", "height(ts) counts rows, and numel(x) elements"),
    ("True False", "write true and false"),
    ("None", "[] is nothing, and NaN a missing number"),
    (
        "import pd np plt pandas numpy",
        "every function is there with no import and no prefix, as in ts = readfts('prices.csv'); plot(ts)",
    ),
];

/// Words that are a habit only as `ts.name`: alone, they are a likely variable or one of our functions.
pub(super) const AFTER_A_DOT: Habits = &[
    ("index", "ts.dates gives the dates of a series, and TT.Time those of a timetable"),
    (
        "columns",
        "fieldnames(ts, 1) names the columns of a series, and T.Properties.VariableNames those of a table",
    ),
    ("values", "fts2mat(ts) gives the numbers of a series, and T{:, :} those of a table"),
    ("shape", "size(ts) gives the rows and the columns"),
    ("empty", "isempty(ts) tells whether there is nothing"),
    ("rank", "crossrank(ts) ranks the columns within each row, and tiedrank(x) the rows of a column"),
    (
        "apply applymap map",
        "operators work on every element; rollapply, varfun and rowfun call a function of yours",
    ),
    ("where mask query", "ts(ts.Close > 100) keeps the rows that pass a test"),
    ("clip", "min(max(ts, low), high) keeps values within bounds"),
    ("drop", "rmfield(ts, 'Volume') drops a column of a series, and removevars(T, 'Volume') of a table"),
    ("rename", "renamevars(ts, 'Old', 'New') renames a column"),
    ("assign", "ts.New = values adds a column"),
    ("count", "sum(~isnan(ts)) counts the values that are present"),
    ("join", "merge(a, b) and synchronize(a, b) join by date"),
    (
        "Time Properties Variables",
        "that is a timetable's, and fts2timetable(ts) makes one; ts.dates gives a series' dates",
    ),
    ("copy", "b = ts is a copy already"),
    ("add sub mul div", "the operators + - .* and ./ pair series by date"),
];

/// How to write here what `name` means in pandas.
pub fn hint(name: &str, is_after_dot: bool) -> Option<&'static str> {
    let mut habits = ANYWHERE.iter().chain(if is_after_dot { AFTER_A_DOT } else { &[] });
    habits.find(|(names, _)| names.split(' ').any(|own| own == name)).map(|(_, hint)| *hint)
}
