//! Every frame decoder, on files, on frames that were valid before their damage, and on frames
//! with a sound outline.

use crate::checks::decode_every_way;
use crate::data;
use crate::input::{Input, choices_of_file};
use crate::pieces::Pieces;
use crate::setup::Setup;
use huffkit::{Codec, Engine, Flush, FrameInfo, Width};

const SIGNATURE: [u8; 3] = [0x8F, b'H', 0xB1];

pub fn run(bytes: &[u8]) {
    if bytes.starts_with(&SIGNATURE[..2]) {
        return decode(&mut plain_codec(), bytes, &mut Input::new(&choices_of_file(bytes)));
    }
    let input = &mut Input::new(bytes);
    if input.one_in(3) {
        let frames: Vec<u8> = (0..=input.below(2)).flat_map(|_| assemble(input)).collect();
        return decode(&mut plain_codec(), &frames, input);
    }
    let setup = Setup::new(input, 10_000);
    let Some(frame) = write(&setup, input) else { return };
    let mut frames = frame.repeat(1 + usize::from(input.one_in(8)));
    data::damage(input, &mut frames);
    let mut decoder = setup.decoder(input);
    decode(&mut decoder, &frames, input);
    assert!(decoder.decompress_to_vec(&frame).unwrap() == setup.plain, "damage left a trace");
}

fn plain_codec() -> Codec {
    Codec::new(Engine::Static, Width::U8).unwrap()
}

fn decode(codec: &mut Codec, frames: &[u8], input: &mut Input) {
    let info = FrameInfo::read(frames);
    let start = &frames[..frames.len().min(FrameInfo::MAX_HEADER_SIZE)];
    assert_eq!(FrameInfo::read(start), info);
    if let Some(plain) = decode_every_way(codec, frames, &mut Pieces::new(input)) {
        assert!(info.unwrap().content_size.is_none_or(|size| size <= plain.len() as u64));
    }
}

/// A frame with its content size, or a streamed one of two blocks or more.
fn write(setup: &Setup, input: &mut Input) -> Option<Vec<u8>> {
    let mut codec = setup.codec();
    let frame = if input.one_in(3) {
        let (head, tail) = setup.plain.split_at(input.size(setup.plain.len()));
        let mut pieces = Pieces::new(&mut Input::new(&[]));
        (pieces.compress(&mut codec, head, Flush::Block))
            .and_then(|start| Ok([start, pieces.compress(&mut codec, tail, Flush::End)?].concat()))
    } else {
        codec.compress_to_vec(&setup.plain)
    };
    setup.unless_refused(frame)
}

/// A frame with a sound outline, in which options, sizes and payloads are anything.
fn assemble(input: &mut Input) -> Vec<u8> {
    let (engine, width) = (1 + input.below(3) as u8, input.below(3) as u8);
    let has_options = engine != Engine::Static as u8 && input.flag();
    let mut frame = SIGNATURE.to_vec();
    frame.push(engine | width << 2 | u8::from(has_options) << 6);
    if has_options {
        let known = if engine == Engine::Set as u8 { 0x0F } else { 0xFF };
        let (mask, sends_prior) = (input.byte() & known, input.flag());
        varint(&mut frame, u64::from(mask) | u64::from(sends_prior) << 9);
        (0..mask.count_ones()).for_each(|_| varint(&mut frame, input.number()));
        if sends_prior {
            let mut prior = Vec::new();
            (0..3 * input.below(8)).for_each(|_| varint(&mut prior, input.number()));
            varint(&mut frame, prior.len() as u64);
            frame.extend(prior);
        }
    }
    for blocks_left in (0..=input.below(3)).rev() {
        let block_type = input.pick(&[2, 2, 0, 1, 3]);
        let payload = data::plain(input, Width::U8, 2000);
        varint(
            &mut frame,
            (payload.len() << 4 | block_type << 1 | usize::from(blocks_left == 0)) as u64,
        );
        if block_type != 0 {
            varint(&mut frame, (payload.len() + input.size(20_000)) as u64);
        }
        frame.extend(payload);
    }
    frame
}

fn varint(bytes: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
}
