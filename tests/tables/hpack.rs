//! HPACK's code (RFC 7541), against the `hpack` Python package, which also supplies the code.

use crate::*;
use huffkit::Ending;
use std::process::Command;

const PRINT_TABLE: &str = "
from hpack.huffman_constants import REQUEST_CODES, REQUEST_CODES_LENGTH
print('symbol,code,length')
for symbol, (code, length) in enumerate(zip(REQUEST_CODES, REQUEST_CODES_LENGTH)):
    print(f'{symbol},{code:#x},{length}')
";

/// For each argument: its code, and what it decodes to or `refused`.
const CODE_BOTH_WAYS: &str = "
import sys
from hpack import HPACKDecodingError
from hpack.huffman import HuffmanEncoder
from hpack.huffman_constants import REQUEST_CODES, REQUEST_CODES_LENGTH
from hpack.huffman_table import decode_huffman
for data in map(bytes.fromhex, sys.argv[1:]):
    print(HuffmanEncoder(REQUEST_CODES, REQUEST_CODES_LENGTH).encode(data).hex())
    try:
        print(decode_huffman(data).hex())
    except HPACKDecodingError:
        print('refused')
";

/// What `script` prints. A distribution's package is seen only by the system's own interpreter.
fn python(script: &str, arguments: &[String]) -> Option<String> {
    let has_hpack = |python: &&str| {
        let output = Command::new(python).args(["-c", "import hpack"]).output();
        output.is_ok_and(|output| output.status.success())
    };
    let Some(python) = ["python3", "/usr/bin/python3"].into_iter().find(has_hpack) else {
        common::skip("the Python package hpack is not installed");
        return None;
    };
    let output = common::run(Command::new(python).args(["-c", script]).args(arguments));
    Some(String::from_utf8(output.stdout).unwrap())
}

fn hpack_codec() -> Option<Codec> {
    let table = Table::load(python(PRINT_TABLE, &[])?.as_bytes(), &bytes()).unwrap();
    Some(codec_holding(&table, &[Param::Ending(Ending::Padding), Param::PaddingBit(true)]))
}

fn hex(data: &[u8]) -> String {
    data.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
fn output_equals_the_python_package_both_ways() {
    let Some(mut codec) = hpack_codec() else { return };
    let mut rng = fastrand::Rng::with_seed(6);
    let mut inputs: Vec<Vec<u8>> = (0..=255).map(|byte| vec![byte]).collect();
    for size in 0..100 {
        inputs.push(common::noise(size, size as u64));
        inputs.push((0..size).map(|_| rng.alphanumeric() as u8).collect());
    }
    for plain in inputs.clone() {
        let coded = encode(&mut codec, &plain).unwrap();
        assert_eq!(decode(&mut codec, &coded, plain.len()).unwrap(), plain);
        inputs.push(coded);
    }
    let arguments: Vec<_> = inputs.iter().map(|input| hex(input)).collect();
    let printed = python(CODE_BOTH_WAYS, &arguments).unwrap();
    let mut theirs = printed.lines();
    for input in inputs {
        assert_eq!(Some(&*hex(&encode(&mut codec, &input).unwrap())), theirs.next());
        let decoded = decode(&mut codec, &input, 999).map_or("refused".into(), |data| hex(&data));
        assert_eq!(Some(&*decoded), theirs.next(), "{}", hex(&input));
    }
}

#[test]
fn padding_is_up_to_seven_ones_on_every_path() {
    let Some(mut codec) = hpack_codec() else { return };
    // The code of 'a' has 5 bits, so these end at every bit, short of the fast loop and within it.
    for length in (0..8).chain(200..208) {
        let plain = vec![b'a'; length];
        let coded = encode(&mut codec, &plain).unwrap();
        for capacity in [length, 999] {
            assert_eq!(decode(&mut codec, &coded, capacity).unwrap(), plain);
            for extra in 1..=4 {
                let overlong = [&coded[..], &vec![0xFF; extra]].concat();
                assert_fails(decode(&mut codec, &overlong, capacity), ErrorKind::Damaged, "");
            }
        }
        // Five bits or more with a zero among them may be a code.
        let padding = coded.len() * 8 - length * 5;
        for bit in (0..padding).filter(|_| padding < 5) {
            let mut changed = coded.clone();
            *changed.last_mut().unwrap() ^= 1 << bit;
            assert_fails(decode(&mut codec, &changed, 999), ErrorKind::Damaged, "not all 1 bits");
        }
    }
}
