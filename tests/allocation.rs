//! What the library allocates, and what it does when it cannot.

#[path = "common/allocator.rs"]
mod allocator;
mod common;

use allocator::{HELD, PEAK, watch};
use common::{codec_with, codings, skewed};
use huffkit::{
    BitOrder, BitReader, BitWriter, Codec, Engine, ErrorKind, Flush, Format, Method, Param, Result,
    Table, TableOptions, Width,
};

/// Fails each allocation of `job` in turn, on a new codec, which must then do the job after all.
fn fail_each_allocation(new: impl Fn() -> Codec, mut job: impl FnMut(&mut Codec) -> Result<()>) {
    for doomed in 0.. {
        let mut codec = new();
        let (result, count) = watch(Some(doomed), || job(&mut codec));
        if count <= doomed {
            assert!(doomed > 0, "the job allocates nothing");
            return result.unwrap();
        }
        // Some memory, such as that for threads, can be done without.
        assert!(result.err().is_none_or(|error| error.kind() == ErrorKind::NoMemory), "{result:?}");
        codec.reset();
        job(&mut codec).unwrap();
    }
}

/// Round-trips `data` at once and as a stream of small pieces, with no allocation of its own.
fn round_trip(codec: &mut Codec, data: &[u8], coded: &mut [u8], restored: &mut [u8]) -> Result<()> {
    let size = codec.compress(data, coded)?;
    assert_eq!(codec.decompress(&coded[..size], restored)?, data.len());
    assert!(restored == data);

    let (mut taken, mut size, piece) = (0, 0, 1000);
    loop {
        let flush = if taken == data.len() { Flush::End } else { Flush::None };
        let src = &data[taken..data.len().min(taken + piece)];
        let step = codec.compress_stream(src, &mut coded[size..][..piece], flush)?;
        (taken, size) = (taken + step.consumed, size + step.written);
        if step.done && flush == Flush::End {
            break;
        }
    }
    let (mut taken, mut given) = (0, 0);
    restored.fill(0);
    loop {
        let (src, end) = (&coded[taken..size.min(taken + piece)], data.len().min(given + piece));
        let step =
            codec.decompress_stream(src, &mut restored[given..end], taken + piece >= size)?;
        (taken, given) = (taken + step.consumed, given + step.written);
        if step.done {
            assert!(restored == data);
            return Ok(());
        }
    }
}

fn round_tripper(data: Vec<u8>) -> impl FnMut(&mut Codec) -> Result<()> {
    let (mut coded, mut restored) = (vec![0; data.len() + 9000], vec![0; data.len()]);
    move |codec| round_trip(codec, &data, &mut coded, &mut restored)
}

#[test]
fn each_failed_allocation_gives_no_memory_and_a_usable_codec() {
    let params = [Param::BlockSize(4096), Param::Window(500), Param::CountSymbols(true)];
    for (engine, width) in codings() {
        let new = || codec_with(engine, width, &params);
        fail_each_allocation(new, round_tripper(skewed(9001, width, 1)));
    }
}

#[test]
fn so_it_does_with_tables_and_priors() {
    for (engine, width) in codings() {
        let new = || codec_with(engine, width, &[Param::SendPrior(true)]);
        let data = skewed(2000, width, 2);
        let table = Table::from_sample(&data, &new().table_options()).unwrap();
        let mut round_trip = round_tripper(data);
        fail_each_allocation(new, |codec| {
            codec.add_table(&table)?;
            round_trip(codec)?;
            codec.prime_counts(&[1, 0, 2, 3])?;
            round_trip(codec)
        });
    }
}

#[test]
fn so_it_does_in_making_saving_and_loading_tables() {
    let texts = [
        "symbol,count\n1,5\n70000,1",
        "symbol,length\n1,1\n9,20",
        "symbol,code\n1,0\n2,10",
        "symbol (hex) count bits\n61 1 1\n62 5 2\n63 5 3",
        "{\"counts\": {\"a\": 0.5}, \"codes\": {\"a\": \"0\"}}",
        "symbol a b\ncode 0 10",
    ];
    let sample = skewed(2000, Width::U32, 8);
    for method in [Method::Huffman, Method::ShannonFano] {
        let params = [Param::TableMethod(method), Param::TableEscape(true)];
        let new = || codec_with(Engine::Static, Width::U32, &params);
        fail_each_allocation(new, |codec| {
            let mut options = codec.table_options();
            texts.iter().try_for_each(|text| Table::load(text.as_bytes(), &options).map(drop))?;
            Table::from_lengths(&[(7, 1), (3, 32)], &options)?;
            options.max_length = 6;
            let table = Table::from_sample(&sample, &options)?;
            assert_eq!(Table::load(&table.save()?, &options)?, table);
            Ok(())
        });
    }
}

#[test]
fn so_it_does_with_single_symbols_and_trees() {
    for (engine, width) in codings() {
        let data = skewed(400, width, 9);
        let table = Table::from_sample(&data, &TableOptions::new(width)).unwrap();
        let new = || {
            let mut codec = codec_with(engine, width, &[Param::CountSymbols(true)]);
            if engine == Engine::Static {
                codec.add_table(&table).unwrap();
            }
            codec
        };
        fail_each_allocation(new, |codec| {
            let (mut coded, mut restored) = ([0; 999], [0; 400]);
            let mut writer = BitWriter::new(&mut coded[..], BitOrder::LsbFirst)?;
            writer.put_all(codec, &data)?;
            writer.finish(false)?;
            codec.reset();
            BitReader::new(&coded[..], BitOrder::LsbFirst)?.get_all(codec, &mut restored)?;
            assert!(restored[..] == data && codec.dot()?.ends_with("}\n"));
            Ok(())
        });
    }
}

#[test]
fn so_it_does_with_traces() {
    let job = |codec: &mut Codec| {
        assert!(codec.trace(b"abracadabra!", 4..6, 3)?.ends_with("]}]}"));
        Ok(())
    };
    for (engine, width) in codings().filter(|coding| coding.1 != Width::U32) {
        fail_each_allocation(|| codec_with(engine, width, &[]), job);
    }
    for format in [Format::Sq, Format::TamayoVitter, Format::OneOddSock] {
        fail_each_allocation(|| Codec::legacy(format).unwrap(), job);
    }
}

#[test]
fn so_it_does_with_legacy_formats() {
    let data = skewed(3000, Width::U8, 3);
    for &format in Format::ALL.iter().filter(|format| !format.needs_table()) {
        let new = || {
            let mut codec = Codec::legacy(format).unwrap();
            codec.set(Param::PlainSize(Some(data.len() as u64))).unwrap();
            codec
        };
        fail_each_allocation(new, round_tripper(data.clone()));
    }
}

#[test]
fn so_it_does_with_threads_and_growing_vectors() {
    let data = [skewed(600_000, Width::U8, 4), vec![0; 9 << 20]].concat();
    let new = || codec_with(Engine::Static, Width::U8, &[Param::Threads(2)]);
    fail_each_allocation(new, |codec| {
        let frame = codec.compress_to_vec(&data)?;
        assert!(codec.decompress_to_vec(&frame)? == data);
        Ok(())
    });
}

#[test]
fn memory_that_only_threads_need_is_done_without() {
    let data = skewed(1100 << 10, Width::U8, 4);
    let new = || codec_with(Engine::Static, Width::U8, &[Param::Threads(2)]);
    let frame = new().compress_to_vec(&data).unwrap();
    let (mut coded, mut restored) = (vec![0; frame.len()], vec![0; data.len()]);
    for doomed in 0.. {
        // One thread has what it needs, after a first call that is too short for two.
        let [mut writer, mut reader] = [new(), new()];
        writer.compress(&data[..9], &mut coded).unwrap();
        reader.compress(&data[..9], &mut coded).unwrap();
        let (size, writing) = watch(Some(doomed), || writer.compress(&data, &mut coded));
        assert!(size == Ok(frame.len()) && coded == frame, "{doomed}: {size:?}");
        restored.fill(0);
        let (size, reading) = watch(Some(doomed), || reader.decompress(&frame, &mut restored));
        assert!(size == Ok(data.len()) && restored == data, "{doomed}: {size:?}");
        if writing.max(reading) <= doomed {
            return assert!(doomed > 0);
        }
    }
}

#[test]
fn a_warm_static_codec_codes_bytes_without_allocating() {
    let mut codec = codec_with(Engine::Static, Width::U8, &[]);
    round_tripper(skewed(200_000, Width::U8, 5))(&mut codec).unwrap();
    for size in [0, 1, 256, 4096, 65_536, 1_000_001] {
        let data = skewed(size, Width::U8, 6);
        let (mut coded, mut restored) = (vec![0; size + 999], vec![0; size]);
        let (result, count) = watch(None, || {
            let size = codec.compress(&data, &mut coded)?;
            codec.decompress(&coded[..size], &mut restored)
        });
        assert_eq!((result, count), (Ok(size), 0));
    }
}

#[test]
fn a_codec_reports_the_memory_that_it_holds_and_frees_it() {
    for (engine, width) in codings() {
        let mut job = round_tripper(skewed(300_000, width, 7));
        let before = HELD.get();
        PEAK.set(before);
        let mut codec = codec_with(engine, width, &[]);
        job(&mut codec).unwrap();
        let held = (HELD.get() - before) as usize + size_of::<Codec>();
        assert_eq!(codec.stats().memory, held, "{engine:?}, {width:?}");
        if width == Width::U8 {
            assert!(PEAK.get() - before < 1 << 20, "{engine:?}");
        }
        drop(codec);
        assert_eq!(HELD.get(), before);
    }
}
