//! Tests that drive the real binary: as a script, through a pipe and on a pseudo-terminal.

mod analyses;
mod chartfts;
mod charts;
#[path = "../common/mod.rs"]
mod common;
mod examples;
mod files;
mod floors;
mod long_maths;
#[cfg(target_os = "linux")]
mod look;
mod memory;
mod messages;
mod prompt;
mod screen;
mod scripts;
mod sweep;
