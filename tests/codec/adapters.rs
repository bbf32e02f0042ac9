use crate::common::{codec_with, codings, skewed};
use huffkit::{Codec, Engine, Error, ErrorKind, Format, Reader, Width, Writer};
use std::io::{self, Read, Write};

/// Moves a few bytes at a time, and fails every other call with `error`.
struct Stumbling<T> {
    inner: T,
    error: io::ErrorKind,
    calls: usize,
}

impl<T> Stumbling<T> {
    fn new(inner: T, error: io::ErrorKind) -> Self {
        Self { inner, error, calls: 0 }
    }

    fn allowance(&mut self, wanted: usize) -> io::Result<usize> {
        self.calls += 1;
        if self.calls % 2 == 1 { Err(self.error.into()) } else { Ok(wanted.min(333)) }
    }
}

impl<R: Read> Read for Stumbling<R> {
    fn read(&mut self, dst: &mut [u8]) -> io::Result<usize> {
        let size = self.allowance(dst.len())?;
        self.inner.read(&mut dst[..size])
    }
}

impl<W: Write> Write for Stumbling<W> {
    fn write(&mut self, src: &[u8]) -> io::Result<usize> {
        let size = self.allowance(src.len())?;
        self.inner.write(&src[..size])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

fn new_codec() -> Codec {
    codec_with(Engine::Static, Width::U8, &[])
}

fn read_all(codec: Codec, coded: &[u8]) -> io::Result<Vec<u8>> {
    let mut plain = Vec::new();
    Reader::new(codec, Stumbling::new(coded, io::ErrorKind::Interrupted))?
        .read_to_end(&mut plain)?;
    Ok(plain)
}

#[test]
fn the_adapters_survive_short_and_interrupted_calls() {
    for (engine, width) in codings() {
        let data = skewed(150_001, width, 1);
        let sink = Stumbling::new(Vec::new(), io::ErrorKind::Interrupted);
        let mut writer = Writer::new(codec_with(engine, width, &[]), sink).unwrap();
        data.chunks(70_001).try_for_each(|piece| writer.write_all(piece)).unwrap();
        let frames = writer.finish().unwrap().inner.repeat(2);
        assert!(read_all(new_codec(), &frames).unwrap() == data.repeat(2));
    }
}

#[test]
fn a_flush_can_be_repeated_until_it_succeeds_and_is_then_readable() {
    let data = skewed(5000, Width::U8, 2);
    let sink = Stumbling::new(Vec::new(), io::ErrorKind::WouldBlock);
    let mut writer = Writer::new(new_codec(), sink).unwrap();
    assert_eq!(writer.write(&data).unwrap(), data.len());
    assert!((0..99).any(|_| writer.flush().is_ok()));
    let mut restored = vec![0; data.len()];
    Reader::new(new_codec(), &writer.get_ref().inner[..])
        .unwrap()
        .read_exact(&mut restored)
        .unwrap();
    assert_eq!(restored, data);
}

#[test]
fn an_io_error_holds_the_cause() {
    let frame = new_codec().compress_to_vec(b"some text").unwrap();
    let cause =
        |coded| read_all(new_codec(), coded).unwrap_err().downcast::<Error>().unwrap().kind();
    assert_eq!(cause(&frame[..frame.len() - 1]), ErrorKind::Truncated);
    assert_eq!(cause(&[]), ErrorKind::Truncated);
    assert_eq!(cause(b"some text"), ErrorKind::NotAFrame);
    let mut full = Writer::new(new_codec(), &mut [][..]).unwrap();
    assert_eq!(full.flush().unwrap_err().kind(), io::ErrorKind::WriteZero);
}

#[test]
fn a_legacy_codec_takes_the_same_calls_and_ignores_padding() {
    for format in [Format::Pack, Format::Sq, Format::NelsonHuff] {
        let new = || Codec::legacy(format).unwrap();
        for data in [skewed(3000, Width::U8, 3), vec![b'a'; 50_000]] {
            let mut writer = Writer::new(new(), Vec::new()).unwrap();
            writer.write_all(&data).unwrap();
            let mut coded = writer.finish().unwrap();
            assert_eq!(new().compress_to_vec(&data).unwrap(), coded);
            coded.extend([0x1A; 100]);
            assert!(new().decompress_to_vec(&coded).unwrap() == data);
            assert!(read_all(new(), &coded).unwrap() == data);
        }
    }
}
