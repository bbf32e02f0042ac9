//! The two-pass formats against their [`literal`] writers, on input made to meet the rare rules.

use crate::{TWO_PASS, codec, literal, round_trip};
use fastrand::Rng;
use huffkit::Format;

/// About `size` bytes whose counts tie often, or grow so fast that the tree is deep. Below 196,000
/// bytes it is never too deep for `pack`.
fn awkward(rng: &mut Rng, size: usize) -> Vec<u8> {
    let mut bytes: Vec<u8> = (0..=255).collect();
    rng.shuffle(&mut bytes);
    bytes.truncate([2, 3, 6, 20, 60, 255, 256][rng.usize(..7)]);
    // The marker of `sq` is then among them.
    let shift = bytes[rng.usize(..bytes.len())] ^ 0x90;
    let (unit, shape) = (size.div_ceil(2 * bytes.len()), rng.u8(..4));
    let (mut data, mut count, mut next) = (Vec::new(), 1, 2);
    for byte in bytes {
        let copies = match shape {
            0 => unit * rng.usize(1..4),
            1 => rng.usize(1..=4 * unit),
            2 => 1 << rng.u32(..=unit.ilog2() + 2),
            _ if data.len() + count > size => rng.usize(1..3),
            _ => {
                (count, next) = (next, count + next);
                next - count
            }
        };
        data.resize(data.len() + copies, byte ^ shift);
    }
    let mixed = if rng.bool() { data.len() } else { rng.usize(..data.len()) };
    rng.shuffle(&mut data[..mixed]);
    data
}

fn agree(rounds: u64) {
    let mut codecs = TWO_PASS.map(codec);
    for seed in 0..rounds {
        let rng = &mut Rng::with_seed(seed);
        let size = rng.usize(1..if seed % 20 == 0 { 150_000 } else { 1500 });
        let plain = awkward(rng, size);
        for (format, codec) in TWO_PASS.into_iter().zip(&mut codecs) {
            let expected = literal::write(format, &plain);
            assert!(round_trip(codec, &plain) == expected, "{format}, seed {seed}");
        }
    }
}

#[test]
fn each_writer_agrees_with_its_steps_taken_one_by_one() {
    agree(200);
}

#[test]
#[ignore = "takes a minute"]
fn each_writer_agrees_with_its_steps_on_many_more_inputs() {
    agree(10_000);
}

#[test]
fn so_they_do_where_counts_stick_and_codes_pass_16_bits() {
    // Nelson's weights are 1, 2, 3, 5, ... 233, above which many of 254 stack more levels.
    let weights = crate::steep(12).into_iter().chain((12..200).flat_map(|byte| [byte; 254]));
    let mut stuck = [b"abc".repeat(70_000), crate::steep(21)].concat();
    Rng::with_seed(1).shuffle(&mut stuck);
    for plain in [weights.collect(), stuck, crate::steep(24)] {
        for format in TWO_PASS {
            let coded = round_trip(&mut codec(format), &plain);
            assert!(coded == literal::write(format, &plain), "{format}, {} bytes", plain.len());
        }
    }
}

#[test]
fn sq_expands_runs_that_other_squeezers_write() {
    let cases: [(&[u8], &[u8]); 5] = [
        // A plain marker leaves the remembered byte as it is.
        (b"a\x90\x00\x90\x03", b"a\x90aa"),
        (b"a\x90\x03\x90\x03", b"aaaaa"),
        (b"a\x90\x01b\x90\x02", b"abb"),
        (b"a\x90\x90", &[b'a'; 0x90]),
        (b"x\x90\xFFx", &[b'x'; 256]),
    ];
    for (stage, plain) in cases {
        let file = literal::sq_of_stage(plain, stage);
        assert_eq!(codec(Format::Sq).decompress_to_vec(&file).unwrap(), plain, "{stage:02X?}");
    }
}
