use super::*;
use crate::ErrorKind;
use alloc::vec::Vec;

/// Bytes from an alphabet of random size, order and skew.
fn skewed(rng: &mut fastrand::Rng, len: usize) -> Vec<u8> {
    let mut alphabet: Vec<u8> = (0..=if rng.bool() { 255 } else { 127 }).collect();
    rng.shuffle(&mut alphabet);
    alphabet.truncate(rng.usize(1..=300));
    let skew = [1.0, 2.0, 5.0, 40.0][rng.usize(..4)];
    (0..len).map(|_| alphabet[(rng.f64().powf(skew) * alphabet.len() as f64) as usize]).collect()
}

fn encode(backend: Backend, src: &[u8]) -> Vec<u8> {
    let mut dst = vec![0xAA; src.len() * 2 + 500];
    let size = ByteCoder::new(backend).encode(src, &mut dst).unwrap().unwrap();
    dst.truncate(size);
    dst
}

/// The format's page, followed a bit at a time.
fn reference_encode(lengths: &[(u8, usize)], exits: &[usize], src: &[u8]) -> Vec<u8> {
    let mut bytes = vec![];
    let mut put = |bits: Vec<bool>| {
        let byte = |bits: &[bool]| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | bit as u8);
        bytes.extend(bits.chunks(8).map(byte));
    };
    let has = |value: usize| lengths.iter().any(|&(symbol, _)| symbol as usize == value);
    let used = |group: &usize| (0..8).any(|at| has(group * 8 + at));
    let longest = lengths.iter().map(|entry| entry.1).max().unwrap();
    let mut table: Vec<bool> = (0..32).map(|group| used(&group)).collect();
    table.extend((0..32).filter(used).flat_map(|group| (0..8).map(move |at| has(group * 8 + at))));
    let exits = [exits, &[0]].concat();
    for field in [longest].iter().chain(exits.iter().take(4)) {
        table.extend((0..4).map(|bit| field >> bit & 1 == 1));
    }
    for length in (1..=longest).rev() {
        table.extend(lengths.iter().filter(|e| e.1 <= length).map(|e| e.1 == length));
    }
    put(table);

    // A symbol's code in each stage that it enters.
    let mut codes: Vec<Vec<Vec<bool>>> = vec![vec![]; 256];
    let mut waiting = lengths.to_vec();
    waiting.sort_by_key(|&(symbol, length)| (length, symbol));
    let mut depth = 0;
    for &exit in &exits {
        let (mut nodes, mut exit_code) = (vec![vec![]], vec![]);
        for level in 0..=8 {
            let reserved = (exit > 0 && level <= exit) as usize;
            while nodes.len() > reserved && waiting.first().is_some_and(|e| e.1 == depth + level) {
                codes[waiting.remove(0).0 as usize].push(nodes.remove(0));
            }
            if exit > 0 && level == exit {
                exit_code = nodes.remove(0);
            }
            let children = |bit| nodes.iter().map(move |node| [&node[..], &[bit]].concat());
            nodes = children(false).chain(children(true)).collect();
        }
        assert!(nodes.is_empty(), "a stage is too deep");
        waiting.iter().for_each(|entry| codes[entry.0 as usize].push(exit_code.clone()));
        depth += exit;
    }
    for chunk in src.chunks(32_768) {
        for (stage, level) in (0..exits.len()).flat_map(|s| (0..8).map(move |l| (s, l))) {
            let bit = |&byte: &u8| codes[byte as usize].get(stage)?.get(level).copied();
            put(chunk.iter().filter_map(bit).collect());
        }
    }
    bytes
}

fn lengths_for(src: &[u8]) -> Lengths {
    lengths::for_block(Backend::available()[0], src, Some(&mut { Bytes::EMPTY }))
}

fn listed(Lengths { symbols, exits, .. }: Lengths) -> (Vec<(u8, usize)>, Vec<usize>) {
    let length =
        |byte: usize| symbols.iter().position(|set| set[byte / 64] >> (byte % 64) & 1 == 1);
    let lengths = (0..=255).filter_map(|byte| Some((byte, length(byte as usize)?))).collect();
    (lengths, exits.into_iter().map(usize::from).take_while(|&exit| exit > 0).collect())
}

/// As a build without the kernels decodes.
fn decode_lean(packed: &[u8], size: usize) -> Result<(usize, Vec<u8>)> {
    let (backend, mut lengths, mut code) =
        (Backend::available()[0], Lengths::default(), LeanCode::default());
    let (used, mut dst) = (lengths.read(backend, packed)?, vec![0xA5; size]);
    let (used, _) = code.build(backend, &lengths)?.decode(packed, used, dst.slots())?;
    Ok((used, dst))
}

/// The same for encoding, with the table that starts `packed` and no more room than that has.
fn encode_lean(packed: &[u8], src: &[u8]) -> Option<Vec<u8>> {
    let (backend, mut lengths, mut code) =
        (Backend::available()[0], Lengths::default(), LeanCode::default());
    let size = lengths.read(backend, packed).unwrap();
    let mut dst = [&packed[..size], &vec![0xA5; packed.len() - size]].concat();
    let size = code.build(backend, &lengths).unwrap().encode(src, dst.slots(), size)?;
    Some(dst[..size].to_vec())
}

fn assert_decodes(packed: &[u8], src: &[u8]) {
    assert!(decode_lean(packed, src.len()) == Ok((packed.len(), src.to_vec())));
    assert!(encode_lean(packed, src).as_deref() == Some(packed));
    for backend in Backend::available() {
        let mut back = vec![0x55; src.len()];
        assert_eq!(ByteCoder::new(backend).decode(packed, &mut back), Ok(packed.len()));
        assert!(back == src, "{backend:?}, {} bytes", src.len());
    }
}

#[test]
fn every_backend_writes_and_reads_the_bytes_of_the_reference() {
    let mut rng = fastrand::Rng::with_seed(3);
    let long = [511, 512, 513, 2048, 4096, 8191, 20_001, 32_767, 32_768, 32_769, 65_536, 70_007];
    for len in (1..=300).chain(long.repeat(5)) {
        let src = skewed(&mut rng, len);
        let (lengths, exits) = listed(lengths_for(&src));
        let expected = reference_encode(&lengths, &exits, &src);
        for backend in Backend::available() {
            assert!(encode(backend, &src) == expected, "{backend:?}, {len} bytes");
        }
        assert_decodes(&expected, &src);
    }
}

#[test]
fn common_symbols_in_any_range_are_coded_as_by_the_reference() {
    let mut rng = fastrand::Rng::with_seed(13);
    for span in [1, 2, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129] {
        for (first, rare) in [(0, 0), (256 - span, 99), (rng.usize(..256 - span), 99), (1, 99)] {
            let mut src: Vec<u8> = (0..6000).map(|_| (first + rng.usize(..span)) as u8).collect();
            (0..rare).for_each(|_| src[rng.usize(..6000)] = rng.u8(..));
            let (lengths, exits) = listed(lengths_for(&src));
            let expected = reference_encode(&lengths, &exits, &src);
            for backend in Backend::available() {
                assert!(encode(backend, &src) == expected, "{backend:?}, {span} from {first}");
            }
        }
    }
}

#[test]
fn the_longest_codes_of_the_format_decode_however_common() {
    let lengths: Vec<_> = (0..16).map(|symbol| (symbol, (symbol as usize + 1).min(15))).collect();
    let mut rng = fastrand::Rng::with_seed(4);
    for (lowest, exits) in [(0, &[7][..]), (8, &[1, 2, 3, 4]), (14, &[8, 7]), (3, &[4, 4, 4])] {
        let src: Vec<u8> = (0..9000).map(|_| rng.u8(lowest..16)).collect();
        assert_decodes(&reference_encode(&lengths, exits, &src), &src);
    }
}

#[test]
fn a_used_coder_needs_exactly_the_room_that_it_reports() {
    let mut rng = fastrand::Rng::with_seed(5);
    for backend in Backend::available() {
        let mut coder = ByteCoder::new(backend);
        for len in [9000, 700, 70, 1, 333] {
            let src = skewed(&mut rng, len);
            let expected = encode(backend, &src);
            let mut dst = vec![0; expected.len()];
            for room in expected.len().saturating_sub(200)..expected.len() {
                assert_eq!(coder.encode(&src, &mut dst[..room]), Ok(None));
                let cut = coder.decode(&expected[..room], &mut src.clone());
                assert_eq!(cut.unwrap_err().kind(), ErrorKind::Damaged);
            }
            assert_eq!(coder.encode(&src, &mut dst), Ok(Some(expected.len())));
            assert_eq!(dst, expected);
        }
    }
}

#[test]
fn backends_agree_on_damaged_blocks() {
    let mut rng = fastrand::Rng::with_seed(6);
    let mut coders: Vec<_> = Backend::available().into_iter().map(ByteCoder::new).collect();
    for _ in 0..2000 {
        let len = rng.usize(1..1500);
        let mut packed = encode(coders[0].backend, &skewed(&mut rng, len));
        let at = rng.usize(..packed.len());
        packed[at] ^= 1 << rng.u8(..8);
        packed.extend([0; 9]);
        let mut results = coders.iter_mut().map(|coder| {
            let mut back = vec![0; len];
            coder.decode(&packed, &mut back).map(|used| (used, back))
        });
        let first = results.next().unwrap();
        assert!(results.all(|result| result == first));
        assert!(decode_lean(&packed, len) == first);
    }
}

#[test]
fn fibonacci_counts_give_a_complete_code_within_the_limit() {
    let mut counts = [0; 256];
    (counts[0], counts[1]) = (1, 1);
    (2..34).for_each(|at| counts[at] = counts[at - 1] + counts[at - 2]);
    for aim in [Aim::Size, Aim::Speed] {
        let (lengths, _) = listed(lengths::from_counts(&counts, aim));
        assert_eq!(lengths.len(), 34);
        assert_eq!(lengths.iter().map(|(_, length)| 1 << (15 - length)).sum::<u32>(), 1 << 15);
    }
}

#[test]
fn any_counts_give_a_valid_code_and_speed_costs_few_bits() {
    let (mut rng, backend) = (fastrand::Rng::with_seed(9), Backend::available()[0]);
    for _ in 0..5000 {
        let (mut counts, spread) = ([0; 256], rng.u32(1..17));
        for _ in 0..rng.usize(1..600) {
            let bits = rng.u32(..=spread);
            counts[rng.usize(..256)] = rng.u32(1..=1 << bits);
        }
        counts[rng.usize(..256)] = 1 << rng.u32(..24);
        let [smallest, quickest] = [Aim::Size, Aim::Speed].map(|aim| {
            let lengths = lengths::from_counts(&counts, aim);
            assert_eq!(code::stages(backend, &lengths, |_, _| ()), Ok(()), "{counts:?}");
            let (lengths, _) = listed(lengths);
            assert_eq!(lengths.len(), counts.iter().filter(|&&count| count > 0).count());
            lengths
                .iter()
                .map(|&(byte, length)| counts[byte as usize] as usize * length)
                .sum::<usize>()
        });
        assert!(quickest <= smallest + smallest / 33, "{smallest} to {quickest}: {counts:?}");
    }
}

#[test]
fn a_byte_that_the_sample_misses_still_gets_a_code() {
    for backend in Backend::available() {
        for at in (0..300).chain(65_500..65_541) {
            let (common, rare) = [(7, 200), (7, 100), (130, 200)][at % 3];
            let mut src = vec![common as u8; 65_541];
            src[at] = rare as u8;
            let counts = counts::estimate(backend, &src, Some(&mut { Bytes::EMPTY }));
            assert!((0..256).filter(|&byte| counts[byte] > 0).eq([common, rare]));
        }
    }
}

#[test]
fn rows_with_other_bytes_at_their_ends_code_as_well_as_the_same_bytes_shuffled() {
    let (mut rng, backend) = (fastrand::Rng::with_seed(10), *Backend::available().last().unwrap());
    let rows = (5..70).chain((72..=320).step_by(4)).chain([384, 512, 1000, 1024, 2048, 4096]);
    for (row, len) in rows.zip([65_536, 32_768, 131_072].into_iter().cycle()) {
        for row in [row, len / 512] {
            let byte =
                |at| if (at + 2) % row < 4 { rng.u8(200..216) } else { rng.u8(..2) * rng.u8(..7) };
            let mut src: Vec<u8> = (0..len).map(byte).collect();
            let in_rows = encode(backend, &src).len();
            rng.shuffle(&mut src);
            let shuffled = encode(backend, &src).len();
            assert!(in_rows < shuffled + shuffled / 100, "rows of {row}: {in_rows} to {shuffled}");
        }
    }
}

#[test]
fn the_checksum_taken_on_the_way_is_that_of_the_symbols() {
    let mut rng = fastrand::Rng::with_seed(11);
    for backend in Backend::available() {
        let mut coder = ByteCoder::new(backend);
        for len in [1, 511, 512, 513, 1000, 1024, 1500, 5000, 32_768, 33_279, 70_007].repeat(3) {
            let (src, before) = (skewed(&mut rng, len), rng.u32(..));
            let (packed, expected) = (encode(backend, &src), Some(backend.crc32c(before, &src)));
            for room in [0, packed.len() / 3, packed.len()] {
                let mut crc = PartialCrc::after(Some(before));
                coder.encode_checked(&src, &mut crc, vec![0; room].slots()).unwrap();
                assert_eq!(crc.finish(backend, &src), expected, "{backend:?}, {len} bytes");
            }
            let mut crc = Some(before);
            coder.decode_checked(&packed, &mut crc, vec![0; len].slots()).unwrap();
            assert_eq!(crc, expected, "{backend:?}, {len} bytes");
        }
    }
}

#[test]
fn a_stage_with_any_number_of_leaves_and_an_exit_decodes() {
    let mut rng = fastrand::Rng::with_seed(12);
    for count in 3..=256usize {
        // The flattest code of one symbol fewer, whose last leaf is the exit to the two others.
        let longest = (count - 1).next_power_of_two().ilog2() as usize;
        let short = (1 << longest) - (count - 1);
        let length = |at| longest + usize::from(at >= count - 2) - usize::from(at < short);
        let lengths: Vec<_> = (0..count).map(|at| (at as u8, length(at))).collect();
        let least = |at: usize| if at % 192 < 64 { count - 2 } else { 0 };
        let src: Vec<u8> = (0..1100).map(|at| rng.usize(least(at)..count) as u8).collect();
        assert_decodes(&reference_encode(&lengths, &[longest], &src), &src);
    }
}

#[test]
fn the_example_of_the_format_page_is_right() {
    let page = include_str!("../../../../docs/format/static-bytes.md");
    let example = page.rsplit("```text").next().unwrap();
    let hex = example.lines().flat_map(|line| line.split("  ").next().unwrap().split(' '));
    let packed: Vec<u8> = hex.filter_map(|pair| u8::from_str_radix(pair, 16).ok()).collect();
    let lengths = [(b'a', 1), (b'b', 3), (b'c', 3), (b'd', 3), (b'r', 3)];
    assert_eq!(reference_encode(&lengths, &[2], b"abracadabra"), packed);
    assert_decodes(&packed, b"abracadabra");
}
