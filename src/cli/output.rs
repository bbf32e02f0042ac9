//! Where results go. A file gets its name only when it is whole.

use crate::input::is_standard_stream;
use crate::report::{Failure, Outcome, escaped};
use crate::spared::Spared;
use crate::system::{self, Draft, FileId, Metadata, same_file};
use std::fs::{self, File};
use std::io::{self, IsTerminal};
use std::path::Path;

/// What an output must respect.
#[derive(Clone, Copy, Default)]
pub struct Rules<'a> {
    /// Whether an existing file may be replaced.
    pub force: bool,
    /// The files that are read, and so must not be written.
    pub inputs: &'a [Metadata],
    /// The files that not even `force` replaces.
    pub spared: Option<&'a Spared>,
    /// The file whose owner, mode and times a new file takes.
    pub model: Option<&'a Metadata>,
}

/// An open output. Dropping it without [`finish`](Self::finish) leaves no file behind.
pub struct Output {
    /// Escaped, for messages.
    pub name: String,
    file: File,
    draft: Option<Draft>,
}

impl Output {
    pub fn standard(rules: Rules) -> Outcome<Self> {
        let name = String::from("standard output");
        let (file, metadata) = standard_output().map_err(|error| Failure::io(&name, error))?;
        refuse_an_input(&name, &metadata, rules)?;
        Ok(Self { name, file, draft: None })
    }

    /// An output that the user named: links are followed, and pipes and devices written in place.
    pub fn named(path: &Path, rules: Rules) -> Outcome<Self> {
        if is_standard_stream(path) {
            return Self::standard(rules);
        }
        let Ok(metadata) = system::metadata(path) else { return Self::file(path, rules) };
        let name = escaped(path);
        let failure = |error| Failure::io(&name, error);
        if metadata.is_file() && path.is_symlink() {
            // `/dev/stdout` is such a link when the shell has redirected it.
            if standard_output().is_ok_and(|(_, standard)| same_file(&standard, &metadata)) {
                return Self::standard(rules);
            }
            if rules.force {
                return Self::file(&fs::canonicalize(path).map_err(failure)?, rules);
            }
        }
        let is_disk = system::is_disk(&metadata);
        if metadata.is_file() || metadata.is_dir() || (is_disk && !rules.force) {
            return Self::file(path, rules);
        }
        refuse_an_input(&name, &metadata, rules)?;
        let file = File::options().write(true).open(path).map_err(failure)?;
        Ok(Self { name, file, draft: None })
    }

    /// A new regular file. Whatever has the name now is replaced, never written through.
    pub fn file(path: &Path, rules: Rules) -> Outcome<Self> {
        let name = escaped(path);
        let failure = |error| Failure::io(&name, error);
        if let Ok(metadata) = system::metadata(path) {
            refuse_an_input(&name, &metadata, rules)?;
            let spared = rules.spared.filter(|_| rules.force);
            if let Some(objection) = spared.and_then(|spared| spared.objection(&metadata)) {
                return Err(Failure::error(name, objection));
            }
        }
        match system::link_metadata(path) {
            _ if path.is_dir() => return Err(Failure::error(name, "is a directory")),
            Ok(_) if !rules.force => return Err(already_exists(&name)),
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(failure(error)),
            _ => {}
        }
        let (file, draft) = Draft::new(path, rules.force, rules.model).map_err(failure)?;
        Ok(Self { name, file, draft: Some(draft) })
    }

    pub fn is_terminal(&self) -> bool {
        self.file.is_terminal()
    }

    /// Whether a file has been made for the bytes, which otherwise go down a stream.
    pub fn is_new_file(&self) -> bool {
        self.draft.is_some()
    }

    pub fn write(&mut self, bytes: &[u8]) -> Outcome {
        system::write_all(&self.file, bytes).map_err(|error| Failure::io(&self.name, error))
    }

    /// Closes the output, and gives a new file its name. With `durable`, that is on the disk when
    /// the call returns. The result identifies the new file.
    pub fn finish(self, durable: bool) -> Outcome<Option<FileId>> {
        let Self { name, file, draft } = self;
        let result = match draft {
            Some(draft) => draft.publish(file, durable).map(Some),
            None => close_stream(file).map(|()| None),
        };
        result.map_err(|error| match error.kind() {
            io::ErrorKind::AlreadyExists => already_exists(&name),
            _ => Failure::io(&name, error),
        })
    }

    /// Writes all of a small output.
    pub fn finish_with(mut self, bytes: &[u8]) -> Outcome {
        self.write(bytes)?;
        self.finish(false).map(drop)
    }
}

/// Writes text to standard output. Unlike `print!`, it reports a failure.
pub fn print(text: impl AsRef<[u8]>) -> Outcome {
    Output::standard(Rules::default())?.finish_with(text.as_ref())
}

fn close_stream(file: File) -> io::Result<()> {
    // A disk reports a failed write only to those who wait for it.
    if system::is_disk(&system::metadata_of(&file)?) {
        system::sync(&file)?;
    }
    system::close(file)
}

pub fn standard_output() -> io::Result<(File, Metadata)> {
    let file = system::standard_output()?;
    let metadata = system::metadata_of(&file)?;
    Ok((file, metadata))
}

fn already_exists(name: &str) -> Failure {
    Failure::warning(name, "already exists; not overwritten (-f overwrites it)")
}

fn refuse_an_input(name: &str, output: &Metadata, rules: Rules) -> Outcome {
    if system::stores_data(output) && rules.inputs.iter().any(|input| same_file(input, output)) {
        return Err(Failure::error(name, "input and output are the same file"));
    }
    Ok(())
}
