//! Links the executables statically where the system has the archives for it.
//!
//! Loading shared libraries takes as long as a typical query. Cargo can turn on `crt-static` only through
//! `RUSTFLAGS` with an explicit target, which neither `cargo build` nor `cargo install` would pick up. So each
//! system library is shadowed by a linker script that names its archive. Set `PLAIT_DYNAMIC` to opt out.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The libraries that `rustc` asks for, and the archives that stand in for each.
const LIBRARIES: [(&str, &[&str]); 4] = [
    ("c", &["libc.a", "libgcc_eh.a", "libgcc.a"]),
    ("gcc_s", &["libgcc_eh.a", "libgcc.a"]),
    ("m", &["libm.a"]),
    ("stdc++", &["libstdc++.a"]),
];

fn main() {
    println!("cargo::rerun-if-env-changed=PLAIT_DYNAMIC");
    let variable = |name| env::var(name).unwrap_or_default();
    let native_glibc = variable("TARGET") == variable("HOST") && variable("TARGET").ends_with("-linux-gnu");
    let already_static = variable("CARGO_CFG_TARGET_FEATURE").contains("crt-static");
    // A search path ahead of the scripts would mix in a shared library, and the result would not start. For the
    // same reason no dependency may put a system directory on the search path.
    let custom_link = !variable("RUSTC_LINKER").is_empty()
        || ["-L", "link", "sanitizer"].iter().any(|flag| variable("CARGO_ENCODED_RUSTFLAGS").contains(flag));
    let opted_out = already_static || custom_link || env::var_os("PLAIT_DYNAMIC").is_some();
    let directory = PathBuf::from(variable("OUT_DIR"));
    if native_glibc && !opted_out && shadow(&directory).is_some() {
        for argument in [&format!("-L{}", directory.display()), "-static", "-no-pie"] {
            println!("cargo::rustc-link-arg-bins={argument}");
        }
    }
}

/// Writes the linker scripts, or returns `None` if an archive is missing.
fn shadow(directory: &Path) -> Option<()> {
    for (library, archives) in LIBRARIES {
        let paths: Vec<String> = archives.iter().map(|archive| locate(archive)).collect::<Option<_>>()?;
        fs::write(directory.join(format!("lib{library}.so")), format!("GROUP({})\n", paths.join(" ")))
            .ok()?;
    }
    Some(())
}

/// The quoted path at which the linker driver would find an archive.
fn locate(archive: &str) -> Option<String> {
    let output = Command::new("cc").arg(format!("-print-file-name={archive}")).output().ok()?;
    let path = String::from_utf8(output.stdout).ok()?;
    Path::new(path.trim()).is_absolute().then(|| format!("\"{}\"", path.trim()))
}
