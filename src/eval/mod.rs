//! Walks the syntax tree: scopes, calls, indexing and assignment.

mod args;
mod assignment;
mod builtin;
mod calls;
mod conform;
mod cycles;
mod dispatch;
mod edition;
mod expressions;
mod handles;
mod host;
mod input_parser;
mod interpreter;
mod lookup;
mod options;
mod paths;
mod scalar_code;
mod scope;
mod statements;
mod unknown_names;
mod validation;
mod warnings;
mod workspace;

pub use args::Args;
pub use builtin::{Builtin, Class, Library, Outputs, ScalarForm, Script, Topic, many, none, one};
pub use edition::Edition;
#[cfg(test)]
pub use host::Silent;
pub use host::{Host, Screen};
pub use input_parser::{Input, InputKind, InputParser};
pub use interpreter::Interpreter;
pub use lookup::{Callee, read_source};
pub use options::{Opt, OptionList, Options, choose, pairs};
pub use workspace::Workspace;
