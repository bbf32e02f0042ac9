//! `huffkit tree`: the code tree of an engine or a legacy format, as Graphviz DOT.

use crate::args::TreeArgs;
use crate::codecs::check_legacy_tables;
use crate::input::Input;
use crate::output::print;
use crate::report::{Failure, Outcome, Reporter};
use crate::steps::StepFiles;
use crate::tables::{TableFile, refuse_a_spent_stream, table_of};
use crate::transfer::explain;
use huffkit::{Codec, Counts, Engine, Format, TableOptions, Width};
use huffkit_core::internal::trace::draw;

/// What the tree is drawn from.
enum Learner {
    /// The static engine's tree is the code for all that has been counted.
    Counts(Counts, TableOptions),
    Model(Box<Codec>),
}

pub fn run(args: &TreeArgs, reporter: &Reporter) -> Outcome {
    let tables = args.model.read_tables()?;
    if let Some(format) = args.format {
        return run_legacy(args, format, &tables, reporter);
    }
    let codec = args.model.codec(&tables)?;
    let (width, is_static) = (codec.width(), codec.engine() == Engine::Static);
    let has_method = args.method.method.is_some() || args.method.max_length.is_some();
    if has_method && !(is_static && tables.is_empty()) {
        let cause = "--method and --max-length need --engine static and no --table";
        return Err(Failure::Error(cause.into()));
    }
    if is_static && !tables.is_empty() {
        if args.steps.is_some() {
            return Err(Failure::error("--steps", "a static table's tree never changes"));
        }
        return tables.iter().try_for_each(|file| {
            print(file.load(width)?.dot().map_err(|error| explain(&file.name, error))?)
        });
    }
    if is_static && args.sub_steps {
        return Err(Failure::error(
            "--sub-steps",
            "needs --engine adaptive, --engine set or --format",
        ));
    }
    let mut learner = if is_static {
        Learner::Counts(Counts::new(width), args.method.options(width))
    } else {
        Learner::Model(Box::new(codec))
    };
    let mut input = Input::open(&args.path)?;
    refuse_a_spent_stream(&input, &tables)?;
    if let Some(files) = StepFiles::new(args, &tables, &input)? {
        if let (Learner::Model(codec), true) = (&learner, args.sub_steps) {
            write_sub_steps(args, &files, codec, &mut input)?;
        }
        write_steps(args, &files, &mut learner, width, &mut input)?;
        if input.fill(width.bytes())?.len() >= width.bytes() {
            note_limit(args, &input.name, reporter);
        }
    }
    let name = input.name.clone();
    input.show_progress();
    input.read_each(|piece| learner.learn(piece, width).map_err(|error| explain(&name, error)))?;
    input.hide_progress();
    print(learner.dot().map_err(|error| explain(&name, error))?)
}

/// A format's header may depend on all of the input, so that is read first.
fn run_legacy(
    args: &TreeArgs,
    format: Format,
    tables: &[TableFile],
    reporter: &Reporter,
) -> Outcome {
    check_legacy_tables(format, tables.len())
        .map_err(|cause| Failure::Error(format!("the format {format} {cause}")))?;
    let mut codec = Codec::legacy(format).map_err(|error| Failure::error("--format", error))?;
    if let [file] = tables {
        let table = file.load(Width::U8)?;
        codec.add_table(&table).map_err(|error| Failure::error(&file.name, error))?;
    }
    codec.tracer(&[]).map_err(|error| Failure::error(format, error))?;
    if args.steps.is_some() && format.engine() == Engine::Static {
        return Err(Failure::error("--steps", format_args!("the tree of {format} never changes")));
    }
    let mut input = Input::open(&args.path)?;
    refuse_a_spent_stream(&input, tables)?;
    let data = input.take_start(usize::MAX)?;
    let failure = |error| explain(&input.name, error);
    let mut tracer = codec.tracer(&data).map_err(failure)?;
    if let Some(files) = StepFiles::new(args, tables, &input)? {
        for step in 1..=args.max_steps {
            let Some(sent) = tracer.send().map_err(failure)? else { break };
            if args.sub_steps {
                files.write_sub_steps(step, &sent)?;
            }
            files
                .write(step, &tracer.tree().and_then(|tree| draw(&tree, true)).map_err(failure)?)?;
        }
        if tracer.left() > 0 {
            note_limit(args, &input.name, reporter);
        }
    }
    tracer.skip(usize::MAX).map_err(failure)?;
    print(tracer.tree().and_then(|tree| draw(&tree, true)).map_err(failure)?)
}

fn note_limit(args: &TreeArgs, name: &str, reporter: &Reporter) {
    let limit = args.max_steps;
    reporter.note(format_args!("{name}: only the first {limit} steps are written (--max-steps)"));
}

/// Looks at the start of the input, and consumes none of it.
fn write_sub_steps(
    args: &TreeArgs,
    files: &StepFiles,
    codec: &Codec,
    input: &mut Input,
) -> Outcome {
    let name = input.name.clone();
    let start = input.fill((args.max_steps as usize).saturating_mul(codec.width().bytes()))?;
    let mut tracer = codec.tracer(start).map_err(|error| explain(&name, error))?;
    for step in 1..=args.max_steps {
        let Some(sent) = tracer.send().map_err(|error| explain(&name, error))? else { break };
        files.write_sub_steps(step, &sent)?;
    }
    Ok(())
}

fn write_steps(
    args: &TreeArgs,
    files: &StepFiles,
    learner: &mut Learner,
    width: Width,
    input: &mut Input,
) -> Outcome {
    for step in 1..=args.max_steps {
        let Some(symbol) = input.fill(width.bytes())?.get(..width.bytes()) else { break };
        let dot = learner.learn(symbol, width).and_then(|()| learner.dot());
        let dot = dot.map_err(|error| explain(&input.name, error))?;
        input.consume(width.bytes());
        files.write(step, &dot)?;
    }
    Ok(())
}

impl Learner {
    /// Takes the whole symbols of `data`.
    fn learn(&mut self, data: &[u8], width: Width) -> huffkit::Result<()> {
        let data = &data[..data.len() - data.len() % width.bytes()];
        match self {
            Self::Counts(counts, _) => counts.add(data),
            Self::Model(codec) => data.chunks(width.bytes()).try_for_each(|bytes| {
                let mut symbol = [0; 4];
                symbol[..bytes.len()].copy_from_slice(bytes);
                codec.learn(u32::from_le_bytes(symbol))
            }),
        }
    }

    fn dot(&mut self) -> huffkit::Result<String> {
        match self {
            Self::Counts(counts, _) if counts.total() == 0 => Ok("digraph {\n}\n".into()),
            Self::Counts(counts, options) => table_of(counts, options)?.dot(),
            Self::Model(codec) => codec.dot(),
        }
    }
}
