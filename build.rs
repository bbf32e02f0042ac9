//! Runs cbindgen, and tells the tests what they are built for.

#[cfg(feature = "header")]
#[path = "packaging/header.rs"]
mod header;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // The tests that compile C programs must tell the cc crate what cargo tells only this script.
    println!("cargo::rustc-env=HUFFKIT_TARGET={}", variable("TARGET"));
    println!("cargo::rustc-env=HUFFKIT_HOST={}", variable("HOST"));
    #[cfg(feature = "header")]
    header::generate();
}

fn variable(name: &str) -> String {
    std::env::var(name).unwrap_or_else(|_| panic!("cargo did not set {name}"))
}
