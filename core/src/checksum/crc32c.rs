//! CRC-32C, the checksum of frames and saved tables.
//!
//! A *register* is the remainder of the bytes so far, and the CRC is its complement. Polynomials are
//! held reflected: the highest bit is the constant term.

const POLYNOMIAL: u32 = 0x82F6_3B78;

/// The product, modulo the polynomial.
pub(crate) const fn multiply(mut left: u32, mut right: u32) -> u32 {
    let mut product = 0;
    while left != 0 {
        product ^= right * (left >> 31);
        left <<= 1;
        right = (right >> 1) ^ (POLYNOMIAL * (right & 1));
    }
    product
}

/// x to that power, modulo the polynomial.
pub(crate) const fn power_of_x(mut exponent: usize) -> u32 {
    let (mut power, mut square) = (1 << 31, 1 << 30);
    while exponent > 0 {
        if exponent % 2 == 1 {
            power = multiply(power, square);
        }
        (square, exponent) = (multiply(square, square), exponent / 2);
    }
    power
}

/// Multiplies a register by a constant, which moves it past a fixed number of zero bytes.
pub(crate) struct Advance([[u32; 256]; 4]);

impl Advance {
    pub const fn by(bytes: usize) -> Self {
        let (factor, mut products, mut at) = (power_of_x(8 * bytes), [[0; 256]; 4], 0);
        while at < 4 * 256 {
            products[at / 256][at % 256] = multiply(((at % 256) << (at / 256 * 8)) as u32, factor);
            at += 1;
        }
        Self(products)
    }

    #[inline(always)]
    pub fn apply(&self, register: u32) -> u32 {
        let product = |at: usize| self.0[at][usize::from((register >> (8 * at)) as u8)];
        product(0) ^ product(1) ^ product(2) ^ product(3)
    }
}

/// [`append`] a byte at a time, with an eighth of its tables.
pub(crate) fn append_bytewise(crc: u32, data: &[u8]) -> u32 {
    static BY_ONE: [u32; 256] = Advance::by(1).0[0];
    !data
        .iter()
        .fold(!crc, |register, &byte| register >> 8 ^ BY_ONE[usize::from(register as u8 ^ byte)])
}

/// The CRC of the bytes behind `crc` (0 for none) followed by `data`.
///
/// ```text
/// for byte in data:
///     register = (register ^ byte) * x^8
/// ```
///
/// This takes eight bytes a step, so that their look-ups need not wait for each other.
pub(crate) fn append(crc: u32, data: &[u8]) -> u32 {
    static BY_FOUR: Advance = Advance::by(4);
    static BY_EIGHT: Advance = Advance::by(8);
    let (words, rest) = data.as_chunks::<8>();
    let register = words.iter().fold(!crc, |register, &word| {
        let word = u64::from_le_bytes(word);
        BY_EIGHT.apply(register ^ word as u32) ^ BY_FOUR.apply((word >> 32) as u32)
    });
    !rest.iter().fold(register, |register, &byte| {
        register >> 8 ^ BY_FOUR.0[3][usize::from(register as u8 ^ byte)]
    })
}
