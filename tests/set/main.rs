//! The set-based engine's promises on size and memory, through the public API.

#[path = "../common/allocator.rs"]
mod allocator;
#[path = "../common/mod.rs"]
mod common;
mod memory;
mod size;

use huffkit::{Codec, Engine, Param, Width};

fn set_codec(width: Width, params: &[Param]) -> Codec {
    common::codec_with(Engine::Set, width, params)
}

/// `count` symbols below `limit`, each about as likely as the inverse of its value.
fn zipf(count: usize, limit: u32, seed: u64) -> impl Iterator<Item = u32> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..count).map(move |_| (f64::from(limit) + 1.0).powf(rng.f64()) as u32 - 1)
}

fn to_bytes(symbols: impl IntoIterator<Item = u32>, width: Width) -> Vec<u8> {
    let bytes = |symbol: u32| symbol.to_le_bytes().into_iter().take(width.bytes());
    symbols.into_iter().flat_map(bytes).collect()
}

/// The size of the frame for `data`, which the same codec must restore.
fn frame_size(codec: &mut Codec, data: &[u8]) -> usize {
    let frame = codec.compress_to_vec(data).unwrap();
    assert!(codec.decompress_to_vec(&frame).unwrap() == data);
    frame.len()
}
