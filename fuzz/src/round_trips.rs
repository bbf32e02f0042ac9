//! Whatever is written under any parameters, prior and tables reads back the same.

use crate::checks::fits_exactly;
use crate::input::Input;
use crate::setup::Setup;
use crate::symbols;

pub fn run(bytes: &[u8]) {
    let input = &mut Input::new(bytes);
    if input.flag() {
        return symbols::round_trip(input);
    }
    let most = if input.one_in(64) { 200_000 } else { 10_000 };
    let setup = Setup::new(input, most);
    let (mut codec, plain) = (setup.codec(), &setup.plain);
    let Some(frame) = setup.unless_refused(codec.compress_to_vec(plain)) else { return };
    let stats = codec.stats();
    assert_eq!((stats.plain_bytes, stats.coded_bytes), (plain.len() as u64, frame.len() as u64));
    assert!(setup.memory_cap().is_none_or(|cap| stats.model_memory as u64 <= cap), "{stats:?}");

    fits_exactly(&frame, input.size(frame.len()), |dst| codec.compress(plain, dst));
    let mut decoder = if input.flag() { setup.decoder(input) } else { codec };
    assert_eq!(decoder.decompressed_size(&frame), Ok(Some(plain.len() as u64)));
    fits_exactly(plain, input.size(plain.len()), |dst| decoder.decompress(&frame, dst));
}
