use huffkit::{Codec, Engine, Width};

fn main() -> huffkit::Result<()> {
    let mut codec = Codec::new(Engine::Static, Width::U8)?;
    let frame = codec.compress_to_vec(b"abracadabra")?;
    assert_eq!(codec.decompress_to_vec(&frame)?, b"abracadabra");
    Ok(())
}
