//! Generates the C header into the build folder, and names the shared library.
//!
//! The copy in `include/` is committed, so that a build never writes into the source tree. A test
//! compares the two.

use std::env;
use std::path::Path;

fn main() {
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed=cbindgen.toml");
    // The tests that compile C programs must tell the cc crate what cargo tells only this script.
    println!("cargo::rustc-env=HUFFKIT_TARGET={}", variable("TARGET"));
    println!("cargo::rustc-env=HUFFKIT_HOST={}", variable("HOST"));
    generate_header();
}

fn generate_header() {
    let config = cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is unreadable");
    let path = Path::new(&variable("OUT_DIR")).join("huffkit.h");
    match cbindgen::Builder::new().with_config(config).with_src("src/ffi/mod.rs").generate() {
        Ok(header) => drop(header.write_to_file(path)),
        // The compiler explains a syntax error better, so let it get there.
        Err(error) => println!("cargo::warning=huffkit.h was not generated: {error}"),
    }
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("cargo did not set {name}"))
}
