//! `plait report`: judging the recorded runs, and showing them as text, CSV, a plot or a page.

mod cactus;
mod certified;
mod compare;
mod engines;
mod html;
mod judge;
mod spreadsheet;
mod summary;
mod table;
mod teams;

pub use compare::Comparison;
pub use judge::Scoreboard;
pub(crate) use judge::contradicts_expectation;
