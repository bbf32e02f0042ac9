//! Content, with all that the encoder is told about it.

use crate::common::{codec_with, compress_in_pieces};
use crate::supplies::{Supply, supply};
use huffkit::{Codec, Engine, Flush, Param, Width};

#[derive(Clone)]
pub struct Case {
    pub name: String,
    pub engine: Engine,
    pub width: Width,
    pub params: Vec<Param>,
    pub supplies: Vec<Supply>,
    /// One piece is coded at once. More are streamed, with a flush after each.
    pub pieces: Vec<Vec<u8>>,
}

impl Case {
    pub fn new(engine: Engine, width: Width, topic: &str, content: Vec<u8>) -> Self {
        let name = format!("{engine:?}-{}-{topic}.hk", width.bits()).to_lowercase();
        Self { name, engine, width, params: vec![], supplies: vec![], pieces: vec![content] }
    }

    pub fn with(mut self, params: &[Param]) -> Self {
        self.params.extend(params);
        self
    }

    pub fn given(mut self, supplies: impl IntoIterator<Item = Supply>) -> Self {
        self.supplies.extend(supplies);
        self
    }

    pub fn then(mut self, pieces: impl IntoIterator<Item = Vec<u8>>) -> Self {
        self.pieces.extend(pieces);
        self
    }

    pub fn content(&self) -> Vec<u8> {
        self.pieces.concat()
    }

    /// What the decoder must be given, which leaves out a prior that is sent.
    pub fn needs(&self) -> Vec<Supply> {
        let is_sent =
            self.engine != Engine::Static && self.params.contains(&Param::SendPrior(true));
        let is_needed = |supply: &&Supply| !is_sent || matches!(supply, Supply::Callback);
        self.supplies.iter().filter(is_needed).cloned().collect()
    }

    pub fn encoder(&self) -> Codec {
        let mut codec = codec_with(self.engine, self.width, &self.params);
        supply(&mut codec, &self.supplies);
        codec
    }

    pub fn encode_with(&self, codec: &mut Codec) -> Vec<u8> {
        let encode = |(place, piece): (usize, &Vec<u8>)| {
            let frame = match self.pieces.len() {
                1 => codec.compress_to_vec(piece),
                count => {
                    let flush = if place + 1 == count { Flush::End } else { Flush::Block };
                    compress_in_pieces(codec, piece, (usize::MAX, 4096), flush)
                }
            };
            frame.unwrap_or_else(|error| panic!("{}: {error}", self.name))
        };
        self.pieces.iter().enumerate().flat_map(encode).collect()
    }

    pub fn encode(&self) -> Vec<u8> {
        self.encode_with(&mut self.encoder())
    }
}
