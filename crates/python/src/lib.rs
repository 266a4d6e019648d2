//! `plait._native`: a solver of `plait-smt` and the two commands, for the Python package around it.
//!
//! Terms cross as SMT-LIB text. Python keeps its own, since those of z3py belong to no solver.

mod interruptible;
mod solver;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use pyo3::exceptions::PyException;
use pyo3::prelude::*;

pyo3::create_exception!(plait, Z3Exception, PyException, "A wrong sort or argument, or a call out of turn.");

/// Runs the `plait` command, and gives its exit status. `line[0]` is the file that started it.
#[pyfunction]
fn run_command(line: Vec<OsString>) -> u8 {
    let program = line.first().map(PathBuf::from).unwrap_or_default();
    let code = plait_command::main(line, || std::path::absolute(program));
    // Nobody is left to tell if the reader has gone.
    _ = io::stdout().flush();
    (0..=u8::MAX).find(|&status| ExitCode::from(status) == code).unwrap_or(1)
}

/// Runs the `plait-check` command, likewise.
#[pyfunction]
fn run_checker(line: Vec<OsString>) -> u8 {
    let status = plait_check::command::run(line.into_iter().skip(1));
    _ = io::stdout().flush();
    status
}

#[pyfunction]
fn check_certificate(python: Python<'_>, script: &str, certificates: &str) -> PyResult<Vec<usize>> {
    let checked = python.detach(|| plait_smt::check_certificate(script, certificates));
    checked.map_err(|refusal| Z3Exception::new_err(refusal.to_string()))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("Z3Exception", module.py().get_type::<Z3Exception>())?;
    module.add_class::<solver::Solver>()?;
    module.add_function(wrap_pyfunction!(check_certificate, module)?)?;
    module.add_function(wrap_pyfunction!(run_checker, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}
