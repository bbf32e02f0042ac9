//! Running cargo for one target.

use crate::folder::open_locked;
use crate::tools::{output_of, run, variable};
use crate::{Options, Result};
use std::fs::{self, File};
use std::path::{self, PathBuf};
use std::process::Command;

pub struct Cargo<'a> {
    pub options: &'a Options,
    pub target: String,
    /// Where cargo leaves what it builds.
    pub output: PathBuf,
    program: String,
    profile: String,
    target_dir: PathBuf,
    /// Cargo's own lock ends before its files have been copied.
    _lock: File,
}

impl<'a> Cargo<'a> {
    /// Builds in `subfolder` of cargo's folder, or for "" in that itself.
    pub fn new(options: &'a Options, subfolder: &str) -> Result<Self> {
        let program = variable("CARGO").unwrap_or("cargo".into());
        // Even the host is named, so that a plain `cargo build` does not overwrite these files.
        let target = match options.target.clone().or_else(|| variable("CARGO_BUILD_TARGET")) {
            Some(target) => target,
            None => host(&program)?,
        };
        let profile = variable("HUFFKIT_PROFILE").unwrap_or("release".into());
        let target_dir = path::absolute(variable("CARGO_TARGET_DIR").unwrap_or("target".into()))?;
        let target_dir = target_dir.join(subfolder);
        let output =
            target_dir.join(&target).join(if profile == "dev" { "debug" } else { &profile });
        fs::create_dir_all(&output)?;
        let lock = open_locked(&output.join(".builder-lock"))?;
        Ok(Self { options, target, output, program, profile, target_dir, _lock: lock })
    }

    /// Builds what `selection` names, with `flags` for its last crate alone.
    pub fn rustc(&self, selection: &[&str], flags: &[String]) -> Result<()> {
        let mut cargo = Command::new(&self.program);
        cargo.args(["rustc", "--locked", "--profile", &self.profile, "--target", &self.target]);
        cargo.arg("--target-dir").arg(&self.target_dir).args(selection);
        if self.target.contains("-musl") {
            self.link_musl_dynamically(&mut cargo);
        }
        cargo.arg("--").args(flags);
        cargo.args(self.options.linker.iter().map(|linker| format!("-Clinker={linker}")));
        cargo.args(self.options.link_args.iter().map(|argument| format!("-Clink-arg={argument}")));
        run(&mut cargo)
    }

    /// Rust's default for musl allows no shared library.
    fn link_musl_dynamically(&self, cargo: &mut Command) {
        const FLAG: &str = "-Ctarget-feature=-crt-static";
        match std::env::var("RUSTFLAGS") {
            // Cargo reads no flags from its configuration then.
            Ok(flags) => cargo.env("RUSTFLAGS", format!("{FLAG} {flags}")),
            Err(_) => cargo.arg(format!("--config=target.{}.rustflags=['{FLAG}']", self.target)),
        };
    }

    /// The target's C compiler.
    pub fn compiler(&self) -> Command {
        let name = format!("CARGO_TARGET_{}_LINKER", self.target.to_uppercase().replace('-', "_"));
        let program = self.options.linker.clone().or_else(|| variable(&name));
        let mut compiler = Command::new(program.unwrap_or("cc".into()));
        compiler.args(&self.options.link_args);
        compiler
    }
}

fn host(cargo: &str) -> Result<String> {
    let facts = output_of(Command::new(cargo).arg("-vV"))?;
    let host = facts.lines().find_map(|line| line.strip_prefix("host: "));
    Ok(host.ok_or("cargo does not name its host")?.to_owned())
}
