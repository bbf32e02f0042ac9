//! `*` and `?`. No name can hold either, so quotes need not switch them off, and
//! `"My Files\*.txt"` works. Brackets are common in names, and mean nothing.

use std::ffi::{OsStr, OsString};
use std::fs::{self, DirEntry};
use std::os::windows::fs::MetadataExt;
use std::path::{Component, Path, PathBuf};
use winapi_util::file::is_hidden;

/// The paths that `argument` matches, in order, or else `argument` itself.
pub fn expand(argument: OsString) -> Vec<OsString> {
    let parts = Path::new(&argument).components();
    if !parts.clone().any(is_pattern) {
        return vec![argument];
    }
    let mut found = vec![PathBuf::new()];
    for part in parts {
        if is_pattern(part) {
            let pattern = letters(part.as_os_str());
            found = found.iter().flat_map(|folder| matches_in(folder, &pattern)).collect();
        } else {
            found.iter_mut().for_each(|path| path.push(part));
        }
    }
    found.retain(|path| path.symlink_metadata().is_ok());
    if found.is_empty() { vec![argument] } else { found.into_iter().map(as_operand).collect() }
}

/// The `?` of `\\?\` belongs to a prefix.
fn is_pattern(part: Component<'_>) -> bool {
    let is_wild = |byte: &u8| matches!(byte, b'*' | b'?');
    matches!(part, Component::Normal(name) if name.as_encoded_bytes().iter().any(is_wild))
}

/// As with `dir`, hidden files are left out, and `*.*` matches a name without a dot too.
fn matches_in(folder: &Path, pattern: &[char]) -> Vec<PathBuf> {
    let is_wanted = |entry: &DirEntry| {
        let name = letters(&entry.file_name());
        let stem = pattern.strip_suffix(&['.', '*']);
        (fits(pattern, &name) || stem.is_some_and(|stem| fits(stem, &name)))
            && !entry.metadata().is_ok_and(|file| is_hidden(file.file_attributes().into()))
    };
    let entries = fs::read_dir(folder.join(".")).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.filter(is_wanted).map(|entry| entry.file_name()).collect();
    names.sort();
    names.into_iter().map(|name| folder.join(name)).collect()
}

/// In capitals, letter for letter: `ß` stays, as it does for the file system.
fn letters(name: &OsStr) -> Vec<char> {
    let capital = |letter: char| match letter.to_uppercase() {
        mut capitals if capitals.len() == 1 => capitals.next().unwrap_or(letter),
        _ => letter,
    };
    name.to_string_lossy().chars().map(capital).collect()
}

fn fits(pattern: &[char], name: &[char]) -> bool {
    // Whether the pattern so far matches the name's first 0, 1, 2... letters.
    let mut reached = vec![false; name.len() + 1];
    reached[0] = true;
    for &wanted in pattern {
        if wanted == '*' {
            (0..name.len()).for_each(|at| reached[at + 1] |= reached[at]);
        } else {
            for (at, &letter) in name.iter().enumerate().rev() {
                reached[at + 1] = reached[at] && (wanted == '?' || wanted == letter);
            }
            reached[0] = false;
        }
    }
    reached[name.len()]
}

/// A file named `--rm` must not become an option.
fn as_operand(path: PathBuf) -> OsString {
    let has_dash = path.as_os_str().as_encoded_bytes().starts_with(b"-");
    if has_dash { Path::new(".").join(path).into() } else { path.into() }
}
