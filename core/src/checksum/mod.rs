//! Checksums. `simd` has the CRC-32C kernels for processors with instructions for them.

#[cfg_attr(all(target_arch = "wasm32", target_feature = "simd128"), allow(dead_code))]
pub(crate) mod crc32c;

// The CRC-32 of gzip and the Adler-32 of zlib, each as `fn(checksum so far, more data)`. This crate
// has vector paths for both and depends on no other. Nothing else of it is used.
#[cfg(feature = "legacy")]
pub(crate) use zlib_rs::adler32::adler32;
#[cfg(all(feature = "legacy", not(all(target_arch = "wasm32", target_feature = "simd128"))))]
pub(crate) use zlib_rs::crc32::crc32;

// Its CRC-32 has no vector path for WebAssembly, and tables of 9 KB.
#[cfg(all(feature = "legacy", all(target_arch = "wasm32", target_feature = "simd128")))]
pub(crate) use crate::simd::crc32;
