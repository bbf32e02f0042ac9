//! Trees as DOT.

use crate::*;
use huffkit::{BitOrder, BitWriter};
use std::process::Command;

#[test]
fn a_table_is_drawn_with_index_symbol_weight_and_code() {
    let table = Table::from_sample(b"aa\n", &bytes()).unwrap();
    let expected = r##"digraph huffkit {
  ordering=out;
  node [shape=box];
  n0 [label="#0\nweight 3", shape=ellipse];
  n0 -> n1 [label="0"];
  n0 -> n2 [label="1"];
  n1 [label="#1\n10\nweight 1\ncode 0"];
  n2 [label="#2\n97 'a'\nweight 2\ncode 1"];
}
"##;
    assert_eq!(codec_holding(&table, &[]).dot().unwrap(), expected);
}

#[test]
fn the_code_that_is_drawn_is_the_one_written_next() {
    for engine in [Engine::Adaptive, Engine::Set] {
        let mut codec = Codec::new(engine, Width::U8).unwrap();
        b"astrachan_".iter().for_each(|&byte| codec.learn(byte.into()).unwrap());
        let dot = codec.dot().unwrap();
        let leaf = dot.lines().find(|line| line.contains("97 'a'")).unwrap();
        let code = leaf.split_once("code ").unwrap().1.trim_end_matches("\"];");
        let mut writer = BitWriter::new(Vec::new(), BitOrder::MsbFirst).unwrap();
        writer.put(&mut codec, 97).unwrap();
        assert_eq!(writer.position(), code.len() as u64, "{dot}");
        assert!(format!("{:08b}", writer.finish(false).unwrap()[0]).starts_with(code), "{dot}");
    }
}

#[test]
fn graphviz_shows_awkward_symbols_as_they_are() {
    if !common::has_tool("dot") {
        return;
    }
    let awkward = b"\"\\\\&&&<<<<\0\x1B\xFF";
    let table = Table::from_sample(awkward, &bytes()).unwrap();
    for engine in common::ENGINES {
        let mut codec = Codec::new(engine, Width::U8).unwrap();
        codec.add_table(&table).unwrap();
        let text = codec.dot().unwrap();
        assert!(text.bytes().all(|byte| matches!(byte, b'\n' | b' '..=b'~')), "{text}");
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        let output = common::run(Command::new("dot").arg("-Tsvg").arg(file.path()));
        let picture = String::from_utf8(output.stdout).unwrap().replace("&#39;", "'");
        for label in ["34 '&quot;'", "92 '\\'", "38 '&amp;'", "60 '&lt;'"] {
            assert!(picture.contains(label), "{engine:?} lacks {label}");
        }
    }
}
