//! Compiling C and C++ against the shared library that cargo has just built.

use super::{root, run};
use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The variable in which the loader looks for shared libraries.
pub const SEARCH_PATH: &str =
    if cfg!(target_vendor = "apple") { "DYLD_LIBRARY_PATH" } else { "LD_LIBRARY_PATH" };

/// The folder of the shared library, which is that of the running test program.
pub fn library_folder() -> PathBuf {
    env::current_exe().unwrap().parent().unwrap().to_owned()
}

const IS_MSVC: bool = cfg!(target_env = "msvc");

/// The flag that makes the compiler only check its input.
pub const SYNTAX_ONLY: &str = if IS_MSVC { "-Zs" } else { "-fsyntax-only" };

/// A compiler for `standard`, such as "c99" or "c++17". Unless it is MSVC, it takes every warning as
/// an error. It honours `CC`, `CXX`, `CFLAGS` and `CXXFLAGS`.
pub fn compiler(standard: &str) -> Command {
    // MSVC has no switch for the older standards.
    let standard = match standard {
        "c89" | "c99" if IS_MSVC => "c11",
        "c++98" | "c++11" if IS_MSVC => "c++14",
        _ => standard,
    };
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
    if IS_MSVC {
        command.args(["-EHsc", "-utf-8", "-D_CRT_SECURE_NO_WARNINGS"]);
    } else {
        command.args(["-Wall", "-Wextra", "-Werror", "-pedantic"]);
    }
    command
}

/// Builds `program` from `sources`: as C++17 if the first ends in .cpp, and otherwise as C99.
pub fn build(sources: &[&Path], program: &Path) {
    let is_cpp = sources[0].extension().is_some_and(|extension| extension == "cpp");
    let folder = library_folder();
    let mut command = compiler(if is_cpp { "c++17" } else { "c99" });
    command.args(sources);
    if IS_MSVC {
        // It leaves its objects in the current folder.
        command.current_dir(program.parent().unwrap()).arg(format!("-Fe{}", program.display()));
        command.arg(folder.join("huffkit.dll.lib"));
    } else if cfg!(windows) {
        command.arg("-o").arg(program).arg(folder.join("libhuffkit.dll.a"));
    } else {
        command.arg("-o").arg(program).arg("-L").arg(&folder);
        command.arg(format!("-Wl,-rpath,{}", folder.display()));
        command.args(["-lhuffkit", "-pthread", "-lm"]);
    }
    run(&mut command);
}

/// A command that starts `program`.
pub fn launcher(program: &Path) -> Command {
    let mut command = Command::new(program);
    // Cargo's search path would win over the program's own, and may lead to an older library.
    if cfg!(windows) {
        let others = env::var_os("PATH").unwrap_or_default();
        let folders = [library_folder()].into_iter().chain(env::split_paths(&others));
        command.env("PATH", env::join_paths(folders).unwrap());
    } else {
        command.env(SEARCH_PATH, library_folder());
    }
    command
}

/// What `huffkit.h` declares for the library to export: all before its inline code for Windows.
pub fn exported_part(header: &str) -> &str {
    header.split_once("#ifdef _WIN32").expect("the header has a part for Windows").0
}
