//! The Python package, built against the library under test without pip or a network.

use crate::common::{self, c};
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

/// A folder from which `huffkit` can be imported, or `None` if this Python cannot build it.
static STAGE: LazyLock<Option<PathBuf>> = LazyLock::new(|| {
    let stage = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("python-{}", current_test()));
    let script = common::root().join("tests/bindings/stage_python.py");
    let include = Command::new("python3").arg(script).arg(&stage).output().ok()?;
    assert!(include.status.success(), "{}", String::from_utf8_lossy(&include.stderr));
    let include = String::from_utf8(include.stdout).unwrap();
    if include.is_empty() {
        return None;
    }
    common::run(
        c::compiler("c11")
            // Python's own tables hold functions as `void *`.
            .args(["-Wno-pedantic", "-shared", "-fPIC", "-isystem", include.trim_end()])
            .args(cfg!(target_vendor = "apple").then_some("-Wl,-undefined,dynamic_lookup"))
            .args(native_sources())
            .arg("-o")
            .arg(stage.join("huffkit/_native.so"))
            .arg("-L")
            .arg(c::library_folder())
            .arg("-lhuffkit"),
    );
    Some(stage)
});

/// Keeps apart the folders of runners that give each test a process.
fn current_test() -> String {
    std::thread::current().name().unwrap_or_default().replace("::", "-")
}

fn native_sources() -> impl Iterator<Item = PathBuf> {
    let entries = std::fs::read_dir(common::root().join("bindings/python/native")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|ending| ending == "c"))
}

/// A Python that can import `huffkit`. Without one, the test is skipped.
pub fn interpreter() -> Option<Command> {
    let Some(stage) = STAGE.as_ref() else {
        common::skip("Python 3.11 or later is not installed with its headers");
        return None;
    };
    let mut command = Command::new("python3");
    command
        .env("PYTHONPATH", stage)
        .env("PYTHONDONTWRITEBYTECODE", "1")
        .env(c::SEARCH_PATH, c::library_folder());
    Some(command)
}

/// The package other than ours whose absence made a script fail, if that was the cause.
pub fn missing_package(output: &Output) -> Option<String> {
    let stderr = String::from_utf8_lossy(&output.stderr);
    let name = stderr.lines().last()?.strip_prefix("ModuleNotFoundError: No module named ")?;
    (!name.contains("huffkit")).then(|| format!("the Python package {name} is not installed"))
}

#[test]
fn the_packages_own_tests_pass() {
    let Some(mut python) = interpreter() else { return };
    let tests = common::root().join("bindings/python/tests");
    let output = common::run(python.args(["-m", "unittest", "discover", "-v", "-s"]).arg(tests));
    let report = String::from_utf8_lossy(&output.stderr);
    assert!(report.contains("... ok"), "no test ran:\n{report}");
    let skips = report.lines().filter_map(|line| line.split_once("... skipped "));
    let reasons: std::collections::BTreeSet<_> = skips.map(|(_, reason)| reason).collect();
    reasons.into_iter().for_each(common::skip);
}

#[test]
fn ctypes_needs_no_macros_and_tells_a_small_buffer_from_damage() {
    if common::has_tool("python3") {
        let script = common::root().join("tests/bindings/through_ctypes.py");
        let library = c::library_folder().join(format!("{DLL_PREFIX}huffkit{DLL_SUFFIX}"));
        common::run(Command::new("python3").arg(script).arg(library));
    }
}
