//! What the specification allows and the encoder never writes, put together field by field.

use crate::record::unhex;
use huffkit::Width;

/// Each frame's name, its bytes and its content.
pub fn frames() -> Vec<(String, Vec<u8>, Vec<u8>)> {
    let deep = [&[b'a'; 50][..], b"ponmlkjihgfedcb"].concat();
    let frames: [(&str, &str, &[u8]); 10] = [
        ("longest-varints", "8F48B1 21 82808080808080808000 A1808080808080808000 6869", b"hi"),
        ("empty-blocks", "8F48B1 01 00 00 10 61 00 01", b"a"),
        ("empty-mask", "8F48B1 42 00 11 61", b"a"),
        ("stated-defaults", "8F48B1 42 FF05 00 FF01 00 8080808001 00 01 08 00 00 11 61", b"a"),
        ("run-outside-the-alphabet", "8F48B1 43 02 05 13 03 61", b"aaa"),
        ("codes-of-no-bits", "8F48B1 43 03 61 61 05 04", b"aaaa"),
        ("two-frames", "8F48B1 05 31 616263 8F48B1 2B 04 43 78797A21", b"abcxyz!"),
        ("ones-in-the-padding", "8F48B1 21 0B A501 001000000E12E0 2AFD EA", b"abacabaacab"),
        // In both, `a` to `p` have codes of 1, 2, ... 15 and 15 bits.
        (
            "deepest-stages",
            "8F48B1 21 41 E506 00700000FEFF018F00000C0002400004208000018120441A \
             000000000000FCFF01 FF3F FF1F FF0F FF07 FF03 FF01 FF00 7F 3F 1F 0F 07 03 01",
            &deep,
        ),
        (
            "five-stages",
            "8F48B1 21 41 F506 00700000FEFF011F1203000C0002400004208000018120441A \
             000000000000FCFF01 FF3F FF1F FF0F FF07 FF03 FF01 FF00 7F 3F 1F 0F 07 03 01",
            &deep,
        ),
    ];
    let whole = |(topic, frame, content): (&str, &str, &[u8])| {
        (format!("unusual-{topic}.hk"), unhex(frame), content.to_vec())
    };
    frames.map(whole).to_vec()
}

/// A saved table without counts, in which 0, 1 and 2 have the codes 1, 01 and 001, and the escape
/// is 0001.
pub fn table_with_long_escape(width: Width) -> Vec<u8> {
    let mut saved = unhex(&format!(
        "89484B54 01 00 {:02X} 03000000 00 00000000 04 01000000 \
         00000000 01 01000000  01000000 02 01000000  02000000 03 01000000",
        width.bits()
    ));
    saved.extend(crc32c::crc32c(&saved).to_le_bytes());
    saved
}
