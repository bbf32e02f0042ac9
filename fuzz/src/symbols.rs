//! Round trips a symbol at a time, with two codecs that take turns in one stream.

use crate::checks::with_room;
use crate::data;
use crate::input::Input;
use crate::pieces::Pieces;
use crate::setup::Setup;
use huffkit::{BitOrder, BitReader, BitWriter, Codec, Result};
use std::io::Read;

pub const ORDERS: [BitOrder; 2] = [BitOrder::MsbFirst, BitOrder::LsbFirst];

#[derive(Clone, Copy, Debug)]
enum Call<'a> {
    Symbol(u32),
    Symbols(&'a [u8]),
    Bits(u32, u32),
    Flush(bool),
    Learn(u32),
    Forget(u32),
    Reset,
}

pub fn round_trip(input: &mut Input) {
    let setups: Vec<Setup> = (0..=input.below(2)).map(|_| Setup::new(input, 4000)).collect();
    let codecs = || setups.iter().map(Setup::codec).collect::<Vec<_>>();
    let (order, mut pieces) = (input.pick(&ORDERS), Pieces::new(input));
    let (mut encoders, mut writer) = (codecs(), BitWriter::new(Vec::new(), order).unwrap());

    // A refused call is left out, so the reader also shows that it changed nothing.
    let mut made = Vec::new();
    for _ in 0..input.below(48) {
        let turn = input.below(setups.len());
        for call in calls(input, &setups[turn]) {
            let before = writer.position();
            match write(&mut writer, &mut encoders[turn], call) {
                Ok(()) => made.push((turn, call, writer.position())),
                // How many symbols went before the refused one is not told.
                Err(_) if matches!(call, Call::Symbols(_)) => return,
                Err(_) => assert_eq!(writer.position(), before),
            }
        }
    }
    let coded = writer.finish(input.flag()).unwrap();

    let (mut decoders, mut reader) =
        (codecs(), BitReader::new(pieces.source(&coded), order).unwrap());
    for (turn, call, position) in made {
        read(&mut reader, &mut decoders[turn], call).unwrap();
        assert_eq!(reader.position(), position, "{call:?}");
    }
    for ((setup, encoder), decoder) in setups.iter().zip(&mut encoders).zip(&mut decoders) {
        let held = encoder.stats().model_memory as u64;
        assert!(setup.memory_cap().is_none_or(|cap| held <= cap));
        if input.one_in(8) {
            assert!(encoder.dot().ok() == decoder.dot().ok(), "the models differ");
        }
    }
}

fn calls<'a>(input: &mut Input, setup: &'a Setup) -> Vec<Call<'a>> {
    let size = setup.width.bytes();
    let start = input.size(setup.plain.len() / size);
    let stretch =
        &setup.plain[start * size..][..input.size(setup.plain.len() / size - start) * size];
    let each = |call: fn(u32) -> Call<'a>| data::symbols(stretch, setup.width).map(call).collect();
    match input.below(10) {
        0 | 1 => each(Call::Symbol),
        2 => each(Call::Learn),
        3 => each(Call::Forget),
        4 if setup.tables.iter().all(|table| table.stop().is_none()) => {
            vec![Call::Symbols(stretch)]
        }
        5 => vec![Call::Bits(input.number() as u32, input.below(34) as u32)],
        6 => vec![Call::Flush(input.flag())],
        7 => vec![Call::Reset],
        8 => vec![Call::Forget(input.number() as u32)],
        _ => vec![Call::Symbol(input.number() as u32)],
    }
}

fn write(writer: &mut BitWriter<Vec<u8>>, codec: &mut Codec, call: Call) -> Result<()> {
    match call {
        Call::Symbol(symbol) => writer.put(codec, symbol),
        Call::Symbols(plain) => writer.put_all(codec, plain),
        Call::Bits(value, count) => writer.put_bits(value, count),
        Call::Flush(padding) => writer.flush(padding),
        Call::Learn(symbol) => codec.learn(symbol),
        Call::Forget(symbol) => codec.forget(symbol),
        Call::Reset => {
            codec.reset();
            Ok(())
        }
    }
}

fn read(reader: &mut BitReader<impl Read>, codec: &mut Codec, call: Call) -> Result<()> {
    match call {
        Call::Symbol(symbol) => assert_eq!(reader.get(codec)?, symbol),
        Call::Symbols([]) => {}
        Call::Symbols(plain) => {
            assert!(with_room(plain.len(), |dst| reader.get_all(codec, dst))? == plain);
        }
        Call::Bits(value, count) => assert_eq!(reader.get_bits(count)?, value),
        Call::Flush(_) => reader.align(),
        Call::Learn(symbol) => codec.learn(symbol)?,
        Call::Forget(symbol) => codec.forget(symbol)?,
        Call::Reset => codec.reset(),
    }
    Ok(())
}
