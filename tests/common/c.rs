//! Compiling C and C++ against the shared library that cargo has just built.

use super::{root, run};
use std::path::{Path, PathBuf};
use std::process::Command;

/// The variable in which the loader looks for shared libraries.
pub const SEARCH_PATH: &str =
    if cfg!(target_vendor = "apple") { "DYLD_LIBRARY_PATH" } else { "LD_LIBRARY_PATH" };

/// The folder of the shared library, which is that of the running test program.
pub fn library_folder() -> PathBuf {
    std::env::current_exe().unwrap().parent().unwrap().to_owned()
}

/// A compiler for `standard`, such as "c99" or "c++17", that takes every warning as an error. It
/// honours `CC`, `CXX`, `CFLAGS` and `CXXFLAGS`.
pub fn compiler(standard: &str) -> Command {
    let mut command = cc::Build::new()
        .cargo_metadata(false)
        .target(env!("HUFFKIT_TARGET"))
        .host(env!("HUFFKIT_HOST"))
        .opt_level(1)
        .debug(true)
        .cpp(standard.starts_with("c++"))
        .std(standard)
        .include(root().join("include"))
        .get_compiler()
        .to_command();
    command.args(["-Wall", "-Wextra", "-Werror", "-pedantic"]);
    command
}

/// Builds `program` from `sources`: as C++17 if the first ends in .cpp, and otherwise as C99.
pub fn build(sources: &[&Path], program: &Path) {
    let is_cpp = sources[0].extension().is_some_and(|extension| extension == "cpp");
    let folder = library_folder();
    run(compiler(if is_cpp { "c++17" } else { "c99" })
        .args(sources)
        .arg("-o")
        .arg(program)
        .arg("-L")
        .arg(&folder)
        .arg(format!("-Wl,-rpath,{}", folder.display()))
        .args(["-lhuffkit", "-pthread", "-lm"]));
}

/// A command that starts `program`.
pub fn launcher(program: &Path) -> Command {
    let mut command = Command::new(program);
    // Cargo's search path would win over the program's own, and may lead to an older library.
    command.env(SEARCH_PATH, library_folder());
    command
}

/// What `huffkit.h` declares for the library to export: all before its inline code for Windows.
pub fn exported_part(header: &str) -> &str {
    header.split_once("#ifdef _WIN32").expect("the header has a part for Windows").0
}
