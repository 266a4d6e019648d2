//! Plait decides SMT-LIB string constraints with linear integer arithmetic.
//!
//! Build terms or feed text to a [`Solver`], check, and read the model:
//!
//! ```
//! use plait_smt::{Answer, Solver, Sort};
//!
//! let mut solver = Solver::default();
//! let path = solver.declare("path", Sort::String)?;
//! let formula = solver.parse(r#"(= (str.++ "/home/" path) "/home/ada")"#)?;
//! solver.assert(&formula)?;
//! assert_eq!(solver.check(), Answer::Sat);
//! assert_eq!(solver.value(&path)?.to_text().as_deref(), Some("ada"));
//!
//! assert_eq!(solver.execute("(assert (< (str.len path) 3)) (check-sat)"), "unsat\n");
//! # Ok::<(), plait_smt::Error>(())
//! ```
//!
//! The library does not print or exit, and no thread outlives the call that started it.

#![warn(missing_docs)]

mod best;
mod building;
mod certificate;
mod collect;
mod compaction;
mod config;
mod console;
mod cores;
mod engines;
mod enumerate;
mod error;
mod explain;
mod explanation;
pub mod extend;
mod info;
mod model;
mod model_text;
mod objective;
mod optimise;
mod options;
mod peers;
mod probe;
mod query;
mod ratio;
mod recall;
mod registered;
mod reply;
mod restate;
mod rules;
mod script;
mod shares;
mod solver;
mod sort;
mod stack;
mod statistics;
mod sweep;
mod term;
mod transcript;
mod value;

pub use certificate::{Certificate, check_certificate};
pub use config::Config;
pub use console::{Channel, Console};
pub use dashu_int::IBig as Integer;
#[doc(hidden)]
pub use engines::ENGINES;
pub use engines::describe_engines;
pub use error::Error;
pub use explanation::Explanation;
pub use objective::{Bound, Optimum};
#[doc(hidden)]
pub use peers::is_tuning_option;
pub use plait_portfolio::Schedule;
pub use ratio::Ratio;
pub use rules::describe_rules;
pub use solver::{Answer, Canceller, Solver};
pub use sort::{AnySort, Sort};
pub use statistics::Statistics;
pub use term::{Expr, Term};
pub use value::Value;
