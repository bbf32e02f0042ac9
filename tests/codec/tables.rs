use crate::common::{WIDTHS, codec_with, codings, skewed};
use crate::kind_of;
use huffkit::{Codec, Engine, ErrorKind, FrameInfo, Param, Table, TableOptions, Width};

fn table_of(sample: &[u8], width: Width) -> Table {
    Table::from_sample(sample, &TableOptions::new(width)).unwrap()
}

fn codec_holding(engine: Engine, width: Width, tables: &[&Table]) -> Codec {
    let mut codec = codec_with(engine, width, &[Param::BlockSize(4096)]);
    tables.iter().for_each(|table| codec.add_table(table).unwrap());
    codec
}

#[test]
fn a_table_shrinks_short_messages_under_every_engine() {
    for (engine, width) in codings() {
        let table = table_of(&skewed(40_000, width, 1), width);
        let message = skewed(100 * width.bytes(), width, 2);
        let frame = codec_holding(engine, width, &[&table]).compress_to_vec(&message).unwrap();
        let bare = codec_holding(engine, width, &[]).compress_to_vec(&message).unwrap();
        assert!(frame.len() < bare.len(), "{engine:?}, {width:?}");
        assert_eq!(FrameInfo::read(&frame).unwrap().needs_prior, engine != Engine::Static);
        for decoder_engine in [Engine::Static, Engine::Set] {
            let mut decoder = codec_holding(decoder_engine, Width::U8, &[&table]);
            assert_eq!(decoder.decompress_to_vec(&frame).unwrap(), message);
            assert_eq!(decoder.decompress_to_vec(&bare).unwrap(), message);
        }
    }
}

#[test]
fn a_missing_or_wrong_table_is_an_error_that_says_so() {
    for (engine, width) in codings() {
        let data = skewed(400, width, 3);
        let [right, wrong] = [&data, &skewed(400, width, 4)].map(|sample| table_of(sample, width));
        let frame = codec_holding(engine, width, &[&right]).compress_to_vec(&data).unwrap();
        for (tables, kind) in
            [(&[][..], ErrorKind::MissingTable), (&[&wrong], ErrorKind::WrongTable)]
        {
            let error = codec_holding(engine, width, tables).decompress_to_vec(&frame).unwrap_err();
            assert_eq!(error.kind(), kind);
            assert!(error.to_string().contains("table"), "{error}");
        }
    }
}

#[test]
fn a_collection_gives_each_block_its_best_table() {
    for width in WIDTHS {
        let first = skewed(4096, width, 5);
        let second: Vec<u8> = first.iter().map(|byte| !byte).collect();
        let data = [&first[..], &second, &first].concat();
        let tables = [&data, &first, &second].map(|sample| table_of(sample, width));
        let mut codec = codec_holding(Engine::Static, width, &tables.each_ref());
        let frame = codec.compress_to_vec(&data).unwrap();
        assert_eq!(codec.decompress_to_vec(&frame).unwrap(), data);
        let mut general = codec_holding(Engine::Static, width, &[&tables[0]]);
        assert!(frame.len() < general.compress_to_vec(&data).unwrap().len() * 9 / 10);
        assert_eq!(kind_of(general.decompress_to_vec(&frame)), ErrorKind::MissingTable);
    }
}

#[test]
fn a_symbol_without_a_code_is_an_error_unless_the_table_has_an_escape() {
    let (plain, other) = (table_of(b"abc", Width::U8), table_of(b"xyz", Width::U8));
    let mut options = TableOptions::new(Width::U8);
    options.escape = true;
    let escaping = Table::from_sample(b"abc", &options).unwrap();
    for data in [b"abd".to_vec(), b"abcabd".repeat(50), vec![b'd'; 99]] {
        for tables in [&[&plain][..], &[&plain, &other]] {
            let result = codec_holding(Engine::Static, Width::U8, tables).compress_to_vec(&data);
            assert_eq!(kind_of(result), ErrorKind::UnknownSymbol);
        }
        let mut codec = codec_holding(Engine::Static, Width::U8, &[&plain, &escaping]);
        let frame = codec.compress_to_vec(&data).unwrap();
        assert_eq!(codec.decompress_to_vec(&frame).unwrap(), data);
    }
}

#[test]
fn a_table_of_another_width_and_a_257th_table_are_refused() {
    let table = table_of(b"abcd", Width::U16);
    let mut codec = codec_holding(Engine::Static, Width::U8, &[&table; 256]);
    assert_eq!(kind_of(codec.add_table(&table)), ErrorKind::LimitPassed);
    assert_eq!(kind_of(codec.compress_to_vec(b"abcd")), ErrorKind::InvalidArgument);
}
