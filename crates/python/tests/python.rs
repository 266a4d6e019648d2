//! Runs the package's Python tests on the module that this build has made.

#![cfg(unix)]

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

#[test]
fn the_python_tests_pass() -> io::Result<()> {
    let sources = Path::new(env!("CARGO_MANIFEST_DIR"));
    let site = Path::new(env!("CARGO_TARGET_TMPDIR")).join("python");
    let package = site.join("plait");
    if package.exists() {
        fs::remove_dir_all(&package)?;
    }
    fs::create_dir_all(&package)?;
    for entry in fs::read_dir(sources.join("plait"))? {
        let entry = entry?;
        if entry.path().extension().is_none_or(|extension| extension != "so") {
            symlink(entry.path(), package.join(entry.file_name()))?;
        }
    }
    let module = env::current_exe()?.with_file_name(format!("{DLL_PREFIX}plait_python{DLL_SUFFIX}"));
    symlink(module, package.join("_native.abi3.so"))?;

    let python = env::var_os("PYO3_PYTHON").unwrap_or("python3".into());
    let mut tests = Command::new(python);
    tests.args(["-m", "unittest"]).current_dir(sources.join("tests")).env("PYTHONPATH", site);
    let run = tests.output().expect("these tests need python3, 3.10 or later");
    let report = String::from_utf8_lossy(&run.stderr);
    assert!(run.status.success(), "{report}");
    println!("{report}");
    Ok(())
}
