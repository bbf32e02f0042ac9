//! The static library.
//!
//! Cargo's archive exposes all of Rust's runtime, which clashes with any other Rust archive. So it
//! is linked into objects that hold what the exports reach, and hide the rest.

use crate::Result;
use crate::cargo::Cargo;
use crate::system::System;
use crate::tools::{output_of, run, succeeds, variable};
use std::fs;
use std::path::Path;
use std::process::Command;

/// Writes `archive`, with the exports of `shared`.
pub fn write(archive: &Path, cargo: &Cargo, shared: &Path) -> Result<()> {
    let system = System::of(&cargo.target);
    let whole = cargo.output.join(system.archive());
    match system {
        System::Elf => write_elf(archive, cargo, shared, &whole),
        System::Apple => write_mach_o(archive, cargo, shared, &whole),
        // Microsoft's linker cannot write an object, and the archive also holds imports from DLLs.
        System::MinGw | System::Msvc => Ok(fs::copy(whole, archive).map(drop)?),
    }
}

fn write_elf(archive: &Path, cargo: &Cargo, shared: &Path, whole: &Path) -> Result<()> {
    let listing = output_of(tool(cargo, "nm")?.args(["-D", "--defined-only"]).arg(shared))?;
    // A linker takes whole members. So each call that needs no handle gets its own, and a program
    // that uses only those gets nothing else.
    let (alone, others): (Vec<_>, Vec<_>) =
        exports(&listing).partition(|name| needs_no_handle(name));
    let members = alone.iter().map(|call| (*call, std::slice::from_ref(call)));
    for (member, calls) in [("huffkit", &others[..])].into_iter().chain(members) {
        let object = archive.with_file_name(format!("{member}.o"));
        let link = || {
            let mut compiler = partial_link(cargo, calls, whole, &object);
            compiler.arg("-Wl,--gc-sections");
            if cargo.target.starts_with("i686") {
                compiler.arg("-m32");
            }
            compiler
        };
        // A section group would be dropped for another archive's, though its symbol is now local.
        // Before version 19, LLVM's linker cannot dissolve groups, and leaves that to objcopy.
        if !succeeds(link().arg("-Wl,--force-group-allocation")) {
            run(&mut link())?;
        }
        run(tool(cargo, "objcopy")?
            .args(calls.iter().map(|call| format!("--keep-global-symbol={call}")))
            .args(["--strip-debug", "--strip-unneeded"])
            .args([".group", ".llvmbc", ".llvmcmd"].map(|name| format!("--remove-section={name}")))
            .arg(&object))?;
        run(tool(cargo, "ar")?.arg("crsD").arg(archive).arg(&object))?;
    }
    Ok(())
}

/// One member will do, since a program's `-dead_strip` takes single functions from it.
fn write_mach_o(archive: &Path, cargo: &Cargo, shared: &Path, whole: &Path) -> Result<()> {
    let listing = output_of(tool(cargo, "nm")?.arg("-gU").arg(shared))?;
    let calls: Vec<_> = exports(&listing).collect();
    let object = archive.with_file_name("huffkit.o");
    let is_arm = cargo.target.starts_with("aarch64");
    // Rust's own defaults. The compiler's is the running system, which older programs cannot link.
    let oldest = variable("MACOSX_DEPLOYMENT_TARGET");
    let oldest = oldest.as_deref().unwrap_or(if is_arm { "11.0" } else { "10.12" });
    run(partial_link(cargo, &calls, whole, &object)
        .args(["-arch", if is_arm { "arm64" } else { "x86_64" }, "-Wl,-S"])
        .arg(format!("-mmacosx-version-min={oldest}"))
        .args(
            calls.iter().chain([&PERSONALITY]).map(|name| format!("-Wl,-exported_symbol,{name}")),
        ))?;
    rename_personality(&object)?;
    run(tool(cargo, "ar")?.env("ZERO_AR_DATE", "1").arg("crs").arg(archive).arg(&object))
}

const PERSONALITY: &str = "_rust_eh_personality";

/// Apple's linker finds the routine that unwinds Rust's frames by its name, so it cannot be hidden.
/// No tool of Apple's renames a symbol, but a name of the same length fits the string table.
fn rename_personality(object: &Path) -> Result<()> {
    let (old, new) = (format!("\0{PERSONALITY}\0"), b"\0_huffkit_personality\0");
    let mut bytes = fs::read(object)?;
    // The string table comes last.
    let start = bytes.windows(old.len()).rposition(|text| text == old.as_bytes());
    bytes[start.ok_or("the personality routine is missing")?..][..old.len()].copy_from_slice(new);
    Ok(fs::write(object, bytes)?)
}

/// Links what `calls` need of the archive `whole` into `object`.
fn partial_link(cargo: &Cargo, calls: &[&str], whole: &Path, object: &Path) -> Command {
    let mut compiler = cargo.compiler();
    compiler.args(["-r", "-nostdlib"]).args(calls.iter().map(|call| format!("-Wl,-u,{call}")));
    compiler.arg(whole).arg("-o").arg(object);
    compiler
}

/// Our names in what nm printed. Some linkers add a few of their own, such as `_end`.
fn exports(listing: &str) -> impl Iterator<Item = &str> {
    listing.split_whitespace().filter(|word| word.trim_start_matches('_').starts_with("huffkit_"))
}

fn needs_no_handle(call: &str) -> bool {
    let parts = call.strip_prefix("huffkit_").and_then(|rest| rest.split_once("_from_"));
    matches!(parts, Some(("lookup" | "codes" | "lengths", "lengths" | "jpeg" | "codes" | "counts")))
}

/// The program that the variable of its name gives, or else the one that goes with the compiler.
fn tool(cargo: &Cargo, name: &str) -> Result<Command> {
    if let Some(program) = variable(&name.to_uppercase()) {
        return Ok(Command::new(program));
    }
    // The BSDs come with LLVM's tools, and keep older ones under the plain names.
    let from_llvm = format!("llvm-{name}");
    if cargo.target.ends_with("bsd") && succeeds(Command::new(&from_llvm).arg("--version")) {
        return Ok(Command::new(from_llvm));
    }
    Ok(Command::new(output_of(cargo.compiler().arg(format!("-print-prog-name={name}")))?.trim()))
}
