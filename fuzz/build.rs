//! Compiles the `c_calls` target, which is written in C so that the header checks its calls.

fn main() {
    println!("cargo::rerun-if-changed=c");
    println!("cargo::rerun-if-changed=../include/huffkit.h");
    cc::Build::new().include("../include").file("c/calls.c").compile("calls");
}
