//! The bit writer and reader.

use crate::messages::{random_symbols, random_table};
use crate::*;
use fastrand::Rng;
use huffkit::{BitOrder, BitReader, BitWriter};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, Read, Write};

const MSB: BitOrder = BitOrder::MsbFirst;

/// A queue that a test can fill while a reader holds it. It gives a byte at a time.
#[derive(Clone, Copy)]
struct Trickle<'a>(&'a RefCell<VecDeque<u8>>);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.borrow_mut().read(&mut buffer[..1])
    }
}

enum Step {
    Bits(u32, u32),
    One(usize, u32),
    Many(usize, Vec<u8>),
    Flush,
}

/// A codec of every engine and width, and steps that use them in turn.
fn script(rng: &mut Rng) -> (Vec<Codec>, Vec<Step>) {
    let tables = common::WIDTHS.map(|width| random_table(rng, width));
    let codec = |(engine, width)| match engine {
        Engine::Static => codec_holding(&tables[width as usize], &[]),
        _ => Codec::new(engine, width).unwrap(),
    };
    let codecs: Vec<Codec> = common::codings().map(codec).collect();
    let step = |_| {
        let (index, count) = (rng.usize(..codecs.len()), rng.u32(..=32));
        let table = &tables[codecs[index].width() as usize];
        let size = if rng.u8(..) < 8 { 1500 } else { 9 };
        let symbols = random_symbols(rng, table, size);
        match (rng.u8(..10), symbols.first()) {
            (0, _) => Step::Flush,
            (1..4, _) => Step::Many(index, pack(&symbols, table.width())),
            (4..8, Some(&symbol)) => Step::One(index, symbol),
            _ => Step::Bits(rng.u64(..1 << count) as u32, count),
        }
    };
    let steps = (0..200).map(step).collect();
    (codecs, steps)
}

#[test]
fn codecs_take_turns_and_the_reader_asks_for_no_byte_early() {
    let mut rng = Rng::with_seed(8);
    for order in [MSB, BitOrder::LsbFirst].repeat(6) {
        let (mut codecs, steps) = script(&mut rng);
        let mut writer = BitWriter::new(Vec::new(), order).unwrap();
        let mut positions = Vec::new();
        for step in &steps {
            match *step {
                Step::Bits(value, count) => writer.put_bits(value, count),
                Step::One(index, symbol) => writer.put(&mut codecs[index], symbol),
                Step::Many(index, ref plain) => writer.put_all(&mut codecs[index], plain),
                Step::Flush => writer.flush(true),
            }
            .unwrap();
            positions.push(writer.position());
        }
        let coded = writer.finish(false).unwrap();
        read_back(&coded[..], order, &mut codecs, &steps, |_, _| {});
        let queue = RefCell::new(VecDeque::from(coded.clone()));
        read_back(Trickle(&queue), order, &mut codecs, &steps, |step, position| {
            assert_eq!(position, positions[step]);
            assert_eq!((coded.len() - queue.borrow().len()) as u64, position.div_ceil(8));
        });
    }
}

fn read_back(
    source: impl Read,
    order: BitOrder,
    codecs: &mut [Codec],
    steps: &[Step],
    after_step: impl Fn(usize, u64),
) {
    codecs.iter_mut().for_each(Codec::reset);
    let mut reader = BitReader::new(source, order).unwrap();
    for (number, step) in steps.iter().enumerate() {
        match *step {
            Step::Bits(value, count) => assert_eq!(reader.get_bits(count), Ok(value)),
            Step::One(index, symbol) => assert_eq!(reader.get(&mut codecs[index]), Ok(symbol)),
            Step::Many(index, ref plain) => {
                let mut restored = vec![0; plain.len()];
                assert_eq!(reader.get_all(&mut codecs[index], &mut restored), Ok(plain.len()));
                assert_eq!(&restored, plain);
            }
            Step::Flush => reader.align(),
        }
        after_step(number, reader.position());
    }
}

#[test]
fn a_truncated_symbol_is_read_once_its_bytes_arrive() {
    let table = Table::from_sample(b"aaaa", &options(Width::U32, |o| o.escape = true)).unwrap();
    for engine in common::ENGINES {
        let mut codec = Codec::new(engine, Width::U32).unwrap();
        codec.add_table(&table).unwrap();
        let mut writer = BitWriter::new(Vec::new(), MSB).unwrap();
        writer.put(&mut codec, 0xDEAD_BEEF).unwrap();
        codec.reset();
        let queue = RefCell::default();
        let mut reader = BitReader::new(Trickle(&queue), MSB).unwrap();
        for byte in writer.finish(false).unwrap() {
            assert_fails(reader.get(&mut codec), ErrorKind::Truncated, "");
            queue.borrow_mut().push_back(byte);
        }
        assert_eq!(reader.get(&mut codec), Ok(0xDEAD_BEEF), "{engine:?}");
    }
}

#[test]
fn an_array_ends_at_the_stop_symbol() {
    let table = Table::from_sample(b"abc", &options(Width::U8, |o| o.stop = Some(256))).unwrap();
    let mut codec = codec_holding(&table, &[]);
    let mut writer = BitWriter::new(Vec::new(), MSB).unwrap();
    writer.put_all(&mut codec, b"cab").unwrap();
    (0..2).for_each(|_| writer.put(&mut codec, 256).unwrap());
    let coded = writer.finish(false).unwrap();
    let (mut reader, mut plain) = (BitReader::new(&coded[..], MSB).unwrap(), [0; 9]);
    assert_eq!(reader.get_all(&mut codec, &mut plain), Ok(3));
    assert_eq!((&plain[..3], reader.get(&mut codec)), (&b"cab"[..], Ok(256)));
}

#[test]
fn a_refused_symbol_or_field_writes_nothing() {
    let heights = [Param::AlphabetFirst(50), Param::AlphabetLast(80)];
    let table = Table::from_sample(b"ABC", &bytes()).unwrap();
    let mut writer = BitWriter::new(Vec::new(), MSB).unwrap();
    for engine in [Engine::Adaptive, Engine::Set] {
        let mut codec = common::codec_with(engine, Width::U8, &heights);
        assert_fails(writer.put(&mut codec, 81), ErrorKind::UnknownSymbol, "81");
    }
    assert_fails(writer.put(&mut codec_holding(&table, &[]), 81), ErrorKind::UnknownSymbol, "81");
    assert_fails(writer.put_bits(8, 3), ErrorKind::InvalidArgument, "8 does not fit");
    assert_fails(writer.put_bits(0, 33), ErrorKind::InvalidArgument, "not 33");
    writer.put_bits(5, 3).unwrap();
    assert_eq!(writer.finish(true).unwrap(), [0b1011_1111]);
}

#[test]
fn forgetting_keeps_both_sides_in_step() {
    for engine in [Engine::Adaptive, Engine::Set] {
        let plain = common::skewed(500, Width::U8, 9);
        let mut codec = Codec::new(engine, Width::U8).unwrap();
        let mut writer = BitWriter::new(Vec::new(), MSB).unwrap();
        for (at, &byte) in plain.iter().enumerate() {
            writer.put(&mut codec, byte.into()).unwrap();
            at.checked_sub(3).inspect(|&old| codec.forget(plain[old].into()).unwrap());
        }
        assert!(codec.stats().distinct <= Some(3), "{engine:?}");
        let coded = writer.finish(false).unwrap();
        codec.reset();
        let mut reader = BitReader::new(&coded[..], MSB).unwrap();
        for (at, &byte) in plain.iter().enumerate() {
            assert_eq!(reader.get(&mut codec), Ok(byte.into()));
            at.checked_sub(3).inspect(|&old| codec.forget(plain[old].into()).unwrap());
        }
    }
    let mut codec = Codec::new(Engine::Static, Width::U8).unwrap();
    assert_fails(codec.forget(1), ErrorKind::InvalidArgument, "no model");
}

#[test]
fn statistics_cover_single_symbols_and_arrays() {
    let table = Table::from_sample(b"aabc", &bytes()).unwrap();
    let mut codec = codec_holding(&table, &[Param::CountSymbols(true)]);
    let mut writer = BitWriter::new(io::sink(), MSB).unwrap();
    writer.put(&mut codec, 97).unwrap();
    writer.put_bits(0, 9).unwrap();
    writer.put_all(&mut codec, b"abc").unwrap();
    let stats = codec.stats();
    assert_eq!((stats.symbols, stats.coded_bits), (4, 6));
    assert_eq!((stats.distinct, stats.entropy), (Some(3), Some(1.5)));
}

struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::from_raw_os_error(5))
    }
}

impl Write for Broken {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(io::Error::from_raw_os_error(28))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_failing_source_or_sink_is_reported_and_the_writer_stays_failed() {
    assert_fails(BitReader::new(Broken, MSB).unwrap().get_bits(1), ErrorKind::Io, "error 5");
    let mut writer = BitWriter::new(Broken, MSB).unwrap();
    writer.put_bits(1, 1).unwrap();
    assert_fails(writer.flush(false), ErrorKind::Io, "error 28");
    assert_fails(writer.put_bits(1, 1), ErrorKind::Io, "error 28");

    let mut one_byte = [0];
    let mut writer = BitWriter::new(&mut one_byte[..], MSB).unwrap();
    writer.put_bits(1, 9).unwrap();
    assert_fails(writer.finish(false), ErrorKind::BufferTooSmall, "");
}
