//! Finding the benchmarks under the given paths, naming them, and taking one shard of them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::results::Shard;
use crate::{Error, Result};

pub struct Source {
    /// The same on every machine: the path below the root, less `.zst`.
    pub name: String,
    pub path: PathBuf,
}

/// The benchmarks in order of their names. Without a `root`, it is the nearest directory that leaves each
/// given directory, and the directory of each given file, in the name.
pub fn discover(paths: &[PathBuf], root: Option<&Path>) -> Result<Vec<Source>> {
    let paths = paths.iter().map(|path| absolute(path)).collect::<Result<Vec<_>>>()?;
    let root = match root {
        Some(root) => absolute(root)?,
        None => common_root(&paths),
    };
    let mut found = BTreeMap::new();
    for path in &paths {
        for entry in WalkDir::new(path).follow_links(true).sort_by_file_name() {
            let entry = entry.map_err(|error| Error::Invalid(error.to_string()))?;
            if entry.file_type().is_file() && (entry.depth() == 0 || is_script(entry.path())) {
                found.entry(name_below(&root, entry.path())?).or_insert(entry.into_path());
            }
        }
    }
    if found.is_empty() {
        return Err(Error::Invalid("found no .smt2 or .smt2.zst file under the given paths".into()));
    }
    Ok(found.into_iter().map(|(name, path)| Source { name, path }).collect())
}

/// Dealing the files out in turn gives every shard its share of each family, and so of the hard ones.
pub fn take_shard(sources: Vec<Source>, shard: Shard) -> Vec<Source> {
    sources.into_iter().skip(shard.index - 1).step_by(shard.count).collect()
}

/// Resolves `.`, `..` and linked directories above the path, but keeps the name that the user gave it.
fn absolute(path: &Path) -> Result<PathBuf> {
    let resolved = path.canonicalize().map_err(Error::at(path))?;
    let absolute = std::path::absolute(path).map_err(Error::at(path))?;
    match (absolute.parent(), absolute.file_name()) {
        (Some(parent), Some(name)) => Ok(parent.canonicalize().map_err(Error::at(path))?.join(name)),
        _ => Ok(resolved),
    }
}

fn common_root(paths: &[PathBuf]) -> PathBuf {
    let roots = paths.iter().map(|path| {
        let levels = if path.is_dir() { 1 } else { 2 };
        path.ancestors().nth(levels).unwrap_or(Path::new("/"))
    });
    let common = roots.reduce(|common, root| {
        common.ancestors().find(|ancestor| root.starts_with(ancestor)).unwrap_or(Path::new("/"))
    });
    common.map(Path::to_owned).unwrap_or_default()
}

fn is_script(path: &Path) -> bool {
    let name = path.as_os_str().as_encoded_bytes();
    name.ends_with(b".smt2") || name.ends_with(b".smt2.zst")
}

fn name_below(root: &Path, path: &Path) -> Result<String> {
    let outside = |_| Error::Invalid(format!("{} is not under the root {}", path.display(), root.display()));
    let relative = path.strip_prefix(root).map_err(outside)?;
    // Escaping keeps apart two names that differ only in bytes that are not UTF-8.
    let name = match relative.to_str() {
        Some(name) => name.to_owned(),
        None => relative.as_os_str().as_encoded_bytes().escape_ascii().to_string(),
    };
    Ok(name.strip_suffix(".zst").unwrap_or(&name).to_owned())
}
