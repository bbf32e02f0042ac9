//! The `huffkit` command, a client of the library's safe API.
#![forbid(unsafe_code)]

mod analyze;
mod args;
mod codecs;
mod files;
mod habits;
mod identify;
mod input;
mod list;
mod manual;
mod names;
mod output;
mod progress;
mod report;
mod safetensors;
mod spared;
mod squeezed;
mod steps;
mod system;
mod tables;
mod trailer;
mod transfer;
mod tree;
mod values;
mod walk;
mod worklist;

use args::{Cli, Command};
use clap::Parser;
use clap::error::ContextValue;
use report::{Failure, Outcome, Reporter, escaped};
use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments = system::arguments();
    let mut reporter = Reporter::default();
    let outcome = match Cli::try_parse_from(&arguments) {
        Ok(cli) => refuse_ambiguity(&cli, &arguments).and_then(|()| run(&cli, &mut reporter)),
        Err(error) if error.use_stderr() => Err(usage_failure(error)),
        Err(help) if io::stdout().is_terminal() && console::colors_enabled() => {
            output::print(help.render().ansi().to_string())
        }
        Err(help) => output::print(help.to_string()),
    };
    reporter.record(outcome);
    reporter.exit_code()
}

fn run(cli: &Cli, reporter: &mut Reporter) -> Outcome {
    match &cli.command {
        None => files::run(&cli.files, &cli.coding, reporter),
        Some(Command::Codes(args)) => tables::print_codes(args, reporter),
        Some(Command::Train(args)) => tables::train(args),
        Some(Command::Tree(args)) => tree::run(args, reporter),
        Some(Command::Analyze(args)) => analyze::run(args),
        Some(Command::Manual) => manual::print_manual(),
        Some(Command::Completions { shell }) => manual::print_completions(*shell),
    }
}

/// `huffkit tree` beside a file named `tree` would wait on standard input, to the user's surprise.
fn refuse_ambiguity(cli: &Cli, arguments: &[OsString]) -> Outcome {
    let reads_input =
        matches!(cli.command, Some(Command::Codes(_) | Command::Tree(_) | Command::Analyze(_)));
    match arguments {
        [_, word] if reads_input && Path::new(word).is_file() => {
            let word = escaped(word);
            let choices =
                format_args!("`huffkit ./{word}` for the file, `huffkit {word} -` for the command");
            Err(Failure::error(
                &word,
                format_args!("is both a file and a command; write {choices}"),
            ))
        }
        _ => Ok(()),
    }
}

/// clap would exit with 2, which to gzip's users is a mere warning. It also quotes arguments as
/// they are, and a wildcard can make one of any file's name.
fn usage_failure(mut error: clap::Error) -> Failure {
    let context: Vec<_> = error.context().map(|(kind, value)| (kind, value.clone())).collect();
    for (kind, value) in context {
        match value {
            ContextValue::String(text) => error.insert(kind, ContextValue::String(escaped(text))),
            // The tips quote the argument again.
            ContextValue::StyledStrs(_) => error.remove(kind),
            _ => None,
        };
    }
    Failure::Error(error.to_string().trim_start_matches("error: ").trim_end().into())
}
