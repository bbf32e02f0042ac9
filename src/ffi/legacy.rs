//! Legacy formats.

use super::codec::huffkit_codec;
use super::guard::{catch, guard, with_codec};
use super::pointers::{construct, input, text};
use super::status::huffkit_status;
use crate::codec::LegacyBuilt;
use crate::{Codec, Format};
use core::ffi::{c_char, c_void};

/// "q3-adaptive": Quake III's connection packets.
pub const HUFFKIT_FORMAT_Q3_ADAPTIVE: i32 = 1;
/// "q3-fixed": Quake III's messages and demos. It needs a table, and the plain size to read.
pub const HUFFKIT_FORMAT_Q3_FIXED: i32 = 2;
/// "teeworlds": the packets of Teeworlds and DDNet. It needs a table.
pub const HUFFKIT_FORMAT_TEEWORLDS: i32 = 3;
/// "bcl": the Basic Compression Library. It needs the plain size to read.
pub const HUFFKIT_FORMAT_BCL: i32 = 4;
/// "nelson-huff": the static coder of The Data Compression Book.
pub const HUFFKIT_FORMAT_NELSON_HUFF: i32 = 5;
/// "nelson-ahuff": the adaptive coder of The Data Compression Book.
pub const HUFFKIT_FORMAT_NELSON_AHUFF: i32 = 6;
/// "pack": Unix .z files.
pub const HUFFKIT_FORMAT_PACK: i32 = 7;
/// "sq": squeezed files of CP/M and the Apple II.
pub const HUFFKIT_FORMAT_SQ: i32 = 8;
/// "tamayo-huf": Tamayo's static coder, written with the 32-bit header.
pub const HUFFKIT_FORMAT_TAMAYO_HUF: i32 = 9;
/// "tamayo-huf-lp64": the same, written with the 64-bit header.
pub const HUFFKIT_FORMAT_TAMAYO_HUF_LP64: i32 = 10;
/// "tamayo-fgk": Tamayo's adaptive coder with algorithm FGK.
pub const HUFFKIT_FORMAT_TAMAYO_FGK: i32 = 11;
/// "tamayo-vitter": Tamayo's adaptive coder with Vitter's algorithm.
pub const HUFFKIT_FORMAT_TAMAYO_VITTER: i32 = 12;
/// "oneoddsock": the C# Dynamic Huffman class. It needs the plain size to read.
pub const HUFFKIT_FORMAT_ONEODDSOCK: i32 = 13;
/// "oneoddsock-zero": the same, with the NYT leaf's weight kept at zero.
pub const HUFFKIT_FORMAT_ONEODDSOCK_ZERO: i32 = 14;
/// "deflate": bare DEFLATE (RFC 1951). It is written without matches, and any stream is read.
pub const HUFFKIT_FORMAT_DEFLATE: i32 = 15;
/// "zlib": the same in zlib's header and trailer (RFC 1950).
pub const HUFFKIT_FORMAT_ZLIB: i32 = 16;
/// "gzip": the same as a .gz file (RFC 1952). All the members of a file are read as one stream.
pub const HUFFKIT_FORMAT_GZIP: i32 = 17;
/// "arc-squeeze": method 4 of ARC archives, which is "sq" without its magic, checksum and name.
/// To read, set the plain size from the archive: ARC cuts the end symbol short.
pub const HUFFKIT_FORMAT_ARC_SQUEEZE: i32 = 18;

const _: () = assert!(
    HUFFKIT_FORMAT_Q3_ADAPTIVE == Format::Q3Adaptive as i32
        && HUFFKIT_FORMAT_Q3_FIXED == Format::Q3Fixed as i32
        && HUFFKIT_FORMAT_TEEWORLDS == Format::Teeworlds as i32
        && HUFFKIT_FORMAT_BCL == Format::Bcl as i32
        && HUFFKIT_FORMAT_NELSON_HUFF == Format::NelsonHuff as i32
        && HUFFKIT_FORMAT_NELSON_AHUFF == Format::NelsonAhuff as i32
        && HUFFKIT_FORMAT_PACK == Format::Pack as i32
        && HUFFKIT_FORMAT_SQ == Format::Sq as i32
        && HUFFKIT_FORMAT_TAMAYO_HUF == Format::TamayoHuf as i32
        && HUFFKIT_FORMAT_TAMAYO_HUF_LP64 == Format::TamayoHufLp64 as i32
        && HUFFKIT_FORMAT_TAMAYO_FGK == Format::TamayoFgk as i32
        && HUFFKIT_FORMAT_TAMAYO_VITTER == Format::TamayoVitter as i32
        && HUFFKIT_FORMAT_ONEODDSOCK == Format::OneOddSock as i32
        && HUFFKIT_FORMAT_ONEODDSOCK_ZERO == Format::OneOddSockZero as i32
        && HUFFKIT_FORMAT_DEFLATE == Format::Deflate as i32
        && HUFFKIT_FORMAT_ZLIB == Format::Zlib as i32
        && HUFFKIT_FORMAT_GZIP == Format::Gzip as i32
        && HUFFKIT_FORMAT_ARC_SQUEEZE == Format::ArcSqueeze as i32
);

/// Makes a codec that reads and writes a `HUFFKIT_FORMAT_*` in place of frames, by the same calls.
/// A reader stops at the end of the first stream and ignores what follows, as the original
/// programs do. `HUFFKIT_FLUSH_BLOCK` is a sync flush in deflate, zlib and gzip, and does nothing in
/// the others. After a failure `*codec` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_codec_new_legacy(
    format: i32,
    codec: *mut *mut huffkit_codec,
) -> huffkit_status {
    let make = || Codec::legacy(Format::from_number(format)?).map(huffkit_codec::new);
    // SAFETY: the header's rules for pointers.
    guard(|| unsafe { construct(codec, make) })
}

/// Sets the file name that `HUFFKIT_FORMAT_SQ` stores. The other legacy formats ignore it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_codec_set_name(
    codec: *mut huffkit_codec,
    name: *const c_char,
) -> huffkit_status {
    // SAFETY: the header's rules for pointers.
    unsafe { with_codec(codec, |codec| codec.set_name(text(name)?.to_bytes())) }
}

/// The `HUFFKIT_FORMAT_*` that has this name, or 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_format_from_name(name: *const c_char) -> i32 {
    // SAFETY: the header's rules for pointers.
    let found = catch(|| Format::from_name(unsafe { text(name) }?.to_str().unwrap_or_default()));
    found.map_or(0, |format| format as i32)
}

/// The `HUFFKIT_FORMAT_*` whose magic number starts `src`, or 0. Only gzip, pack, sq and Tamayo's
/// formats have one. Pass the first `HUFFKIT_DETECT_SIZE` bytes of a file, or all of a shorter one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn huffkit_format_detect(src: *const c_void, src_size: usize) -> i32 {
    let found = catch(|| {
        LegacyBuilt::check()?;
        // SAFETY: the header's rules for pointers.
        Ok(Format::detect(unsafe { input(src.cast(), src_size) }?))
    });
    found.ok().flatten().map_or(0, |format| format as i32)
}

/// This many bytes of a file are always enough for `huffkit_format_detect`.
pub const HUFFKIT_DETECT_SIZE: usize = 16384;

const _: () = assert!(HUFFKIT_DETECT_SIZE >= Format::DETECT_SIZE);
