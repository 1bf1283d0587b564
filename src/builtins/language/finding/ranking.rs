//! Which functions fit a few words, and in what order.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::subjects::SUBJECTS;
use crate::base::words::is_word_char;
use crate::eval::{Builtin, Topic};

/// What a match is worth, by where it is.
mod worth {
    pub const WHOLE_NAME: usize = 900;
    /// For the first function of a subject that is the whole query. Each later one gets a `STEP` less.
    pub const SUBJECT: usize = 1000;
    pub const STEP: usize = 20;
    pub const PART_OF_SUBJECT: usize = 60;
    pub const ALL_WORDS: usize = 50;
    pub const NAME: usize = 50;
    pub const PHRASE: usize = 40;
    pub const SUMMARY: usize = 30;
    pub const PART_OF_NAME: usize = 15;
    pub const TOPIC: usize = 8;
    pub const DETAILS: usize = 4;
    pub const PART_OF_WORD: usize = 1;
}

const FILLERS: [&str; 16] = [
    "a",
    "an",
    "the",
    "of",
    "at",
    "to",
    "in",
    "on",
    "by",
    "for",
    "and",
    "how",
    "do",
    "i",
    "compute",
    "calculate",
];

/// The functions that fit every word, best first. Where those are few, the best that fit some join them.
pub fn search(topics: &[&'static Topic], query: &str) -> Vec<&'static Builtin> {
    const ENOUGH: usize = 8;
    let query = Query::new(query);
    let all = topics.iter().flat_map(|topic| topic.builtins().map(|builtin| (topic.title, builtin)));
    let mut found = Vec::from_iter(all.map(|(title, builtin)| (query.fit(title, builtin), builtin)));
    found.sort_by_key(|(fit, _)| Reverse(fit.score + usize::from(fit.has_all_words) * worth::ALL_WORDS));

    let mut seen = HashSet::new();
    found.retain(|(_, builtin)| seen.insert(builtin.name));
    let is_kept = |rank, fit: &Fit| fit.has_all_words || rank < ENOUGH && fit.score > worth::NAME;
    found
        .iter()
        .enumerate()
        .filter(|(rank, (fit, _))| is_kept(*rank, fit))
        .map(|(_, (_, builtin))| *builtin)
        .collect()
}

struct Query {
    text: String,
    /// Each word as it was typed, and its stem.
    words: Vec<(String, String)>,
    /// The stems of each phrase of `SUBJECTS` that the query holds, and its functions.
    subjects: Vec<(Vec<String>, &'static str)>,
}

struct Fit {
    score: usize,
    has_all_words: bool,
}

impl Query {
    fn new(text: &str) -> Self {
        let text = text.trim().to_lowercase();
        let mut words = Vec::from_iter(words_of(&text).map(|word| (word.to_owned(), stem(word).into())));
        if words.is_empty() {
            words.push((text.clone(), text.clone()));
        }

        let own = stems(&text);
        let phrases =
            SUBJECTS.iter().flat_map(|&(all, names)| all.split(", ").map(move |one| (stems(one), names)));
        Self { text, words, subjects: phrases.filter(|(phrase, _)| holds(&own, phrase)).collect() }
    }

    fn fit(&self, title: &str, builtin: &Builtin) -> Fit {
        let name = builtin.name.to_lowercase();
        let options = builtin.options.iter().filter(|option| !option.is_cosmetic).map(|option| option.name);
        let help = options.fold(builtin.help.to_lowercase(), |help, name| help + " " + &name.to_lowercase());
        let (summary, topic, details) = (stems(builtin.summary()), stems(title), stems(&help));

        let ranked = |names: &str| names.split(' ').position(|own| own == builtin.name);
        let subjects = self.subjects.iter().filter_map(|(phrase, names)| Some((phrase, ranked(names)?)));
        let of_word = |(typed, stem): &(String, String)| {
            let in_subject = subjects.clone().filter(|(phrase, _)| phrase.contains(stem));
            let places = [
                (name == *typed, worth::NAME),
                (summary.contains(stem), worth::SUMMARY),
                (name.contains(typed), worth::PART_OF_NAME),
                (topic.contains(stem), worth::TOPIC),
                (details.contains(stem), worth::DETAILS),
                (help.contains(typed), worth::PART_OF_WORD),
            ];
            let in_text: usize =
                places.iter().filter(|(is_there, _)| *is_there).map(|(_, worth)| worth).sum();
            in_text + in_subject.map(|(_, rank)| worth::PART_OF_SUBJECT - rank).max().unwrap_or(0)
        };
        let each = Vec::from_iter(self.words.iter().map(of_word));

        let as_whole = subjects.clone().filter(|(phrase, _)| phrase.len() == each.len());
        let as_whole = as_whole.map(|(_, rank)| worth::SUBJECT - rank * worth::STEP).max();
        let is_name = name == self.text.replace([' ', '-'], "");
        let phrase = Vec::from_iter(self.words.iter().map(|(_, stem)| stem.clone()));

        let score = match as_whole {
            Some(score) => score,
            None if is_name => worth::WHOLE_NAME,
            None if each.len() > 1 && holds(&summary, &phrase) => each.iter().sum::<usize>() + worth::PHRASE,
            None => each.iter().sum(),
        };
        Fit { score, has_all_words: !self.text.is_empty() && (is_name || !each.contains(&0)) }
    }
}

fn words_of(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_word_char(c)).filter(|word| !word.is_empty() && !FILLERS.contains(word))
}

fn stems(text: &str) -> Vec<String> {
    words_of(&text.to_lowercase()).map(|word| stem(word).into()).collect()
}

/// Enough to make one word of `rebalance`, `rebalanced` and `rebalancing`, or of `strategy` and `strategies`.
fn stem(word: &str) -> &str {
    let without = |word, ending: &str| str::strip_suffix(word, ending).filter(|rest| rest.len() >= 3);
    let singular = without(word, "ies").or_else(|| without(word, "s").filter(|rest| !rest.ends_with('s')));
    let word = singular.unwrap_or(word);
    ["ing", "ed", "e", "y"].iter().find_map(|ending| without(word, ending)).unwrap_or(word)
}

fn holds(words: &[String], phrase: &[String]) -> bool {
    !phrase.is_empty() && words.windows(phrase.len()).any(|run| run == phrase)
}
