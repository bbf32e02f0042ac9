//! Builds the libraries or the command into a folder, for make, CMake and pip alike.
//!
//! It is in Rust because that is the one language which all three have on every system. They
//! compile it with rustc, and run it in the project's root. Several may run at once.

mod archive;
mod cargo;
mod folder;
mod system;
mod tools;

use cargo::Cargo;
use folder::Folder;
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};
use system::{SharedNames, System};

const USAGE: &str = "\
usage: library|command FOLDER [OPTION...]
  --target TUPLE    Rust's name for the system to build for; or set CARGO_BUILD_TARGET
  --linker PROGRAM  the C compiler of that system, or MSVC's linker
  --link-arg TEXT   an argument for it; may be repeated
  --shared-only     leaves out the static library, and so needs no tool but the linker
CARGO, CARGO_TARGET_DIR, AR, NM and OBJCOPY are honoured. HUFFKIT_PROFILE names cargo's profile.";

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Default)]
struct Options {
    folder: PathBuf,
    target: Option<String>,
    linker: Option<String>,
    link_args: Vec<String>,
    shared_only: bool,
}

fn main() -> ExitCode {
    let outcome = build();
    if let Err(error) = &outcome {
        eprintln!("huffkit: {error}");
    }
    if outcome.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn build() -> Result<()> {
    let mut arguments = env::args_os().skip(1);
    let product = arguments.next().ok_or(USAGE)?;
    let folder = arguments.next().ok_or(USAGE)?.into();
    let mut options = Options { folder, ..Options::default() };
    while let Some(option) = arguments.next() {
        let mut value = || arguments.next().and_then(|text| text.into_string().ok()).ok_or(USAGE);
        match option.to_str() {
            Some("--target") => options.target = Some(value()?),
            Some("--linker") => options.linker = Some(value()?),
            Some("--link-arg") => options.link_args.push(value()?),
            Some("--shared-only") => options.shared_only = true,
            _ => return Err(USAGE.into()),
        }
    }
    match product.to_str() {
        Some("library") => build_library(&options),
        Some("command") => build_command(&options),
        _ => Err(USAGE.into()),
    }
}

fn build_command(options: &Options) -> Result<()> {
    // Apart, since cargo would also build the libraries its own way, and over ours.
    let cargo = Cargo::new(options, "command")?;
    cargo.rustc(&["--bin=huffkit", "--no-default-features", "--features=cli"], &[])?;
    let name = System::of(&cargo.target).command();
    let built = cargo.output.join(name);
    Folder::update(&options.folder, &built, "command", |folder| folder.copy(&built, name))
}

fn build_library(options: &Options) -> Result<()> {
    let cargo = Cargo::new(options, "")?;
    let system = System::of(&cargo.target);
    let names = system.shared_names(&version()?);
    let needs = cargo.output.join("native-static-libs");

    // Nothing else can reach the Rust runtime of either library, so its panics may be silenced.
    let mut flags = vec!["--cfg=huffkit_private_runtime".to_owned()];
    flags.push(format!("--print=native-static-libs={}", needs.display()));
    flags.extend(names.link_args.iter().map(|argument| format!("-Clink-arg={argument}")));
    // Leaving out the rlib is what lets link-time optimisation run.
    cargo.rustc(&["--lib", "--no-default-features", "--crate-type=cdylib,staticlib"], &flags)?;

    let SharedNames { built, file, links, import_library, .. } = names;
    let shared = cargo.output.join(built);
    let contents = if options.shared_only { "shared" } else { "shared and static" };
    Folder::update(&options.folder, &shared, contents, |folder| {
        folder.copy(&shared, &file)?;
        let mut previous = &file;
        for link in &links {
            folder.link(previous, link)?;
            previous = link;
        }
        if let Some(name) = import_library {
            folder.copy(&cargo.output.join(name), name)?;
        }
        if options.shared_only {
            return Ok(());
        }
        folder.put(system.archive(), |path| archive::write(path, &cargo, &shared))?;
        let libraries = system_libraries(&fs::read_to_string(&needs)?);
        folder.put("libs.private", |path| Ok(fs::write(path, libraries + "\n")?))
    })
}

/// The version, which Cargo.toml alone states.
fn version() -> Result<String> {
    let manifest = fs::read_to_string("Cargo.toml")?;
    let value = manifest.lines().find_map(|line| line.strip_prefix("version = "));
    Ok(value.ok_or("Cargo.toml states no version")?.trim_matches('"').to_owned())
}

/// What a program must link beside the archive. Its C compiler adds a C runtime and an unwinder of
/// its own choice, and naming others would break `cc -static` and MSVC's `/MT`.
fn system_libraries(needed_by_rust: &str) -> String {
    const RUNTIMES: [&str; 7] =
        ["-lc", "-lSystem", "-lgcc_s", "-lgcc_eh", "-lgcc", "-lmsvcrt", "msvcrt.lib"];
    let is_runtime = |name: &&str| RUNTIMES.contains(name) || name.starts_with("/defaultlib:");
    needed_by_rust.split_whitespace().filter(|name| !is_runtime(name)).collect::<Vec<_>>().join(" ")
}
