//! The promises that frames and legacy formats share.

use crate::pieces::Pieces;
use huffkit::{Codec, ErrorKind, Param, Result};

/// The output limit for damaged input. It keeps a false size from slowing the run.
pub const OUTPUT_LIMIT: usize = 48 << 10;

/// Runs a one-shot call on an allocation of just `capacity` bytes, which are not zero.
pub fn with_room(
    capacity: usize,
    call: impl FnOnce(&mut [u8]) -> Result<usize>,
) -> Result<Vec<u8>> {
    let mut dst = vec![0xA5; capacity];
    let size = call(&mut dst)?;
    assert!(size <= capacity);
    dst.truncate(size);
    Ok(dst)
}

/// Checks that `call` gives `expected` in a buffer of just that size, and refuses a smaller one.
pub fn fits_exactly(
    expected: &[u8],
    shortfall: usize,
    mut call: impl FnMut(&mut [u8]) -> Result<usize>,
) {
    if let Some(capacity) = expected.len().checked_sub(shortfall).filter(|_| shortfall != 0) {
        let result = with_room(capacity, &mut call).map(|output| output.len());
        assert_eq!(result.map_err(|error| error.kind()), Err(ErrorKind::BufferTooSmall));
    }
    assert!(with_room(expected.len(), call).unwrap() == expected, "the output differs");
}

/// Decodes any bytes in every way, and checks that all ways agree. Gives the content, if any.
pub fn decode_every_way(codec: &mut Codec, coded: &[u8], pieces: &mut Pieces) -> Option<Vec<u8>> {
    codec.set(Param::OutputLimit(Some(OUTPUT_LIMIT as u64))).unwrap();
    let coded: Box<[u8]> = coded.into();
    let stated = codec.decompressed_size(&coded);
    let capacity = stated.ok().flatten().map_or(OUTPUT_LIMIT, |size| size as usize);
    let at_once = with_room(capacity, |dst| codec.decompress(&coded, dst));
    if let (Ok(plain), stated) = (&at_once, stated) {
        assert!(stated.unwrap().is_none_or(|size| size == plain.len() as u64));
    }
    let grown = codec.decompress_to_vec(&coded);
    let streamed = pieces.decompress(codec, &coded);
    if let Err(error) = streamed {
        assert_eq!(codec.decompress_stream(&coded, &mut [], true), Err(error), "an error lasts");
    }
    codec.reset();
    // Input with two faults may be refused for either.
    for result in [&at_once, &grown, &streamed] {
        let sizes = [result, &at_once].map(|result| result.as_ref().map(Vec::len));
        assert!(result.as_ref().ok() == at_once.as_ref().ok(), "two ways differ: {sizes:?}");
        if let Err(error) = result {
            use ErrorKind::*;
            let blames_input =
                !matches!(error.kind(), Internal | InvalidArgument | WrongState | BufferTooSmall);
            assert!(blames_input && !error.to_string().contains("{}"), "{error:?}");
        }
    }
    at_once.ok()
}
