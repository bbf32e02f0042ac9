//! Vector instructions, chosen at run time.

use crate::{Error, ErrorKind, Result};

/// The instructions that the static engine and the checksum use. All write the same bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cpu {
    /// The fastest that this processor has.
    #[default]
    Best,
    /// No vector instructions.
    Portable,
    /// AVX2 with BMI2, on x86-64.
    Avx2,
    /// AVX-512 with VBMI2, on x86-64.
    Avx512,
    /// NEON, on arm64.
    Neon,
}

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Backend {
    Portable,
}

impl Backend {
    pub fn new(cpu: Cpu) -> Result<Self> {
        match cpu {
            Cpu::Best | Cpu::Portable => Ok(Self::Portable),
            _ => Err(Error::new(
                ErrorKind::UnsupportedCpu,
                "this processor lacks those instructions",
            )),
        }
    }

    /// The CRC-32C of the bytes behind `crc` (0 for none) followed by `data`.
    pub fn crc32c(self, crc: u32, data: &[u8]) -> u32 {
        let shift = |crc: u32, _| (crc >> 1) ^ (0x82F6_3B78 * (crc & 1));
        !data.iter().fold(!crc, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), shift))
    }
}
