//! Compressing, restoring, testing and listing files: what to do with each name given.

use crate::args::{CodingArgs, FileArgs};
use crate::codecs::Codecs;
use crate::habits::habits;
use crate::identify::{Content, identify, unrecognised};
use crate::input::{Input, is_standard_stream};
use crate::list::{Listing, Sizes};
use crate::names::{Suffixes, has_loose_suffix};
use crate::output::{Output, Rules, standard_output};
use crate::report::{Failure, Outcome, Reporter, escaped, saving, say, say_for_the_record};
use crate::spared::Spared;
use crate::squeezed;
use crate::system;
use crate::tables::refuse_a_spent_stream;
use crate::trailer::{Sequel, skip_padding};
use crate::transfer::{Stop, Transfer};
use crate::worklist::worklist;
use huffkit::{ErrorKind, Format};
use std::path::{Path, PathBuf};
use std::slice;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Action {
    Compress,
    Decompress,
    Test,
    List,
}

/// What decoding an input came to.
#[derive(Clone, Copy)]
struct Decoded {
    plain: u64,
    /// Nothing but padding was left over.
    complete: bool,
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
    let suffixes = Suffixes::new(args.suffix.as_deref(), coding.format);
    let worklist = worklist(args, &suffixes, action == Action::Compress);
    let inputs = worklist.iter().map(|path| {
        let path = path.as_ref().ok().filter(|path| !is_standard_stream(path))?;
        system::metadata(action.input_name(path, &suffixes).as_path()).ok()
    });
    let mut batch = Batch {
        args,
        coding,
        reporter,
        action,
        spared: Spared::new(&codecs.tables, inputs),
        suffixes,
        codecs,
        transfer: Transfer::new(coding.threads.is_some_and(|threads| threads != 1)),
        listing: Listing::new(args.quiet),
    };
    batch.check_standard_output()?;
    for (place, path) in worklist.into_iter().enumerate() {
        batch.spared.move_to(place);
        let outcome = path.and_then(|path| batch.process(&path));
        batch.reporter.record(outcome);
    }
    batch.listing.finish()
}

impl Action {
    fn input_name(self, path: &Path, suffixes: &Suffixes) -> PathBuf {
        if self == Self::Compress { path.into() } else { suffixes.implied_name(path) }
    }
}

fn check_destination(args: &FileArgs, written_format: Option<Format>) -> Outcome {
    let several = args.paths.len() > 1 || args.recursive;
    if several && args.output.is_some() {
        return Err(Failure::error("-o", "takes one input; -c joins several"));
    }
    match written_format {
        Some(format) if several && args.stdout && !habits(format).joins => {
            Err(Failure::error("-c", format_args!("{format} files cannot be joined")))
        }
        _ => Ok(()),
    }
}

impl Batch<'_> {
    /// `huffkit -c a b >>b` must fail before `b` gets the first output.
    fn check_standard_output(&self) -> Outcome {
        let Ok((_, file)) = standard_output() else { return Ok(()) };
        let is_read = self.spared.is_input(&file) || self.spared.is_table(&file);
        let is_written = self.args.stdout
            || self.args.output.as_deref().is_some_and(is_standard_stream)
            || self.args.paths.iter().all(|path| is_standard_stream(path));
        if is_read && is_written && file.is_file() && file.len() > 0 {
            return Err(Failure::error("standard output", "input and output are the same file"));
        }
        Ok(())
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
        let content = identify(&mut input, self.coding)?;
        if self.action == Action::Decompress {
            return self.decompress(&mut input, content);
        }
        let content = content.ok_or_else(|| unrecognised(&input))?;
        self.show_progress(&mut input, None);
        if self.action == Action::List {
            return self.list(&mut input, content);
        }
        let decoded = self.decode(&mut input, content, None);
        let decoded = decoded.map_err(|stop| stop.into_failure(&input))?;
        if self.args.verbose && decoded.complete {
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
        let path = &self.action.input_name(path, &self.suffixes);
        let metadata = system::metadata(path).map_err(|error| Failure::io(escaped(path), error))?;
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
        self.transfer.compress(codec, input, self.coding, |bytes| {
            compressed += bytes.len() as u64;
            output.write(bytes)
        })?;
        let doubt = self.loses_the_table().then_some("its table came from a pipe, and is gone");
        self.conclude(input, output, (compressed, input.consumed()), doubt)
    }

    /// Whether new outputs need a table that no file holds.
    fn loses_the_table(&self) -> bool {
        !self.coding.send_prior && self.codecs.tables.iter().any(|table| !table.lasts)
    }

    fn decompress(&mut self, input: &mut Input, content: Option<Content>) -> Outcome {
        let is_squeezed = matches!(content, Some(Content::Legacy(Format::Sq)));
        if is_squeezed {
            input.fill(squeezed::HEADER_SIZE)?;
        }
        let mut output = self.create(input, |path| self.restored_name(path, input, is_squeezed))?;
        let content = content.ok_or_else(|| unrecognised(input))?;
        self.show_progress(input, Some(&output));
        let decoded = self.decode(input, content, Some(&mut output));
        let Decoded { plain, complete } = decoded.map_err(|stop| stop.into_failure(input))?;
        let doubt = match content {
            Content::Legacy(format) if format.needs_size() || format.needs_table() => {
                Some("its format cannot show a wrong --size or --table")
            }
            _ if self.is_a_guess(input, content) => Some("only --format can confirm its format"),
            _ => (!complete).then_some("not all of it was restored"),
        };
        self.conclude(input, output, (input.consumed(), plain), doubt)
    }

    fn restored_name(&self, path: &Path, input: &Input, is_squeezed: bool) -> Outcome<PathBuf> {
        if let Some(name) = self.suffixes.restored_name(path) {
            return Ok(name);
        }
        let stored = is_squeezed.then(|| squeezed::restored_name(path, input.pending()));
        let Some(name) = stored.flatten() else {
            return Err(Failure::warning(
                &input.name,
                "unknown suffix; ignored (-c or -o reads it)",
            ));
        };
        // The user cannot foresee this name, so `-f` does not speak for the other inputs.
        if self.args.force && system::metadata(&name).is_ok_and(|file| self.spared.is_input(&file))
        {
            return Err(Failure::error(escaped(name), "is an input; not overwritten"));
        }
        Ok(name)
    }

    /// Whether nothing speaks for `content` but a suffix that other programs use too.
    fn is_a_guess(&self, input: &Input, content: Content) -> bool {
        match (self.coding.format, &input.path, content) {
            (None, Some(path), Content::Legacy(format)) => has_loose_suffix(path, format),
            _ => false,
        }
    }

    /// Decodes all of `input`, and warns of data that follows a legacy stream and is none itself.
    fn decode(
        &mut self,
        input: &mut Input,
        content: Content,
        output: Option<&mut Output>,
    ) -> Result<Decoded, Stop> {
        let decoded = self.decode_streams(input, content, output);
        input.hide_progress();
        let name = &input.name;
        let misfit = |cause: &dyn std::fmt::Display| {
            let cause = format_args!("is not the {content} file that its suffix suggests: {cause}");
            Err(Failure::error(name, cause).into())
        };
        let decoded = match (decoded, self.is_a_guess(input, content)) {
            (Err(Stop::Refused(error)), true) => return misfit(&error),
            (Ok(Decoded { complete: false, .. }), true) => return misfit(&"bytes follow its end"),
            (decoded, _) => decoded?,
        };
        if let Some(size) = self.coding.size.filter(|&size| size != decoded.plain) {
            let cause = format_args!("holds {} bytes, not --size {size}", decoded.plain);
            return Err(Failure::error(name, cause).into());
        }
        if !decoded.complete {
            let cause = "bytes after the end of its data are ignored";
            self.reporter.record(Err(Failure::warning(name, cause)));
        }
        Ok(decoded)
    }

    /// Decodes one stream after another, for as long as each is known by its magic number.
    fn decode_streams(
        &mut self,
        input: &mut Input,
        mut content: Content,
        mut output: Option<&mut Output>,
    ) -> Result<Decoded, Stop> {
        let (name, limit) = (input.name.clone(), self.coding.output_limit.unwrap_or(u64::MAX));
        let mut plain = 0;
        loop {
            let (codec, start) = (self.codecs.for_reading(content)?, input.consumed());
            self.transfer.decompress(codec, input, content, |bytes| {
                plain += bytes.len() as u64;
                // The codec counts each stream from 0.
                if plain > limit {
                    let cause = format_args!("the output passes the limit of {limit} bytes");
                    return Err(Failure::error(&name, cause));
                }
                output.as_mut().map_or(Ok(()), |output| output.write(bytes))
            })?;
            let Content::Legacy(format) = content else {
                return Ok(Decoded { plain, complete: true });
            };
            let size = input.consumed() - start;
            match skip_padding(input, format, size, self.coding.format.is_some())? {
                Sequel::Stream(next) => content = next,
                Sequel::Nothing => return Ok(Decoded { plain, complete: true }),
                Sequel::UnknownData => return Ok(Decoded { plain, complete: false }),
            }
        }
    }

    /// Decodes the file, since a header speaks only for its own frame and may state no size.
    fn list(&mut self, input: &mut Input, content: Content) -> Outcome {
        let plain = match (self.decode(input, content, None), content) {
            (Ok(decoded), _) => Some(decoded.plain),
            (Err(Stop::Refused(error)), Content::Frames(info))
                if error.kind() == ErrorKind::MissingTable =>
            {
                info.content_size
            }
            (Err(stop), _) => return Err(stop.into_failure(input)),
        };
        input.read_each(|_| Ok(()))?;
        self.listing.add(Sizes { compressed: input.consumed(), plain }, content, &input.name)
    }

    /// Why `--rm` must keep `input`, however well the work goes.
    fn reason_to_keep(&self, input: &Input, output: &Output) -> Option<&'static str> {
        // Nothing says that the far end of a pipe or a device has kept the data.
        if !output.is_new_file() || input.size().is_none() {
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
        let destination = output.name.clone();
        if let Some(file) = output.finish(self.args.remove && reason_to_keep.is_none())? {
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
        if self.coding.format.is_some_and(Format::needs_size)
            && !say_for_the_record(format_args!(
                "huffkit: {name}: to restore it, give --size {plain}"
            ))
            && self.coding.size.is_none()
        {
            return Err(Failure::warning(name, "kept, since its size could not be reported"));
        }
        input.remove()
    }
}
