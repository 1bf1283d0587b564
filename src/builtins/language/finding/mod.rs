//! Finding a function from the words, or the habits, that a user brings.

pub mod habits;
pub mod ranking;
pub mod subjects;

/// The examples in the hints and the lists of names would go stale unseen.
#[cfg(test)]
mod tests {
    use super::{habits, subjects};
    use crate::base::words::is_word_char;

    fn exists(name: &str) -> bool {
        crate::builtins::topics().flat_map(|topic| topic.builtins()).any(|builtin| builtin.name == name)
    }

    #[test]
    fn every_subject_names_functions_that_exist() {
        let names = subjects::SUBJECTS.iter().flat_map(|(_, names)| names.split(' '));
        assert_eq!(Vec::from_iter(names.filter(|name| !exists(name))), [""; 0]);
    }

    #[test]
    fn every_hint_calls_functions_that_exist() {
        let hints = habits::ANYWHERE.iter().chain(habits::AFTER_A_DOT).map(|(_, hint)| hint);
        let pieces =
            hints.flat_map(|hint| hint.split_inclusive('(').filter_map(|piece| piece.strip_suffix('(')));
        let called = pieces.filter_map(|piece| piece.rsplit(|c| !is_word_char(c)).next());
        let is_variable = |name: &str| name.len() < 2 || name == "ts";
        assert_eq!(Vec::from_iter(called.filter(|name| !is_variable(name) && !exists(name))), [""; 0]);
    }

    #[test]
    fn no_habit_is_a_function_here() {
        let names = habits::ANYWHERE.iter().flat_map(|(names, _)| names.split(' '));
        assert_eq!(Vec::from_iter(names.filter(|name| exists(name))), [""; 0]);
    }
}
