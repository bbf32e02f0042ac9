//! The encoder's bytes, which depend only on the input, the parameters and the minor version.

use crate::case::Case;
use crate::cases;
use crate::common::WIDTHS;
use crate::record::{self, digest};
use crate::supplies::{Supply, cpus};
use huffkit::{Engine, Flush, Param};
use std::collections::BTreeMap;
use std::sync::LazyLock;

static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| [cases::golden(), cases::large()].concat());

static HASHES: LazyLock<BTreeMap<String, String>> = LazyLock::new(|| {
    let path = record::release_folder().join("encoder.txt");
    let read = || -> BTreeMap<_, _> {
        let pair = |line: &String| line.split_once(' ').map(|(a, b)| (a.to_owned(), b.to_owned()));
        record::lines(&path).iter().map(|line| pair(line).unwrap()).collect()
    };
    if record::is_adding() {
        let known = read();
        let frames = CASES.iter().map(|case| (case.name.clone(), case.encode()));
        for (name, bytes) in tables().chain(frames).filter(|(name, _)| !known.contains_key(name)) {
            record::append(&path, &format!("{name} {}", digest(&bytes)));
        }
    }
    read()
});

fn tables() -> impl Iterator<Item = (String, Vec<u8>)> {
    WIDTHS.into_iter().flat_map(cases::tables).map(|supply| match supply {
        Supply::Table(name, saved) => (name, saved),
        _ => unreachable!(),
    })
}

fn assert_recorded(name: &str, bytes: &[u8], how: &str) {
    let recorded = HASHES.get(name).unwrap_or_else(|| panic!("run `make golden` to add {name}"));
    assert!(
        digest(bytes) == *recorded,
        "{name} has other bytes {how}. Only a new minor version may change them."
    );
}

#[test]
fn every_vector_path_writes_the_recorded_bytes_even_where_counts_tie() {
    for case in CASES.iter() {
        for cpu in cpus() {
            let frame = case.clone().with(&[Param::Cpu(cpu)]).encode();
            assert_recorded(&case.name, &frame, &format!("on {cpu:?}"));
        }
    }
}

#[test]
fn threads_write_the_recorded_bytes() {
    for case in CASES.iter().filter(|case| case.engine == Engine::Static) {
        assert_recorded(
            &case.name,
            &case.clone().with(&[Param::Threads(3)]).encode(),
            "in threads",
        );
    }
}

#[test]
fn tables_are_built_and_saved_as_recorded() {
    tables().for_each(|(name, saved)| assert_recorded(&name, &saved, "when saved"));
}

#[test]
fn a_used_or_reset_handle_writes_the_same_bytes_as_a_new_one() {
    for case in CASES.iter() {
        let mut other = case.clone();
        for piece in &mut other.pieces {
            piece.drain(..piece.len() / (2 * case.width.bytes()) * case.width.bytes());
        }
        let mut codec = case.encoder();
        let frame = other.encode_with(&mut codec);
        codec.decompress_to_vec(&frame).unwrap();
        assert_recorded(&case.name, &case.encode_with(&mut codec), "from a used handle");

        codec.compress_stream(&other.pieces[0], &mut [0; 9], Flush::Block).unwrap();
        codec.reset();
        codec.decompress_stream(&frame[..frame.len() - 1], &mut [0; 99], false).unwrap();
        codec.reset();
        assert_recorded(&case.name, &case.encode_with(&mut codec), "from a reset handle");
    }
}
