//! The command line. Its doc comments are the help text and the manual page.

use crate::values::{self, one_of};
use clap::{Args, Parser, Subcommand, ValueHint, value_parser};
use huffkit::{Algorithm, Cpu, Engine, EscapePolicy, Format, ItemType, Method, Width};
use std::ops::RangeInclusive;
use std::path::PathBuf;

pub const EXAMPLES: [(&str, &str); 9] = [
    ("huffkit notes.txt", "write notes.txt.hk"),
    ("huffkit -d notes.txt.hk", "restore notes.txt"),
    ("huffkit --symbol-bits 16 scan.raw", "compress 16-bit samples"),
    ("tar -I huffkit -cf src.tar.hk src", "compress an archive"),
    ("huffkit analyze scan.raw", "find the best engine and width"),
    ("huffkit train -o logs.table *.log", "build a table from samples"),
    ("huffkit --table logs.table new.log", "compress with that table"),
    ("huffkit -d --format bcl --size 512 <old", "read a legacy format"),
    ("huffkit tree word | dot -Tsvg >word.svg", "draw the code tree"),
];

pub const EXIT_STATUS: &str =
    "0 on success, 1 after an error, 2 after a warning such as a skipped file or ignored data.";

/// The options that no legacy format has a use for.
const FRAME_OPTIONS: [&str; 12] = [
    "engine",
    "symbol_bits",
    "window",
    "alphabet",
    "algorithm",
    "escape_policy",
    "escape_weight",
    "halving_threshold",
    "send_prior",
    "no_checksum",
    "block_size",
    "items",
];
/// So many of those, from the first, are in [`ModelArgs`].
const MODEL_OPTIONS: usize = 8;

fn closing_help() -> String {
    let examples = EXAMPLES.map(|(command, effect)| format!("  {command:<41}{effect}\n")).concat();
    format!("Examples:\n{examples}\nExit status: {EXIT_STATUS}")
}

/// Compress and restore files with Huffman codes
///
/// Each FILE is compressed to FILE.hk, which gets its owner, mode and times; FILE is kept. With no
/// FILE, or when FILE is -, standard input goes to standard output.
///
/// A command is recognised only as the first argument. For a file of such a name, write ./train.
#[derive(Parser)]
#[command(name = "huffkit", version, max_term_width = 100, after_help = closing_help())]
#[command(args_conflicts_with_subcommands = true, args_override_self = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub files: FileArgs,
    #[command(flatten, next_help_heading = "Coding")]
    pub coding: CodingArgs,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print each symbol's count, code length and code
    Codes(CodesArgs),
    /// Build a table from sample files, for --table
    Train(TrainArgs),
    /// Print the code tree as Graphviz DOT
    Tree(TreeArgs),
    /// Show entropy, a histogram and each engine's size and speed, and say which to use
    Analyze(AnalyzeArgs),
    /// Print the manual page
    Manual,
    /// Print the completion script for a shell
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct FileArgs {
    /// The files to work on
    #[arg(value_name = "FILE", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Restore compressed files
    #[arg(short, long, alias = "uncompress")]
    pub decompress: bool,
    /// Check compressed files, and write nothing
    #[arg(short, long, conflicts_with = "output")]
    pub test: bool,
    /// List the sizes and the format of compressed files
    #[arg(short, long, conflicts_with = "output")]
    pub list: bool,
    /// Write to standard output
    #[arg(short = 'c', long, alias = "to-stdout", conflicts_with = "output")]
    pub stdout: bool,
    /// Write to OUT
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with = "recursive")]
    pub output: Option<PathBuf>,
    /// Overwrite files, and allow compressed data on a terminal
    #[arg(short, long)]
    pub force: bool,
    /// Keep the input files (the default)
    #[arg(short, long, overrides_with = "remove")]
    pub keep: bool,
    /// Remove each input once its output file is safe on the disk
    #[arg(long = "rm", overrides_with = "keep")]
    pub remove: bool,
    /// Work on the files in folders
    #[arg(short, long)]
    pub recursive: bool,
    /// Use SUFFIX in place of .hk
    #[arg(short = 'S', long, value_parser = values::suffix, allow_hyphen_values = true)]
    pub suffix: Option<String>,
    /// Print each file's name and saving
    #[arg(short, long, overrides_with = "quiet")]
    pub verbose: bool,
    /// Print no warnings and no progress bar
    #[arg(short, long, overrides_with = "verbose")]
    pub quiet: bool,
}

#[derive(Args)]
pub struct CodingArgs {
    #[command(flatten)]
    pub model: ModelArgs,
    /// Write or read a legacy format
    #[arg(long, value_name = "NAME", value_parser = one_of(values::formats()))]
    #[arg(conflicts_with_all = FRAME_OPTIONS)]
    pub format: Option<Format>,
    /// Code an array of TYPE in byte lanes [default: bytes, or each tensor's in a safetensors file]
    #[arg(long, value_name = "TYPE", value_parser = one_of(values::ITEM_TYPES))]
    pub items: Option<ItemType>,
    /// The plain length in bytes, for formats that store none
    #[arg(long, value_name = "N", value_parser = values::size::<u64>)]
    pub size: Option<u64>,
    /// Put the table's counts into the frame, so that its reader needs no --table (adaptive, set)
    #[arg(long, requires = "tables")]
    pub send_prior: bool,
    /// Write no checksum
    #[arg(long)]
    pub no_checksum: bool,
    /// The plain bytes in a block
    #[arg(long, value_name = "SIZE", value_parser = values::size::<usize>)]
    pub block_size: Option<usize>,
    /// Use N threads on static frames; 0 means one a core [default: 1]
    #[arg(short = 'T', long, value_name = "N")]
    pub threads: Option<usize>,
    /// The instructions to use; all write the same bytes [default: best]
    #[arg(long, value_parser = one_of(values::CPUS))]
    pub cpu: Option<Cpu>,
    /// The most memory for a model, or for a legacy format's buffer [default: 256M]
    #[arg(long, value_name = "SIZE", value_parser = values::size::<u64>)]
    pub memory_limit: Option<u64>,
    /// Refuse a file that restores to more than SIZE
    #[arg(long, value_name = "SIZE", value_parser = values::size::<u64>)]
    pub output_limit: Option<u64>,
}

/// What decides the codes.
#[derive(Args)]
pub struct ModelArgs {
    /// The way of choosing codes [default: static]
    #[arg(long, value_parser = one_of(values::ENGINES))]
    pub engine: Option<Engine>,
    /// The width of a symbol; wide ones are little-endian [default: 8, or the table's]
    #[arg(long, value_name = "N", value_parser = one_of(values::WIDTHS))]
    pub symbol_bits: Option<Width>,
    /// Use a trained table or a text table; give several for the best one a block
    #[arg(long = "table", value_name = "TABLE", value_hint = ValueHint::FilePath)]
    pub tables: Vec<PathBuf>,
    /// Remember only the last N symbols (adaptive, set)
    #[arg(long, value_name = "N", value_parser = values::size::<u32>)]
    pub window: Option<u32>,
    /// The symbols that can occur, such as 50-80 (adaptive, set)
    #[arg(long, value_name = "FIRST-LAST", value_parser = values::symbol_range)]
    pub alphabet: Option<RangeInclusive<u32>>,
    /// How the code is kept: batch is by far the fastest (adaptive)
    #[arg(long, value_parser = one_of(values::ALGORITHMS))]
    pub algorithm: Option<Algorithm>,
    /// Whether the weight of the escape to a new symbol moves (adaptive)
    #[arg(long, value_name = "POLICY", value_parser = one_of(values::ESCAPE_POLICIES))]
    pub escape_policy: Option<EscapePolicy>,
    /// The escape's starting weight (adaptive)
    #[arg(long, value_name = "N")]
    pub escape_weight: Option<u32>,
    /// Halve all weights when they add up to N (adaptive)
    #[arg(long, value_name = "N", value_parser = values::size::<u32>)]
    pub halving_threshold: Option<u32>,
}

/// How counts become a table.
#[derive(Args)]
pub struct MethodArgs {
    /// How code lengths are found [default: huffman]
    #[arg(long, value_parser = one_of(values::METHODS))]
    pub method: Option<Method>,
    /// The longest code, in bits [default: 32]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=32))]
    pub max_length: Option<u32>,
}

#[derive(Args)]
pub struct CodesArgs {
    /// The data to count
    #[arg(value_name = "FILE", default_value = "-", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,
    #[command(flatten)]
    pub method: MethodArgs,
    /// The width of a symbol
    #[arg(long, value_name = "N", value_parser = one_of(values::WIDTHS), default_value = "8")]
    pub symbol_bits: Width,
}

#[derive(Args)]
pub struct TrainArgs {
    /// The samples
    #[arg(value_name = "FILE", default_value = "-", value_hint = ValueHint::FilePath)]
    pub paths: Vec<PathBuf>,
    /// Write the table to TABLE
    #[arg(short, long, value_name = "TABLE", value_hint = ValueHint::FilePath)]
    pub output: PathBuf,
    /// Overwrite TABLE
    #[arg(short, long)]
    pub force: bool,
    #[command(flatten)]
    pub method: MethodArgs,
    /// The width of a symbol
    #[arg(long, value_name = "N", value_parser = one_of(values::WIDTHS), default_value = "8")]
    pub symbol_bits: Width,
    /// Leave out the escape, so that a symbol which the samples lack is an error
    #[arg(long)]
    pub no_escape: bool,
    /// Add SYMBOL as the one that ends a message
    #[arg(long, value_name = "SYMBOL", value_parser = values::symbol)]
    pub stop: Option<u32>,
}

#[derive(Args)]
pub struct TreeArgs {
    /// The data to learn
    #[arg(value_name = "FILE", default_value = "-", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,
    /// Also write the tree after each symbol, as DIR/step-0001.dot and so on
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub steps: Option<PathBuf>,
    /// Also write each symbol's path and each change that follows, as DIR/step-0001-00.dot and so on
    #[arg(long, requires = "steps")]
    pub sub_steps: bool,
    /// Write at most N steps
    #[arg(long, value_name = "N", default_value_t = 1000, requires = "steps")]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    pub max_steps: u32,
    /// Overwrite the steps in DIR
    #[arg(short, long)]
    pub force: bool,
    /// Draw the tree that a legacy format codes the data with
    #[arg(long, value_name = "NAME", value_parser = one_of(values::formats()))]
    #[arg(conflicts_with_all = &FRAME_OPTIONS[..MODEL_OPTIONS], conflicts_with = "MethodArgs")]
    pub format: Option<Format>,
    #[command(flatten)]
    pub model: ModelArgs,
    #[command(flatten)]
    pub method: MethodArgs,
}

#[derive(Args)]
pub struct AnalyzeArgs {
    /// The data to try
    #[arg(value_name = "FILE", default_value = "-", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,
    /// Judge a longer input by SIZE bytes of it
    #[arg(long, value_name = "SIZE", default_value = "8M", value_parser = values::size::<usize>)]
    pub sample: usize,
}
