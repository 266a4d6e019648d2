//! Links CaDiCaL's C++ runtime statically where the compiler has an archive of it: loading the shared
//! library would cost every start of the program more than a millisecond.

use std::env;
use std::path::PathBuf;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=CXX");
    let native = env::var_os("HOST") == env::var_os("TARGET");
    if env::var_os("CARGO_FEATURE_CADICAL").is_some()
        && native
        && let Some(directory) = runtime_directory()
    {
        println!("cargo::rustc-link-search=native={}", directory.display());
        println!("cargo::rustc-link-lib=static:-bundle=stdc++");
    }
}

fn runtime_directory() -> Option<PathBuf> {
    let compiler = env::var_os("CXX").unwrap_or_else(|| "c++".into());
    let output = Command::new(compiler).arg("-print-file-name=libstdc++.a").output().ok()?;
    let archive = PathBuf::from(String::from_utf8(output.stdout).ok()?.trim());
    archive.is_file().then(|| archive.parent().map(PathBuf::from)).flatten()
}
