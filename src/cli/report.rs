//! What the command says on standard error, and the exit status that follows from it.

use crate::system;
use std::ffi::OsStr;
use std::fmt::{Display, Write as _};
use std::io;
use std::process::ExitCode;

pub type Outcome<T = ()> = Result<T, Failure>;

/// Why a piece of work was not done.
#[derive(Debug)]
pub enum Failure {
    /// Exit status 1.
    Error(String),
    /// The file was left alone on purpose. Exit status 2, as with gzip.
    Warning(String),
    /// Nobody reads the output any more.
    ClosedPipe,
}

impl Failure {
    pub fn error(subject: impl Display, cause: impl Display) -> Self {
        Self::Error(format!("{subject}: {cause}"))
    }

    pub fn warning(subject: impl Display, cause: impl Display) -> Self {
        Self::Warning(format!("{subject}: {cause}"))
    }

    pub fn io(subject: impl Display, error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            return Self::ClosedPipe;
        }
        let text = error.to_string();
        Self::error(subject, text.split(" (os error").next().unwrap_or_default())
    }
}

/// Collects the outcomes of many files.
#[derive(Default)]
pub struct Reporter {
    pub quiet: bool,
    failed: bool,
    warned: bool,
}

impl Reporter {
    /// Prints a failure, so that the next file can have its turn.
    pub fn record(&mut self, outcome: Outcome) {
        match outcome {
            Ok(()) => {}
            Err(Failure::ClosedPipe) => system::end_on_closed_pipe(),
            Err(Failure::Error(message)) => {
                self.failed = true;
                say(format_args!("huffkit: {message}"));
            }
            Err(Failure::Warning(message)) => {
                self.warned = true;
                self.note(message);
            }
        }
    }

    /// Prints a remark that does not change the exit status.
    pub fn note(&self, message: impl Display) {
        if !self.quiet {
            say(format_args!("huffkit: {message}"));
        }
    }

    pub fn exit_code(&self) -> ExitCode {
        ExitCode::from(if self.failed { 1 } else { 2 * u8::from(self.warned) })
    }
}

/// Writes a line to standard error in one piece. Unlike `eprintln!`, it cannot panic.
pub fn say(line: impl Display) {
    let _ = system::write_to_standard_error(format!("{line}\n").as_bytes());
}

/// Like [`say`], and tells whether the line has reached a place where it can be read.
pub fn say_for_the_record(line: impl Display) -> bool {
    system::standard_error_is_kept()
        && system::write_to_standard_error(format!("{line}\n").as_bytes()).is_ok()
}

/// A name that is safe to print: it cannot move the cursor, start a line or reorder the text.
pub fn escaped(name: impl AsRef<OsStr>) -> String {
    let mut text = String::new();
    for chunk in name.as_ref().as_encoded_bytes().utf8_chunks() {
        for character in chunk.valid().chars() {
            // Where it parts folders, a doubled backslash would be another path.
            let is_escape = character == '\\' && !std::path::is_separator(character);
            if is_escape || steers_the_terminal(character) {
                text.extend(character.escape_default());
            } else {
                text.push(character);
            }
        }
        for byte in chunk.invalid() {
            let _ = write!(text, "\\x{byte:02x}");
        }
    }
    text
}

/// Control characters, line separators and the marks that change the direction of text.
pub fn steers_the_terminal(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}')
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The share of `plain` bytes that compression saved, as gzip states it.
pub fn saving(compressed: u64, plain: u64) -> String {
    let share = if plain == 0 { 0.0 } else { 1.0 - compressed as f64 / plain as f64 };
    format!("{:.1}%", 100.0 * share)
}
