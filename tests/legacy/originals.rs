//! What the original programs wrote, and what other programs make of what we write.

use crate::common::{self, compress_in_pieces, decompress_in_pieces};
use crate::{codec_with_table, decode, hex, round_trip, sha256, steep, table_of_text};
use huffkit::{Codec, Flush, Format};
use std::fs;
use std::path::Path;
use std::process::Command;

fn original_codec(legacy: &Path, format: Format) -> Codec {
    let table = match format {
        Format::Teeworlds => "formats/teeworlds-table.tsv",
        Format::Q3Fixed => "formats/q3-fixed-counts.tsv",
        _ => return Codec::legacy(format).unwrap(),
    };
    codec_with_table(format, &table_of_text(&fs::read_to_string(legacy.join(table)).unwrap()))
}

/// The rows below the header of a tab-separated file.
fn rows(path: &Path) -> Vec<Vec<String>> {
    let text = fs::read_to_string(path).unwrap();
    let rows: Vec<_> =
        text.lines().skip(1).map(|line| line.split('\t').map(String::from).collect()).collect();
    assert!(!rows.is_empty());
    rows
}

#[test]
fn every_vector_is_written_and_read_byte_for_byte() {
    let Some(legacy) = common::shared("legacy") else { return };
    for format in crate::with_an_original() {
        let mut codec = original_codec(&legacy, format);
        let mut vectors = 0;
        for entry in fs::read_dir(legacy.join("vectors").join(format.name())).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap();
            let plain = fs::read(legacy.join("inputs").join(name)).unwrap();
            let coded = fs::read(&path).unwrap();
            codec.set_name(name.as_encoded_bytes()).unwrap();
            assert!(round_trip(&mut codec, &plain) == coded, "{path:?}");
            let streamed = compress_in_pieces(&mut codec, &plain, (777, 555), Flush::End);
            assert!(streamed.unwrap() == coded, "{path:?}");
            let restored = decompress_in_pieces(&mut codec, &coded, (555, 777));
            assert!(restored.unwrap() == plain, "{path:?}");
            let has_magic =
                format.name().starts_with("tamayo") || [Format::Pack, Format::Sq].contains(&format);
            assert_eq!(Format::detect(&coded), has_magic.then_some(format), "{path:?}");
            vectors += 1;
        }
        assert!(vectors >= 10, "{format}");
    }
}

#[test]
fn real_pack_and_sq_files_are_read_and_written_again() {
    let Some(real) = common::shared("legacy/real") else { return };
    for format in [Format::Pack, Format::Sq] {
        let (folder, mut codec) = (real.join(format.name()), Codec::legacy(format).unwrap());
        for row in rows(&folder.join("SOURCES.tsv")) {
            let file = fs::read(folder.join(&row[0])).unwrap();
            assert_eq!(Format::detect(&file), Some(format));
            let plain = codec.decompress_to_vec(&file).unwrap();
            assert_eq!((plain.len().to_string(), sha256(&plain)), (row[4].clone(), hex(&row[5])));
            codec.set_name(file[4..].split(|&byte| byte == 0).next().unwrap()).unwrap();
            // The Apple II squeezer left one more byte at the end.
            let spare = usize::from(format == Format::Sq);
            assert!(codec.compress_to_vec(&plain).unwrap() == file[..file.len() - spare]);
        }
    }
}

#[test]
fn real_teeworlds_packets_are_written_and_read() {
    let Some(legacy) = common::shared("legacy") else { return };
    let mut codec = original_codec(&legacy, Format::Teeworlds);
    for row in rows(&legacy.join("real/teeworlds/cases.tsv")) {
        assert_eq!(round_trip(&mut codec, &hex(&row[0])), hex(&row[1]));
    }
}

#[test]
fn the_teeworlds_examples_hold_with_the_game_s_table() {
    let Some(legacy) = common::shared("legacy") else { return };
    let mut codec = original_codec(&legacy, Format::Teeworlds);
    for (plain, coded) in [("", "8A 1B"), ("00 01 00", "B1 E2 06"), ("00", "15 37 00")] {
        assert_eq!(round_trip(&mut codec, &hex(plain)), hex(coded));
    }
    assert_eq!(decode(&mut codec, &hex("15 37"), 1).unwrap(), [0], "DDNet has no spare byte");
    assert_eq!(decode(&mut codec, &hex("57 DC 00"), 3).unwrap(), [0; 3]);
    assert_eq!(
        crate::kind(decode(&mut codec, &hex("57 DC"), 3)),
        Some(huffkit::ErrorKind::Truncated)
    );
}

#[test]
fn each_tamayo_name_reads_the_vectors_of_the_other_header() {
    let Some(legacy) = common::shared("legacy") else { return };
    let pair = [Format::TamayoHuf, Format::TamayoHufLp64];
    for (written, read) in pair.into_iter().zip(pair.into_iter().rev()) {
        let mut codec = Codec::legacy(read).unwrap();
        for input in fs::read_dir(legacy.join("inputs")).unwrap().map(Result::unwrap) {
            let name = format!("vectors/{written}/{}.{written}", input.file_name().display());
            let plain = fs::read(input.path()).unwrap();
            let restored = codec.decompress_to_vec(&fs::read(legacy.join(&name)).unwrap());
            assert!(restored.unwrap() == plain, "{name}");
        }
    }
}

#[test]
fn gzip_restores_our_pack_files_even_where_the_original_writes_none() {
    if !common::has_gnu_tool("gzip") {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file.z");
    let mut codec = Codec::legacy(Format::Pack).unwrap();
    for plain in crate::samples().into_iter().chain([steep(24), steep(25), steep(28)]) {
        fs::write(&path, round_trip(&mut codec, &plain)).unwrap();
        let restored = common::run(Command::new("gzip").arg("-dc").arg(&path)).stdout;
        assert!(restored == plain, "{} bytes", plain.len());
    }
}
