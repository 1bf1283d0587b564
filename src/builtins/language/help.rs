//! `help`, `lookfor` and `demo`.

use super::finding::{habits, ranking, subjects};
use super::missing;
use crate::base::{Result, words};
use crate::eval::{Args, Builtin, Callee, Class, Interpreter, Outputs, Script, Topic, one};
use crate::formats::samples;
use crate::syntax::KEYWORDS;

pub const WIDEST: usize = 100;

pub const BUILTINS: &[Builtin] = &[
    HELP,
    Builtin { name: "doc", forms: &["doc name"], help: "The same as help.", ..HELP },
    Builtin::new("lookfor")
        .forms(&["lookfor word ..."])
        .help("Finds the functions for a subject, the most useful first.\nIt searches names, help and options, and knows the other words that analysts have for things.")
        .example("lookfor moving average")
        .run(lookfor),
    Builtin::new("demo")
        .forms(&["demo"])
        .help("Lists the built-in scripts and sample data.")
        .example("demo")
        .run(demo),
];

const HELP: Builtin = Builtin::new("help")
    .forms(&["help", "help name", "help topic", "help functions", "help ftseries", "text = help(name)"])
    .help(
        "Shows a function's calling forms, what it does and an example.\n\
           help alone is a guide of one screen. help functions names every function under its topic, and a word of a topic's\n\
           title, as in help indicators, gives a line on each of its own. help ftseries gives a line on all.\n\
           For a file of your own, it shows the first comment.",
    )
    .example("help rsindex")
    .run(|interp, args| {
        let text = match args.optional::<String>("name")?.as_deref() {
            None => GUIDE.into(),
            Some("functions") => overview(interp),
            Some("ftseries") => contents(interp, |_| true),
            Some(name) => page(interp, name.trim_start_matches("fints/"))?,
        };
        deliver(interp, args, text)
    });

/// It fits 80 columns, and 24 rows with the line that asked for it and the next prompt.
const GUIDE: &str = "\
Read      ts = readfts('prices.csv')    P = panel('prices/*.csv')    load ibm
Look      head(ts)   summary(ts)   ftsinfo(ts)   plot(ts.Close)   pricechart(ts)
Pick      ts.Close   ts(end)   ts('2008-09')   ts('2008::')   ts(ts.Close > 100)
Compute   ts.High - ts.Low   tick2ret(P)   P ./ lag(P, 20)   rebase(P)
Windows   movmean(P, [19 0])   movstd   movcorr   movbeta   rollapply
Signals   rsindex   macd   bollinger   atr   tsmovavg   crossrank
Reshape   tobars(ts, 'weekly')   retime   merge   fillmissing   rmmissing
Measure   perfstats(P)   drawdown   returngrid   corr   regress
Test      r = backtest(ts, @(p) p.Close > movmean(p.Close, [199 0]))   sweep
Report    plot(r)   tearsheet(r, 'report.html')   saveas(gcf, 'chart.png')
Write     writefts(ts, 'out.xlsx')   writetable   save

help NAME        one function's calling forms, options and example
help TOPIC       a line on each function of series, tables, indicators, charts,
                 files, dates, statistics and the like
help functions   every function's name, by topic
lookfor WORDS    the functions for a subject, as in  lookfor value at risk
demo             the tutorials and the sample data; quickstart is the first

The language is MATLAB's. Tab completes names, columns, options and files.
";

const CONTROL_FLOW: &str = "\
if test ... elseif test ... else ... end
for k = values ... end          while test ... end          break, continue
switch value, case label ... case {a, b} ... otherwise ... end
try ... catch err ... end
function [y, z] = name(a, b) ... end                        return
arguments, a (1, :) double {mustBePositive} = 1, ... end    at the start of a function
global name                     persistent name
";

fn deliver(interp: &mut Interpreter, args: &Args, text: String) -> Result<Outputs> {
    args.finish()?;
    if args.wanted() > 0 { one(text) } else { interp.print(&text) }
}

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("    {line}\n")).collect()
}

/// The width of the text: the terminal's, up to what reads well.
fn width(interp: &Interpreter) -> usize {
    interp.host.screen().map_or(WIDEST, |screen| screen.columns.min(WIDEST))
}

/// Names on the left, and a few words on each.
fn listing<'a>(entries: impl Iterator<Item = (&'a str, &'a str)>, width: usize) -> String {
    const NAME_WIDTH: usize = 16;
    let lines: String = entries.map(|(name, text)| format!("  {name:NAME_WIDTH$} {text}\n")).collect();
    words::wrapped(&lines, width, NAME_WIDTH + 3)
}

fn summary(builtin: &Builtin) -> (&str, &str) {
    (builtin.name, builtin.summary())
}

fn contents(interp: &Interpreter, is_wanted: impl Fn(&Topic) -> bool) -> String {
    let section = |topic: &&Topic| {
        format!("{}\n{}", topic.title, listing(topic.builtins().map(summary), width(interp)))
    };
    interp.library.topics.iter().filter(|topic| is_wanted(topic)).map(section).collect::<Vec<_>>().join("\n")
}

fn overview(interp: &Interpreter) -> String {
    let section = |topic: &&Topic| {
        let names: Vec<_> = topic.builtins().map(|builtin| builtin.name).collect();
        format!("{}\n  {}\n", topic.title, names.join(" "))
    };
    let text = interp.library.topics.iter().map(section).collect::<String>()
        + "\nhelp NAME explains one, lookfor WORD searches them, and demo lists the samples.";
    words::wrapped(&text, width(interp), 2)
}

fn page(interp: &mut Interpreter, name: &str) -> Result<String> {
    let is_written_so =
        |builtin: &&Builtin| builtin.forms.iter().any(|form| form.split(' ').any(|word| word == name));
    let operator = || {
        super::operators::BUILTINS
            .iter()
            .filter(|_| !words::is_identifier(name) && name != "=")
            .find(is_written_so)
    };
    Ok(match interp.find_function(name)?.or_else(|| operator().map(Callee::Builtin)) {
        Some(Callee::Builtin(builtin)) => pages_of_builtin(interp, builtin.name),
        Some(own) => {
            let comment = own.origin().map(|(source, _)| first_comment(&source.text, name));
            // A script leaves the calls that have arguments to the builtin of its name.
            let hidden =
                if matches!(own, Callee::Script(_)) { pages_of_builtin(interp, name) } else { String::new() };
            comment.unwrap_or_default() + &hidden
        }
        None if KEYWORDS.contains(&name) && name != "classdef" => CONTROL_FLOW.into(),
        None if name == "::" => page(interp, "subsref")?,
        None if interp.library.topics.iter().any(|topic| is_in_title(topic, name)) => {
            contents(interp, |topic| is_in_title(topic, name))
        }
        None => return Err(interp.undefined(name).hint(format!("lookfor {name} searches the help"))),
    })
}

fn is_in_title(topic: &Topic, name: &str) -> bool {
    let is_it =
        |word: &str| [word, word.trim_end_matches('s')].iter().any(|own| own.eq_ignore_ascii_case(name));
    name.len() > 3 && topic.title.split([' ', ',', ':']).any(is_it)
}

/// A page for the function, and one for each class that has a method of this name.
fn pages_of_builtin(interp: &Interpreter, name: &str) -> String {
    let page = |(class, builtin): (Option<&Class>, &Builtin)| {
        let owner =
            class.map(|class| format!(" (of {})", words::list(class.names, "or"))).unwrap_or_default();
        let summary = words::wrapped(&format!("{name}{owner}: {}", builtin.summary()), width(interp), 0);
        let members = interp.library.members(name);
        let details = builtin.details(width(interp)) + &words::wrapped(&members, width(interp), 4);
        let gap = if details.is_empty() { "" } else { "\n" };
        let (forms, example) = (indented(&builtin.forms.join("\n")), indented(builtin.example));
        format!("{summary}\n{forms}\n{details}{gap}Example\n{example}")
    };
    interp.library.declarations(name).map(page).collect::<Vec<_>>().join("\n")
}

/// The comment lines after the line that declares `name`, or else the first in the text.
fn first_comment(text: &str, name: &str) -> String {
    let declares = |line: &str| {
        line.starts_with("function") && line.split(|c| !words::is_word_char(c)).any(|word| word == name)
    };
    let comment_from = |start: usize| -> String {
        let lines = text
            .lines()
            .map(str::trim)
            .skip(start)
            .skip_while(|line| line.is_empty() || line.starts_with("#!"));
        lines
            .map_while(|line| line.strip_prefix('%'))
            .map(|line| format!("{}\n", line.strip_prefix(' ').unwrap_or(line)))
            .collect()
    };
    let after_declaration =
        text.lines().position(|line| declares(line.trim())).map(|at| comment_from(at + 1));
    after_declaration
        .into_iter()
        .chain([comment_from(0)])
        .find(|comment| !comment.is_empty())
        .unwrap_or_else(|| format!("{name} has no comment to show.\n"))
}

fn lookfor(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let mut query: String = args.take("word")?;
    while let Some(word) = args.take_if::<String>() {
        query = format!("{query} {word}");
    }
    let found = ranking::search(&interp.library.topics, &query);
    let is_asked = |phrases: &str| {
        phrases.split(", ").any(|phrase| phrase.eq_ignore_ascii_case(&query.replace('-', " ")))
    };
    let nearest =
        subjects::LACKING.iter().find(|(phrases, _)| is_asked(phrases)).map_or(&*query, |(_, name)| name);
    let lacking = missing::cause_and_advice(nearest).filter(|_| interp.builtin(nearest).is_none());
    let note = match (habits::hint(&query, false), lacking) {
        (Some(hint), _) => format!("{query}: {hint}.\n"),
        (_, Some((cause, advice))) => format!("{query}: {cause}; {advice}.\n"),
        _ if found.is_empty() => format!("No help mentions '{query}'.\n"),
        _ => String::new(),
    };

    // The best must not scroll off the screen.
    const SPARE_ROWS: usize = 6;
    let screen = interp.host.screen().filter(|_| args.wanted() == 0);
    let mut rows_left =
        screen.map_or(usize::MAX, |screen| screen.rows.saturating_sub(SPARE_ROWS).max(SPARE_ROWS));
    // A function stands for the methods of its name.
    let general = found.iter().map(|&own| interp.builtin(own.name).unwrap_or(own));
    let entries = general.map(|builtin| listing([summary(builtin)].into_iter(), width(interp)));
    let fits =
        |entry: &String| rows_left.checked_sub(entry.lines().count()).map(|left| rows_left = left).is_some();
    let shown = Vec::from_iter(entries.take_while(fits));

    let more = match found.len() - shown.len() {
        0 => String::new(),
        count => format!("and {count} more, which disp(lookfor('{query}')) lists\n"),
    };
    let text = shown.concat() + &words::wrapped(&(more + &note), width(interp), 0);
    deliver(interp, args, text)
}

fn demo(interp: &mut Interpreter, args: &mut Args) -> Result<Outputs> {
    let first_sentence = |script: &Script| {
        let comment = first_comment(script.text, script.name).replace('\n', " ");
        (script.name, format!("{}.", comment.split(". ").next().unwrap_or_default()))
    };
    let scripts: Vec<_> = interp.library.scripts.iter().map(first_sentence).collect();
    let text = format!(
        "Scripts (type a name to run it)\n{}\nSample data (load NAME, or ascii2fts for a .dat file)\n{}",
        listing(scripts.iter().map(|(name, text)| (*name, text.as_str())), width(interp)),
        listing(samples::CATALOGUE.iter().copied(), width(interp)),
    );
    deliver(interp, args, text)
}
