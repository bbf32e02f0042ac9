//! The names of squeezed files. `NOTE.TQT` has lost a letter, so it stores the name `NOTE.TXT`.

use crate::report::steers_the_terminal;
use crate::system;
use huffkit::Format;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

/// The name follows the magic number and the checksum.
const NAME_OFFSET: usize = 4;
const LONGEST_FILE_NAME: usize = 255;

/// How much of a file's start holds any name that the library accepts.
pub const HEADER_SIZE: usize = NAME_OFFSET + 1025;

/// The formats that are named in the same way, with a Q, a Z or a Y. We do not read them.
pub const SQ2_MAGIC: &[u8] = b"\xFA\xFF";
pub const CRUNCH_MAGIC: &[u8] = b"\x76\xFE";
pub const CRLZH_MAGIC: &[u8] = b"\x76\xFD";

/// Whether a file that was found in a folder is a squeezed one, or a relative to be named.
///
/// Neither its name nor two bytes are enough: `.SQL` has the Q, and raw samples start with anything.
pub fn is_squeezed(path: &Path) -> bool {
    let mut header = Vec::new();
    let read = |file: File| file.take(HEADER_SIZE as u64).read_to_end(&mut header);
    let unreadable = File::open(path).and_then(read).is_err();
    let has_magic = Format::detect(&header) == Some(Format::Sq);
    let is_relative = [SQ2_MAGIC, CRUNCH_MAGIC, CRLZH_MAGIC].map(|magic| header.starts_with(magic));
    match middle_letter(path) {
        Some(b'Q') if has_magic || unreadable => return true,
        Some(b'Q' | b'Z' | b'Y') if is_relative.contains(&true) => return true,
        _ => {}
    }
    let is_text = |name: &[u8]| name.iter().all(|byte| matches!(byte, b' '..=b'~'));
    has_magic && stored_name(&header).is_some_and(|name| name.len() > 2 && is_text(name))
}

/// Where the squeezed file at `path`, which starts with `header`, is restored: beside itself, under
/// its stored name, or failing that under its own without the extension.
pub fn restored_name(path: &Path, header: &[u8]) -> Option<PathBuf> {
    let is_another = |name: &String| path.file_name().is_none_or(|own| own != name.as_str());
    match stored_name(header).and_then(safe_name).filter(is_another) {
        Some(name) => Some(path.with_file_name(name)),
        None => (middle_letter(path) == Some(b'Q')).then(|| path.with_extension("")),
    }
}

fn middle_letter(path: &Path) -> Option<u8> {
    match path.extension()?.as_encoded_bytes() {
        [_, letter] | [_, letter, _] => Some(letter.to_ascii_uppercase()),
        _ => None,
    }
}

fn stored_name(header: &[u8]) -> Option<&[u8]> {
    let rest = header.get(NAME_OFFSET..)?;
    Some(&rest[..rest.iter().position(|&byte| byte == 0)?])
}

/// The name without its drive and folders, if that leaves one. It is neither hidden nor special.
fn safe_name(stored: &[u8]) -> Option<String> {
    let text = match str::from_utf8(stored) {
        Ok(text) => text.into(),
        // CP/M keeps a file's attributes in the top bits of its name.
        Err(_) => stored.iter().map(|&byte| char::from(byte & 0x7F)).collect::<String>(),
    };
    let base = text.rsplit(['/', '\\', ':']).next()?;
    // CP/M fills both parts with spaces, and a name without an extension may keep its dot.
    let parts: Vec<&str> = base.trim_end_matches(['.', ' ']).rsplitn(2, '.').collect();
    let mut name = match parts[..] {
        [extension, stem] => format!("{}.{extension}", stem.trim_matches(' ')),
        _ => parts.concat().trim_matches(' ').into(),
    };
    if name.starts_with('.') {
        name.replace_range(..1, "_");
    }
    let name = system::usable_name(name.replace(steers_the_terminal, "_"));
    (1..=LONGEST_FILE_NAME).contains(&name.len()).then_some(name)
}
