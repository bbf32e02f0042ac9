//! Turning options into codecs.

use crate::args::{CodingArgs, ModelArgs};
use crate::identify::Content;
use crate::input::Input;
use crate::report::{Failure, Outcome};
use crate::tables::TableFile;
use huffkit::{Codec, Engine, Format, ItemType, Param, Width};
use std::path::Path;

/// The most that a two-pass legacy format buffers from a pipe, unless the user says otherwise.
const LEGACY_BUFFER: u64 = 256 << 20;
const NEEDS_A_MODEL: &str = "needs --engine adaptive or --engine set";

/// An option's name, and its parameter if it was given.
type Setting = (&'static str, Option<Param>);

/// What a codec is made for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Frames(Engine, Width),
    Legacy(Format),
}

/// Gives a codec for each file, and reuses the last one where it can.
pub struct Codecs<'a> {
    args: &'a CodingArgs,
    pub tables: Vec<TableFile>,
    latest: Option<(Purpose, Codec)>,
}

impl<'a> Codecs<'a> {
    /// Checks the options before any file is touched.
    pub fn new(args: &'a CodingArgs, writing: bool) -> Outcome<Self> {
        let mut codecs = Self { args, tables: args.model.read_tables()?, latest: None };
        if let Some(format) = args.format {
            args.check_legacy(format, writing)
                .map_err(|cause| Failure::Error(format!("the format {format} {cause}")))?;
        }
        if writing {
            codecs.prepare_writing()?;
        } else {
            // `tar -I` passes the same options both ways, so those for writing are ignored.
            apply(&mut new_codec(Purpose::Frames(Engine::Static, Width::U8))?, args.resources())?;
        }
        Ok(codecs)
    }

    fn prepare_writing(&mut self) -> Outcome {
        let args = self.args;
        let mut codec = match args.format {
            Some(format) => with_tables(Purpose::Legacy(format), &self.tables)?,
            None => args.model.codec(&self.tables)?,
        };
        if args.send_prior && (args.format.is_some() || codec.engine() == Engine::Static) {
            return Err(Failure::error("--send-prior", NEEDS_A_MODEL));
        }
        if args.items.is_some_and(|items| items != ItemType::Bytes)
            && (codec.engine() != Engine::Static || !self.tables.is_empty())
        {
            return Err(Failure::error("--items", "needs --engine static, and no --table"));
        }
        apply(&mut codec, args.resources())?;
        apply(&mut codec, args.framing())?;
        let frames = Purpose::Frames(codec.engine(), codec.width());
        self.latest = Some((args.format.map_or(frames, Purpose::Legacy), codec));
        Ok(())
    }

    pub fn for_writing(&mut self, input: &Input) -> Outcome<&mut Codec> {
        let (_, codec) = self.latest.as_mut().expect("`new` made the codec for writing");
        codec.reset();
        let failure = |error| Failure::error(&input.name, error);
        if codec.format().is_some() {
            let name = input.path.as_deref().and_then(Path::file_name).unwrap_or_default();
            codec.set_name(name.as_encoded_bytes()).map_err(failure)?;
            // The two-pass formats hold their whole input, and a file's size is no mere claim.
            let needed = input.size().unwrap_or(0).max(LEGACY_BUFFER);
            let cap = self.args.memory_limit.unwrap_or(needed);
            codec.set(Param::MemoryCap(cap)).map_err(failure)?;
        }
        Ok(codec)
    }

    pub fn for_reading(&mut self, content: Content) -> Outcome<&mut Codec> {
        let purpose = match content {
            Content::Frames(info) => Purpose::Frames(Engine::Static, info.width),
            Content::Legacy(format) => Purpose::Legacy(format),
        };
        let mut codec = match self.latest.take_if(|latest| latest.0 == purpose) {
            Some((_, codec)) => codec,
            None => self.reader(purpose)?,
        };
        codec.reset();
        Ok(&mut self.latest.insert((purpose, codec)).1)
    }

    fn reader(&self, purpose: Purpose) -> Outcome<Codec> {
        let takes_tables = !matches!(purpose, Purpose::Legacy(format) if !format.needs_table());
        let mut codec = with_tables(purpose, if takes_tables { &self.tables } else { &[] })?;
        apply(&mut codec, self.args.resources())?;
        if codec.format().is_some() {
            apply(&mut codec, [("--size", Some(Param::PlainSize(self.args.size)))])?;
        }
        Ok(codec)
    }
}

/// Fails with what is wrong with giving `format` this many tables.
pub fn check_legacy_tables(format: Format, count: usize) -> Result<(), &'static str> {
    match (format.needs_table(), count) {
        (true, 0) => Err("stores no table: give one with --table"),
        (true, 2..) => Err("takes one --table"),
        (false, 1..) => Err("takes no --table"),
        _ => Ok(()),
    }
}

impl CodingArgs {
    /// Fails with what is wrong with these options for `format`.
    pub fn check_legacy(&self, format: Format, writing: bool) -> Result<(), &'static str> {
        // Where the format was only detected, the tables may be meant for other inputs.
        if format.needs_table() || self.format.is_some() {
            check_legacy_tables(format, self.model.tables.len())?;
        }
        if !writing && format.needs_size() && self.size.is_none() {
            return Err("stores no length: give the plain size with --size");
        }
        Ok(())
    }

    fn resources(&self) -> [Setting; 4] {
        [
            ("--threads", self.threads.map(Param::Threads)),
            ("--cpu", self.cpu.map(Param::Cpu)),
            ("--memory-limit", self.memory_limit.map(Param::MemoryCap)),
            ("--output-limit", Some(Param::OutputLimit(self.output_limit))),
        ]
    }

    /// Whether no option says how to code, so that a safetensors file's header may.
    pub fn seeks_tensors(&self) -> bool {
        let ModelArgs { engine, symbol_bits, ref tables, .. } = self.model;
        let is_plain = engine.unwrap_or_default() == Engine::Static && symbol_bits.is_none();
        is_plain && tables.is_empty() && self.items.is_none() && self.format.is_none()
    }

    fn framing(&self) -> [Setting; 4] {
        [
            ("--items", self.items.map(Param::ItemType)),
            ("--no-checksum", self.no_checksum.then_some(Param::Checksum(false))),
            ("--block-size", self.block_size.map(Param::BlockSize)),
            ("--send-prior", self.send_prior.then_some(Param::SendPrior(true))),
        ]
    }
}

impl ModelArgs {
    pub fn read_tables(&self) -> Outcome<Vec<TableFile>> {
        self.tables.iter().map(|path| TableFile::read(path)).collect()
    }

    /// A codec that writes as these options say.
    pub fn codec(&self, tables: &[TableFile]) -> Outcome<Codec> {
        self.check_engine()?;
        let width = match (self.symbol_bits, tables.first()) {
            (None, Some(table)) => table.load(Width::U8)?.width(),
            (width, _) => width.unwrap_or_default(),
        };
        let mut codec =
            with_tables(Purpose::Frames(self.engine.unwrap_or_default(), width), tables)?;
        tables.iter().zip(codec.tables()).try_for_each(|(file, table)| file.check(table))?;
        apply(&mut codec, self.for_models())?;
        apply(&mut codec, self.for_adaptive())?;
        Ok(codec)
    }

    /// An option that the engine would ignore is a mistake worth telling.
    fn check_engine(&self) -> Outcome {
        let engine = self.engine.unwrap_or_default();
        let given = |settings: &[Setting]| Some(settings.iter().find(|one| one.1.is_some())?.0);
        if let Some(option) = given(&self.for_models()).filter(|_| engine == Engine::Static) {
            return Err(Failure::error(option, NEEDS_A_MODEL));
        }
        if let Some(option) = given(&self.for_adaptive()).filter(|_| engine != Engine::Adaptive) {
            return Err(Failure::error(option, "needs --engine adaptive"));
        }
        if self.tables.len() > 1 && engine != Engine::Static {
            return Err(Failure::error("--table", "only the static engine takes more than one"));
        }
        Ok(())
    }

    fn for_models(&self) -> [Setting; 3] {
        let alphabet = self.alphabet.as_ref();
        [
            ("--window", self.window.map(Param::Window)),
            ("--alphabet", alphabet.map(|range| Param::AlphabetLast(*range.end()))),
            ("--alphabet", alphabet.map(|range| Param::AlphabetFirst(*range.start()))),
        ]
    }

    fn for_adaptive(&self) -> [Setting; 4] {
        [
            ("--algorithm", self.algorithm.map(Param::Algorithm)),
            ("--escape-policy", self.escape_policy.map(Param::EscapePolicy)),
            ("--escape-weight", self.escape_weight.map(Param::EscapeWeight)),
            ("--halving-threshold", self.halving_threshold.map(Param::HalvingThreshold)),
        ]
    }
}

fn new_codec(purpose: Purpose) -> Outcome<Codec> {
    let codec = match purpose {
        Purpose::Frames(engine, width) => Codec::new(engine, width),
        Purpose::Legacy(format) => Codec::legacy(format),
    };
    codec.map_err(|error| Failure::Error(error.to_string()))
}

fn with_tables(purpose: Purpose, tables: &[TableFile]) -> Outcome<Codec> {
    let mut codec = new_codec(purpose)?;
    for file in tables {
        let table = file.load(codec.width())?;
        codec.add_table(&table).map_err(|error| Failure::error(&file.name, error))?;
    }
    Ok(codec)
}

fn apply(codec: &mut Codec, settings: impl IntoIterator<Item = Setting>) -> Outcome {
    settings.into_iter().try_for_each(|(option, param)| match param {
        Some(param) => codec.set(param).map_err(|error| Failure::error(option, error)),
        None => Ok(()),
    })
}
