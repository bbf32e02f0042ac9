//! Helpers that the test programs share.
#![allow(dead_code, reason = "each test program uses a part")]

pub mod c;

use huffkit::{Codec, Engine, Flush, Param, Result, Width};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

pub const ENGINES: [Engine; 3] = [Engine::Static, Engine::Adaptive, Engine::Set];
pub const WIDTHS: [Width; 3] = [Width::U8, Width::U16, Width::U32];

/// The root of the project.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Says that the running test is skipped, or fails it if `HUFFKIT_NO_SKIP` is 1.
pub fn skip(reason: &str) {
    let thread = std::thread::current();
    let test = thread.name().unwrap_or("a test");
    let forbidden = std::env::var_os("HUFFKIT_NO_SKIP").is_some_and(|value| value == "1");
    assert!(!forbidden, "{test} may not be skipped: {reason}");
    // `eprintln!` would be captured, and so never seen.
    std::io::stderr().write_all(format!("skipped {test}: {reason}\n").as_bytes()).unwrap();
}

/// A path in the folder that `HUFFKIT_SHARED` names. Without it, the test is skipped.
pub fn shared(relative: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("HUFFKIT_SHARED").filter(|folder| !folder.is_empty());
    if folder.is_none() {
        skip("HUFFKIT_SHARED is not set");
    }
    Some(Path::new(&folder?).join(relative))
}

/// Whether `tool` can be started. If not, the test is skipped.
pub fn has_tool(tool: &str) -> bool {
    // Windows has a `python3` that only points to its shop, and exits with this.
    const NOT_INSTALLED: i32 = 9009;
    let version = Command::new(tool).arg("--version").stdin(Stdio::null()).output();
    let found = version.is_ok_and(|output| output.status.code() != Some(NOT_INSTALLED));
    if !found {
        skip(&format!("{tool} is not installed"));
    }
    found
}

/// Whether `tool` is GNU's, and not the namesake of macOS or a BSD. If not, the test is skipped.
pub fn has_gnu_tool(tool: &str) -> bool {
    let version = Command::new(tool).arg("--version").stdin(Stdio::null()).output();
    let is_gnu = |output: Output| String::from_utf8_lossy(&output.stdout).contains("GNU");
    let found = version.is_ok_and(is_gnu);
    if !found {
        skip(&format!("GNU {tool} is not installed"));
    }
    found
}

/// Runs a command that must succeed.
pub fn run(command: &mut Command) -> Output {
    // A command's own debug form would put its whole environment into the log.
    let line = format!("{:?} {:?}", command.get_program(), command.get_args().collect::<Vec<_>>());
    let output = command.output().unwrap_or_else(|error| panic!("{line}: {error}"));
    let [stdout, stderr] =
        [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    assert!(output.status.success(), "{line}: {}\n{stdout}{stderr}", output.status);
    output
}

/// Every engine at every width.
pub fn codings() -> impl Iterator<Item = (Engine, Width)> {
    ENGINES.into_iter().flat_map(|engine| WIDTHS.map(|width| (engine, width)))
}

pub fn codec_with(engine: Engine, width: Width, params: &[Param]) -> Codec {
    let mut codec = Codec::new(engine, width).unwrap();
    params.iter().for_each(|&param| codec.set(param).unwrap());
    codec
}

/// `size` bytes that do not compress.
pub fn noise(size: usize, seed: u64) -> Vec<u8> {
    let mut data = vec![0; size];
    fastrand::Rng::with_seed(seed).fill(&mut data);
    data
}

/// `size` bytes of symbols of `width`, from an alphabet of 32 in which a few are common.
pub fn skewed(size: usize, width: Width, seed: u64) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let symbols = std::iter::repeat_with(|| (rng.u32(..32) & rng.u32(..32) & rng.u32(..32)) + 1);
    let spread = symbols.map(|rank| rank.wrapping_mul(0x9E37_79B9).to_le_bytes());
    spread.flat_map(|bytes| bytes.into_iter().take(width.bytes())).take(size).collect()
}

/// Streams `src` in pieces of `src_step` bytes through a buffer of `dst_step`, then does `flush`.
pub fn compress_in_pieces(
    codec: &mut Codec,
    mut src: &[u8],
    (src_step, dst_step): (usize, usize),
    flush: Flush,
) -> Result<Vec<u8>> {
    let (mut coded, mut buffer) = (Vec::new(), vec![0; dst_step]);
    loop {
        let last = src.len() <= src_step;
        let piece = &src[..src.len().min(src_step)];
        let step =
            codec.compress_stream(piece, &mut buffer, if last { flush } else { Flush::None })?;
        coded.extend_from_slice(&buffer[..step.written]);
        src = &src[step.consumed..];
        if last && step.done {
            return Ok(coded);
        }
        assert!(step.consumed + step.written > 0, "the encoder is stuck");
    }
}

/// Decodes all the frames of `src`, in pieces of `src_step` bytes through a buffer of `dst_step`.
pub fn decompress_in_pieces(
    codec: &mut Codec,
    mut src: &[u8],
    (src_step, dst_step): (usize, usize),
) -> Result<Vec<u8>> {
    let (mut plain, mut buffer) = (Vec::new(), vec![0; dst_step]);
    loop {
        let piece = &src[..src.len().min(src_step)];
        let step = codec.decompress_stream(piece, &mut buffer, src.len() <= src_step)?;
        plain.extend_from_slice(&buffer[..step.written]);
        src = &src[step.consumed..];
        if step.done && src.is_empty() {
            return Ok(plain);
        }
        assert!(step.done || step.consumed + step.written > 0, "the decoder is stuck");
    }
}
