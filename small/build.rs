//! Tells the sources that this crate shares with the full library how they are being built.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-cfg=huffkit_small");
    if !cfg!(feature = "legacy") {
        println!("cargo::rustc-cfg=huffkit_no_legacy");
    }
}
