//! The file of `--certificate`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub struct CertificateFile {
    file: File,
    path: PathBuf,
}

impl CertificateFile {
    /// Empties the file, so that no certificate of an earlier run is left in it.
    pub fn create(path: &Path, script: Option<&Path>) -> Result<CertificateFile, String> {
        if holds_script(path, script) {
            return Err(format!("{} is a script; not overwriting it with certificates", path.display()));
        }
        let file = File::create(path).map_err(|error| cannot_write(path, error))?;
        Ok(CertificateFile { file, path: path.to_owned() })
    }

    pub fn append(&mut self, certificate: &str) -> Result<(), String> {
        self.file.write_all(certificate.as_bytes()).map_err(|error| cannot_write(&self.path, error))
    }
}

/// Whoever forgets the flag's value gives it the name of the script.
fn holds_script(path: &Path, script: Option<&Path>) -> bool {
    let is_other_text = |text: Vec<u8>| !text.is_empty() && !text.starts_with(b"(plait-certificate");
    let is_named_so = path.extension().is_some_and(|extension| extension == "smt2" || extension == "zst");
    match script {
        Some(script) => path.canonicalize().is_ok_and(|path| script.canonicalize().ok() == Some(path)),
        None => is_named_so && path.is_file() && fs::read(path).is_ok_and(is_other_text),
    }
}

fn cannot_write(path: &Path, error: io::Error) -> String {
    format!("cannot write {}: {error}", path.display())
}
