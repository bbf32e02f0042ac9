//! Where results go. A file gets its name only when it is whole.

use crate::input::{FileId, file_id, is_standard_stream, same_file};
use crate::report::{Failure, Outcome, escaped};
use crate::signals;
use crate::spared::Spared;
use std::fs::{self, File, FileTimes, Metadata, Permissions};
use std::io::{self, IsTerminal, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::{self, Path, PathBuf};
use tempfile::TempPath;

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

/// A file under a temporary name, in the folder of its final one.
struct Draft {
    id: FileId,
    temporary: TempPath,
    target: PathBuf,
    force: bool,
    model: Option<Metadata>,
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
        let Ok(metadata) = fs::metadata(path) else { return Self::file(path, rules) };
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
        let is_disk = metadata.file_type().is_block_device();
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
        if let Ok(metadata) = fs::metadata(path) {
            refuse_an_input(&name, &metadata, rules)?;
            let spared = rules.spared.filter(|_| rules.force);
            if let Some(objection) = spared.and_then(|spared| spared.objection(&metadata)) {
                return Err(Failure::error(name, objection));
            }
        }
        match fs::symlink_metadata(path) {
            _ if path.is_dir() => return Err(Failure::error(name, "is a directory")),
            Ok(_) if !rules.force => return Err(already_exists(&name)),
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(failure(error)),
            _ => {}
        }
        let target = path::absolute(path).map_err(failure)?;
        // A copy of a private file must not be readable while it is written.
        let mode = if rules.model.is_some() { 0o600 } else { 0o666 };
        let (file, temporary) = signals::remove_on_signal(|| {
            let create =
                |path: &Path| File::options().write(true).create_new(true).mode(mode).open(path);
            let file =
                tempfile::Builder::new().prefix(".huffkit-").make_in(folder(&target), create)?;
            let path = file.path().to_owned();
            Ok((file.into_parts(), path))
        })
        .map_err(failure)?;
        let id = file_id(&file.metadata().map_err(failure)?);
        let draft =
            Draft { id, temporary, target, force: rules.force, model: rules.model.cloned() };
        Ok(Self { name, file, draft: Some(draft) })
    }

    pub fn is_terminal(&self) -> bool {
        self.file.is_terminal()
    }

    /// The file that has been made for the bytes, unless they go down a stream.
    pub fn new_file(&self) -> Option<FileId> {
        self.draft.as_ref().map(|draft| draft.id)
    }

    pub fn write(&mut self, bytes: &[u8]) -> Outcome {
        self.file.write_all(bytes).map_err(|error| Failure::io(&self.name, error))
    }

    /// Gives a new file its name. With `durable`, it is on the disk when the call returns.
    pub fn finish(mut self, durable: bool) -> Outcome {
        let Some(draft) = self.draft.take() else { return Ok(()) };
        draft.publish(&self.file, durable).map_err(|error| match error.kind() {
            io::ErrorKind::AlreadyExists => already_exists(&self.name),
            _ => Failure::io(&self.name, error),
        })
    }

    /// Writes all of a small output.
    pub fn finish_with(mut self, bytes: &[u8]) -> Outcome {
        self.write(bytes)?;
        self.finish(false)
    }
}

/// Writes text to standard output. Unlike `print!`, it reports a failure.
pub fn print(text: impl AsRef<[u8]>) -> Outcome {
    Output::standard(Rules::default())?.finish_with(text.as_ref())
}

impl Draft {
    fn publish(self, file: &File, durable: bool) -> io::Result<()> {
        if let Some(model) = &self.model {
            copy_attributes(model, file);
        }
        if durable {
            file.sync_all()?;
        }
        signals::release(|| {
            let persist = if self.force { TempPath::persist } else { TempPath::persist_noclobber };
            persist(self.temporary, &self.target).map_err(|failure| failure.error)
        })?;
        // Not every folder can be opened or synchronised, and the data itself is already safe.
        if durable && let Ok(folder) = File::open(folder(&self.target)) {
            let _ = folder.sync_all();
        }
        Ok(())
    }
}

fn standard_output() -> io::Result<(File, Metadata)> {
    let file = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    let metadata = file.metadata()?;
    Ok((file, metadata))
}

fn folder(absolute: &Path) -> &Path {
    absolute.parent().unwrap_or(absolute)
}

fn already_exists(name: &str) -> Failure {
    Failure::warning(name, "already exists; not overwritten (-f overwrites it)")
}

/// A terminal, a socket or `/dev/null` may well be read and written at once.
fn refuse_an_input(name: &str, output: &Metadata, rules: Rules) -> Outcome {
    let kind = output.file_type();
    let stores_data = kind.is_file() || kind.is_block_device() || kind.is_fifo();
    if stores_data && rules.inputs.iter().any(|input| same_file(input, output)) {
        return Err(Failure::error(name, "input and output are the same file"));
    }
    Ok(())
}

/// Does what the user and the file system allow: a missing attribute is no reason to lose data.
fn copy_attributes(model: &Metadata, file: &File) {
    let mut mode = model.mode() & 0o7777;
    if fchown(file, None, Some(model.gid())).is_err() {
        // The file is in another group, which gets no more than everyone had.
        mode &= 0o5707 | (mode & 0o007) << 3;
    }
    if fchown(file, Some(model.uid()), None).is_err() {
        mode &= !0o4000;
    }
    let _ = file.set_permissions(Permissions::from_mode(mode));
    if let (Ok(accessed), Ok(modified)) = (model.accessed(), model.modified()) {
        let _ = file.set_times(FileTimes::new().set_accessed(accessed).set_modified(modified));
    }
}
