//! The hosts in `examples/`, against the libraries that they stand in for.
#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;

use common::{c, root};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Output;

/// Builds `example` with `tests/examples/EXAMPLE.c` and a peer, and runs it. Without the peer, the
/// test is skipped.
fn compare(example: &str, peer_header: &str, peer_library: &str) {
    let folder = tempfile::tempdir().unwrap();
    let [probe, program] = ["probe.c", "compare"].map(|name| folder.path().join(name));
    fs::write(&probe, format!("#include <stdio.h>\n#include <{peer_header}>\n")).unwrap();
    if !c::compiler("c99").arg("-E").arg(probe).output().unwrap().status.success() {
        return common::skip(&format!("{peer_header} is not installed"));
    }
    let test = root().join(format!("tests/examples/{example}.c"));
    c::build(&[&test, &source(example, example), Path::new(peer_library)], &program);
    common::run(&mut c::launcher(&program));
}

fn source(example: &str, name: &str) -> PathBuf {
    root().join(format!("examples/{example}/{name}.c"))
}

/// Builds the example's own program, and runs it on each input.
fn run_program<const N: usize>(example: &str, inputs: [&[u8]; N]) -> [Output; N] {
    let folder = tempfile::tempdir().unwrap();
    let [input, program] = ["input", example].map(|name| folder.path().join(name));
    c::build(&[&source(example, "main"), &source(example, example)], &program);
    inputs.map(|bytes| {
        fs::write(&input, bytes).unwrap();
        c::launcher(&program).stdin(File::open(&input).unwrap()).output().unwrap()
    })
}

fn assert_truncated(output: &Output) {
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(1), &[][..]));
    assert!(output.stderr.ends_with(b"the input is truncated\n"));
}

#[test]
fn inflate_accepts_and_refuses_what_zlib_does() {
    compare("inflate", "zlib.h", "-lz");
}

#[test]
fn jpeg_gives_the_coefficients_that_libjpeg_was_given() {
    compare("jpeg", "jpeglib.h", "-ljpeg");
}

#[test]
fn the_inflate_program_grows_its_buffer_and_names_a_fault() {
    // A fixed block: "a", 200 matches of 258 bytes at distance 1, and the end.
    let mut stream = [0; 400];
    let mut writer = huffkit_core::bits::BitWriter::<huffkit_core::bits::Lsb>::new(&mut stream);
    writer.put_bits(0b011, 3);
    writer.put_code(0x30 + u64::from(b'a'), 8);
    (0..200).for_each(|_| writer.put_code(0xC5 << 5, 13));
    writer.put_code(0, 7);
    let size = writer.finish(false).unwrap();
    let [whole, cut] = run_program("inflate", [&stream[..size], &stream[..size - 1]]);
    assert!(whole.status.success() && whole.stdout == [b'a'; 1 + 200 * 258]);
    assert_truncated(&cut);
}

#[test]
fn the_jpeg_program_prints_a_block_and_names_a_fault() {
    let frame = b"\xFF\xD8\xFF\xC0\0\x0B\x08\0\x08\0\x08\x01\x01\x11\0\xFF\xC4\0\x27";
    let (dc, ac) = ([&[0, 1][..], &[0; 15], &[2]], [&[0x10, 1, 1][..], &[0; 14], &[0x11, 0]]);
    // DC: 0, and 01 for -2. AC: 0 for a run of one, and 1 for 1. Then 10 ends the block.
    let scan = b"\xFF\xDA\0\x08\x01\x01\0\0\x3F\0\x2D";
    let file = [&frame[..], &dc.concat(), &ac.concat(), scan].concat();
    let [whole, cut] = run_program("jpeg", [&file, &file[..file.len() - 1]]);
    let expected = format!("-2{} 1{}\n", " 0".repeat(7), " 0".repeat(55));
    assert_eq!(String::from_utf8_lossy(&whole.stdout), expected);
    assert_truncated(&cut);
}

#[test]
fn the_inline_header_compiles_cleanly_in_every_dialect() {
    let folder = tempfile::tempdir().unwrap();
    let source = "#include <huffkit_inline.h>\n#include <huffkit_inline.h>\n\
        huffkit_entry table[HUFFKIT_LOOKUP_SIZE(288, 15, 9) + HUFFKIT_LOOKUP_SIZE(19, 7, 7) +\n\
        HUFFKIT_LOOKUP_SIZE_FOR_CODES(1, 0, 1) + HUFFKIT_WORK_SIZE(1)] = {HUFFKIT_ENTRY(65535, 31)};\n";
    let strict = ["-fsyntax-only", "-Wconversion", "-Wsign-conversion", "-Wshadow", "-Wcast-qual"];
    for standard in ["c99", "c11", "c++98", "c++17"] {
        let path = folder.path().join(if standard.contains("++") { "use.cpp" } else { "use.c" });
        fs::write(&path, source).unwrap();
        common::run(c::compiler(standard).args(strict).arg(path));
    }
    if !common::has_tool("clang") {
        return;
    }
    // For MSVC's dialect, these stand in for the headers of its C library.
    let library = "#include <stddef.h>\nvoid *memcpy(void *, const void *, size_t);\n\
        unsigned __int64 _byteswap_uint64(unsigned __int64);\n";
    let stdio = "#include <stddef.h>\ntypedef struct file FILE;\n\
        size_t fread(void *, size_t, size_t, FILE *), fwrite(const void *, size_t, size_t, FILE *);\n\
        int fflush(FILE *), feof(FILE *), ferror(FILE *);\n";
    let errno = "int *_errno(void);\n#define errno (*_errno())\n";
    for (name, text) in
        [("stdio.h", stdio), ("errno.h", errno), ("stdlib.h", library), ("string.h", "")]
    {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let mut clang = std::process::Command::new("clang");
    clang.args([
        "--target=x86_64-pc-windows-msvc",
        "-U__clang__",
        "-ffreestanding",
        "-Wall",
        "-Werror",
    ]);
    clang.args(strict).arg("-I").arg(root().join("include")).arg("-I").arg(folder.path());
    common::run(clang.arg(folder.path().join("use.c")));
}
