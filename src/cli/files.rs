//! Compressing, restoring, testing and listing files: what to do with each name given.

use crate::args::{CodingArgs, FileArgs};
use crate::codecs::Codecs;
use crate::identify::{Content, identify, unrecognised};
use crate::input::{Input, is_standard_stream};
use crate::list::{Listing, Sizes};
use crate::names::Suffixes;
use crate::output::{Output, Rules};
use crate::report::{Failure, Outcome, Reporter, escaped, saving, say};
use crate::spared::Spared;
use crate::tables::refuse_a_spent_stream;
use crate::transfer::{Stop, Transfer, only_padding_is_left};
use crate::walk::Walk;
use huffkit::{ErrorKind, Format};
use std::path::{Path, PathBuf};
use std::{fs, slice};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Action {
    Compress,
    Decompress,
    Test,
    List,
}

struct Batch<'a> {
    args: &'a FileArgs,
    coding: &'a CodingArgs,
    reporter: &'a mut Reporter,
    action: Action,
    suffixes: Suffixes,
    codecs: Codecs<'a>,
    spared: Spared,
    transfer: Transfer,
    listing: Listing,
}

/// Works on every file. The result tells of the options; each file's outcome goes to `reporter`.
pub fn run(args: &FileArgs, coding: &CodingArgs, reporter: &mut Reporter) -> Outcome {
    let action = match args {
        FileArgs { list: true, .. } => Action::List,
        FileArgs { test: true, .. } => Action::Test,
        FileArgs { decompress: true, .. } => Action::Decompress,
        _ => Action::Compress,
    };
    check_destination(args, coding.format.filter(|_| action == Action::Compress))?;
    reporter.quiet = args.quiet;
    let codecs = Codecs::new(coding, action == Action::Compress)?;
    let mut batch = Batch {
        args,
        coding,
        reporter,
        action,
        suffixes: Suffixes::new(args.suffix.as_deref(), coding.format),
        spared: Spared::new(codecs.tables.iter().map(|table| table.id), &args.paths),
        codecs,
        transfer: Transfer::new(coding.threads.is_some_and(|threads| threads != 1)),
        listing: Listing::new(args.quiet),
    };
    if args.paths.is_empty() {
        batch.take(Path::new("-"));
    }
    for (place, path) in args.paths.iter().enumerate() {
        batch.spared.move_to(place);
        batch.take(path);
    }
    batch.listing.finish()
}

fn check_destination(args: &FileArgs, written_format: Option<Format>) -> Outcome {
    let several = args.paths.len() > 1 || args.recursive;
    if several && args.output.is_some() {
        return Err(Failure::error("-o", "takes one input; -c joins several"));
    }
    match written_format {
        Some(format) if several && args.stdout => {
            Err(Failure::error("-c", format_args!("{format} files cannot be joined")))
        }
        _ => Ok(()),
    }
}

impl Batch<'_> {
    fn take(&mut self, path: &Path) {
        if !self.args.recursive || is_standard_stream(path) || !path.is_dir() {
            let outcome = self.process(path);
            return self.reporter.record(outcome);
        }
        for found in Walk::new(path) {
            let outcome =
                found.and_then(|path| if self.suits(&path) { self.process(&path) } else { Ok(()) });
            self.reporter.record(outcome);
        }
    }

    /// Whether a file found in a folder is one to work on.
    fn suits(&self, path: &Path) -> bool {
        match self.action {
            Action::Compress => !self.suffixes.has_own(path),
            _ => self.suffixes.restored_name(path).is_some(),
        }
    }

    fn process(&mut self, path: &Path) -> Outcome {
        let mut input = self.open(path)?;
        refuse_a_spent_stream(&input, &self.codecs.tables)?;
        if self.action == Action::Compress {
            return self.compress(&mut input);
        }
        if input.is_terminal() && !self.args.force {
            let cause = "compressed data not read from a terminal (-f reads it, -h gives help)";
            return Err(Failure::Error(cause.into()));
        }
        let content = identify(&mut input, self.coding.format)?;
        if self.action == Action::Decompress {
            return self.decompress(&mut input, content);
        }
        let content = content.ok_or_else(|| unrecognised(&input))?;
        self.show_progress(&mut input, None);
        if self.action == Action::List {
            return self.list(&mut input, content);
        }
        self.decode(&mut input, content, None).map_err(|stop| stop.into_failure(&input))?;
        self.ignores_data(&mut input)?;
        if self.args.verbose {
            say(format_args!("{}: OK", input.name));
        }
        Ok(())
    }

    /// Whether outputs are files beside their inputs.
    fn names_outputs(&self) -> bool {
        let writes = matches!(self.action, Action::Compress | Action::Decompress);
        writes && !self.args.stdout && self.args.output.is_none()
    }

    /// Looks before it opens, since opening a pipe waits for its writer.
    fn open(&self, path: &Path) -> Outcome<Input> {
        if is_standard_stream(path) {
            return Input::open(path);
        }
        let with_suffix = self.suffixes.compressed_name(path);
        let implied = self.action != Action::Compress && !path.exists() && with_suffix.exists();
        let path = if implied { &with_suffix } else { path };
        let metadata = fs::metadata(path).map_err(|error| Failure::io(escaped(path), error))?;
        let obstacle = if metadata.is_dir() {
            "is a directory; ignored (-r enters it)"
        } else if !metadata.is_file() && self.names_outputs() {
            "is not a regular file; ignored (-c or -o reads it)"
        } else {
            return Input::open(path);
        };
        Err(Failure::warning(escaped(path), obstacle))
    }

    /// `rename` gives the name of an output beside its input.
    fn create(
        &self,
        input: &Input,
        rename: impl FnOnce(&Path) -> Outcome<PathBuf>,
    ) -> Outcome<Output> {
        let rules = Rules {
            force: self.args.force,
            inputs: slice::from_ref(&input.metadata),
            spared: Some(&self.spared),
            model: input.size().map(|_| &input.metadata),
        };
        match (&self.args.output, &input.path) {
            (Some(path), _) => Output::named(path, rules),
            (None, Some(path)) if !self.args.stdout => Output::file(&rename(path)?, rules),
            (None, _) => Output::standard(rules),
        }
    }

    fn show_progress(&self, input: &mut Input, output: Option<&Output>) {
        if !self.args.quiet && !output.is_some_and(Output::is_terminal) {
            input.show_progress();
        }
    }

    fn compress(&mut self, input: &mut Input) -> Outcome {
        let has_suffix = input.path.as_ref().is_some_and(|path| self.suffixes.has_own(path));
        if has_suffix && self.names_outputs() && !self.args.force {
            let (name, suffix) = (&input.name, escaped(&self.suffixes.own));
            self.reporter.note(format_args!("{name}: already has the suffix {suffix}; unchanged"));
            return Ok(());
        }
        let mut output = self.create(input, |path| Ok(self.suffixes.compressed_name(path)))?;
        if output.is_terminal() && !self.args.force {
            let cause = "compressed data not written to a terminal (-f writes it, -h gives help)";
            return Err(Failure::Error(cause.into()));
        }
        self.show_progress(input, Some(&output));
        let codec = self.codecs.for_writing(input)?;
        let mut compressed = 0;
        self.transfer.compress(codec, input, self.coding.size, |bytes| {
            compressed += bytes.len() as u64;
            output.write(bytes)
        })?;
        self.conclude(input, output, (compressed, input.consumed()), None)
    }

    fn decompress(&mut self, input: &mut Input, content: Option<Content>) -> Outcome {
        let mut output = self.create(input, |path| {
            let cause = "unknown suffix; ignored (-c or -o reads it)";
            self.suffixes.restored_name(path).ok_or_else(|| Failure::warning(&input.name, cause))
        })?;
        let content = content.ok_or_else(|| unrecognised(input))?;
        self.show_progress(input, Some(&output));
        let decoded = self.decode(input, content, Some(&mut output));
        let plain = decoded.map_err(|stop| stop.into_failure(input))?;
        let ignores_data = self.ignores_data(input)?;
        let doubt = match content {
            Content::Legacy(format) if format.needs_size() || format.needs_table() => {
                Some("its format cannot show a wrong --size or --table")
            }
            _ => ignores_data.then_some("not all of it was restored"),
        };
        self.conclude(input, output, (input.consumed(), plain), doubt)
    }

    /// Gives the plain size.
    fn decode(
        &mut self,
        input: &mut Input,
        content: Content,
        mut output: Option<&mut Output>,
    ) -> Result<u64, Stop> {
        let codec = self.codecs.for_reading(content)?;
        let mut plain = 0;
        self.transfer.decompress(codec, input, |bytes| {
            plain += bytes.len() as u64;
            output.as_mut().map_or(Ok(()), |output| output.write(bytes))
        })?;
        input.hide_progress();
        match self.coding.size {
            Some(size) if size != plain => {
                let cause = format_args!("holds {plain} bytes, not --size {size}");
                Err(Failure::error(&input.name, cause).into())
            }
            _ => Ok(plain),
        }
    }

    /// Decodes the file, since a header speaks only for its own frame and may state no size.
    fn list(&mut self, input: &mut Input, content: Content) -> Outcome {
        let plain = match (self.decode(input, content, None), content) {
            (Ok(plain), _) => Some(plain),
            (Err(Stop::Refused(error)), Content::Frames(info))
                if error.kind() == ErrorKind::MissingTable =>
            {
                info.content_size
            }
            (Err(stop), _) => return Err(stop.into_failure(input)),
        };
        input.read_each(|_| Ok(()))?;
        input.hide_progress();
        self.listing.add(Sizes { compressed: input.consumed(), plain }, content, &input.name)
    }

    /// Tells of bytes that follow the end of a legacy stream and are no padding.
    fn ignores_data(&self, input: &mut Input) -> Outcome<bool> {
        let ignores = !only_padding_is_left(input)?;
        if ignores {
            let name = &input.name;
            self.reporter.note(format_args!("{name}: bytes after the end of its data are ignored"));
        }
        Ok(ignores)
    }

    /// Why `--rm` must keep `input`, however well the work goes.
    fn reason_to_keep(&self, input: &Input, output: &Output) -> Option<&'static str> {
        // Nothing says that the far end of a pipe or a device has kept the data.
        if output.new_file().is_none() || input.size().is_none() {
            Some("--rm works from file to file")
        } else if input.path.as_deref().is_some_and(Path::is_symlink) {
            Some("it is a symbolic link")
        } else if self.spared.is_table(&input.metadata) {
            Some("it is the table that restores the outputs")
        } else {
            None
        }
    }

    /// Publishes the output. `doubt` says why it may not hold all that the input does.
    fn conclude(
        &mut self,
        input: &mut Input,
        output: Output,
        (compressed, plain): (u64, u64),
        doubt: Option<&str>,
    ) -> Outcome {
        input.hide_progress();
        let reason_to_keep = self.reason_to_keep(input, &output).or(doubt);
        let (destination, new_file) = (output.name.clone(), output.new_file());
        output.finish(self.args.remove && reason_to_keep.is_none())?;
        if let Some(file) = new_file {
            self.spared.add_output(file);
        }
        let name = &input.name;
        if self.args.verbose {
            let saving = saving(compressed, plain);
            let sizes = format_args!("{plain} bytes, {compressed} compressed");
            say(format_args!("{name}: {saving} saved ({sizes}) -> {destination}"));
        }
        if !self.args.remove || input.path.is_none() {
            return Ok(());
        }
        if let Some(reason) = reason_to_keep {
            self.reporter.note(format_args!("{name}: kept, since {reason}"));
            return Ok(());
        }
        // The input is the only record of its size, so not even `-q` holds this back.
        if self.coding.format.is_some_and(Format::needs_size) {
            say(format_args!("huffkit: {name}: to restore it, give --size {plain}"));
        }
        input.remove()
    }
}
