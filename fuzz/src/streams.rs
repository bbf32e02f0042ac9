//! The streaming calls, with pieces of any size and flushes anywhere, against the one-shot calls.

use crate::checks::{decode_every_way, with_room};
use crate::data;
use crate::input::Input;
use crate::pieces::Pieces;
use crate::setup::Setup;
use huffkit::{Codec, Flush, Param, Reader, Result, Writer};
use std::io::{Read, Write};

pub fn run(bytes: &[u8]) {
    let input = &mut Input::new(bytes);
    let mut setup = Setup::new(input, 14_000);
    let states_size = input.flag();
    setup.params.push(Param::PlainSize(states_size.then_some(setup.plain.len() as u64)));
    let mut rest = &setup.plain[..];
    let mut parts = input.list(4, |input| rest.split_off(..input.size(rest.len())).unwrap());
    parts.push(rest);

    let (mut codec, mut pieces) = (setup.codec(), Pieces::new(input));
    let Some(coded) = setup.unless_refused(compress(&mut codec, &parts, &mut pieces)) else {
        return assert!(setup.codec().compress_to_vec(&setup.plain).is_err() || parts.len() > 1);
    };
    let again = compress(&mut codec, &parts, &mut Pieces::new(input)).unwrap();
    assert!(again == coded, "the frame depends on the pieces");
    let mut frame = coded.concat();
    if parts.len() == 1 {
        assert!(frame.len() <= codec.compress_bound(setup.plain.len()).unwrap());
        assert!(!states_size || frame == codec.compress_to_vec(&setup.plain).unwrap());
    }

    let mut decoder = setup.decoder(input);
    check_flushes(&mut decoder, &parts, &coded);
    if input.one_in(16) {
        check_adapters(&setup, &parts, &frame, &mut pieces);
    }
    let intact = frame.clone();
    data::damage(input, &mut frame);
    let plain = decode_every_way(&mut decoder, &frame, &mut pieces);
    assert!(frame != intact || plain.as_ref() == Some(&setup.plain), "the content differs");
}

/// One frame with a flush after each part. Gives the output of each.
fn compress(codec: &mut Codec, parts: &[&[u8]], pieces: &mut Pieces) -> Result<Vec<Vec<u8>>> {
    let flush = |index| if index + 1 == parts.len() { Flush::End } else { Flush::Block };
    (0..parts.len()).map(|index| pieces.compress(codec, parts[index], flush(index))).collect()
}

/// After a flush, a decoder gives back all the input so far.
fn check_flushes(decoder: &mut Codec, parts: &[&[u8]], coded: &[Vec<u8>]) {
    for (index, (part, coded)) in parts.iter().zip(coded).enumerate() {
        let plain = with_room(part.len(), |dst| {
            let step = decoder.decompress_stream(coded, dst, false)?;
            assert_eq!((step.consumed, step.done), (coded.len(), index + 1 == parts.len()));
            Ok(step.written)
        });
        assert!(plain.unwrap() == *part, "a flush held something back");
    }
    decoder.reset();
}

fn check_adapters(setup: &Setup, parts: &[&[u8]], frame: &[u8], pieces: &mut Pieces) {
    let mut writer = Writer::new(setup.codec(), Vec::new()).unwrap();
    for (index, part) in parts.iter().enumerate() {
        if index != 0 {
            writer.flush().unwrap();
        }
        writer.write_all(part).unwrap();
    }
    assert!(writer.finish().unwrap() == frame, "the writer's frame differs");
    let mut plain = Vec::new();
    Reader::new(setup.codec(), pieces.source(frame)).unwrap().read_to_end(&mut plain).unwrap();
    assert!(plain == setup.plain, "the reader's content differs");
}
