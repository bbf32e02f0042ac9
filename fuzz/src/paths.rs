//! Every vector path, and several threads, against the portable path on one thread.

use crate::checks::{fits_exactly, with_room};
use crate::data;
use crate::input::Input;
use crate::setup::CPUS;
use huffkit::{Codec, Engine, MAX_BLOCK_SIZE, MIN_BLOCK_SIZE, Param, Width};

/// Threads start at this many bytes, and a wide block gets a second section at this many symbols.
const MEGABYTE: usize = 1 << 20;

pub fn run(bytes: &[u8]) {
    let input = &mut Input::new(bytes);
    let width = input.pick(&[Width::U8, Width::U8, Width::U16, Width::U32]);
    let mut plain = data::plain(input, width, 18_000 * width.bytes());
    match input.byte() {
        240..255 => data::stretch(&mut plain, input.size(70_000) * width.bytes()),
        255 if input.one_in(16) => {
            data::stretch(&mut plain, MEGABYTE * input.pick(&[1, width.bytes()]) + input.size(9000))
        }
        _ => {}
    }
    let plain: Box<[u8]> = plain.into();
    let mut params = vec![Param::Checksum(input.one_in(4))];
    params.extend(input.one_in(3).then(|| {
        let size = input.pick(&[MIN_BLOCK_SIZE, 8192, 16_384, MAX_BLOCK_SIZE]);
        Param::BlockSize((size + input.size(600) * width.bytes()).min(MAX_BLOCK_SIZE))
    }));
    let mut codecs = CPUS.into_iter().zip(1..).filter_map(|(cpu, threads)| {
        let mut codec = Codec::new(Engine::Static, width).unwrap();
        codec.set(Param::Cpu(cpu)).ok()?;
        codec.set(Param::Threads(threads)).unwrap();
        params.iter().for_each(|&param| codec.set(param).unwrap());
        Some(codec)
    });

    let mut portable = codecs.next().unwrap();
    let frame: Box<[u8]> = portable.compress_to_vec(&plain).unwrap().into();
    let mut damaged = frame.to_vec();
    data::damage(input, &mut damaged);
    let damaged: Box<[u8]> = damaged.into();
    let (shortfall, capacity) = (input.size(frame.len()), plain.len() + input.size(600));
    let decode = |codec: &mut Codec| with_room(capacity, |dst| codec.decompress(&damaged, dst));
    let expected = decode(&mut portable);
    assert!(damaged != frame || expected.as_deref() == Ok(&plain), "the content differs");

    for mut codec in codecs {
        fits_exactly(&frame, shortfall, |dst| codec.compress(&plain, dst));
        let result = decode(&mut codec);
        assert_eq!(result.as_ref().err(), expected.as_ref().err(), "{codec:?}");
        assert!(result == expected, "the content differs: {codec:?}");
        // The scratch memory now holds whatever the damage left there.
        if damaged != frame {
            fits_exactly(&plain, 0, |dst| codec.decompress(&frame, dst));
        }
    }
}
