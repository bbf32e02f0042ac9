//! The choice of engine, with the options that encoder and decoder must agree on.

use super::adaptive::{self, Algorithm, EscapeCallback, EscapePolicy};
use crate::symbol::Alphabet;
use crate::{Error, ItemType, Result, Width};

/// A way of choosing codes.
///
/// ```
/// use huffkit_core::Engine;
///
/// assert_eq!("set".parse(), Ok(Engine::Set));
/// assert_eq!(Engine::Adaptive.to_string(), "adaptive");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Counts each block, then codes it with a table that it sends. By far the fastest.
    #[default]
    Static = 1,
    /// Updates its code as it goes and sends no table. It follows drifting data.
    Adaptive = 2,
    /// Adapts like `Adaptive`, with sets of symbols for leaves. It suits large alphabets.
    Set = 3,
}

impl Engine {
    /// Refuses an engine whose feature is off.
    #[inline]
    pub(crate) fn check_built(self) -> Result<()> {
        match self {
            Self::Adaptive if !cfg!(feature = "adaptive") => Err(self.left_out()),
            Self::Set if !cfg!(feature = "set") => Err(self.left_out()),
            _ => Ok(()),
        }
    }

    pub(super) fn left_out(self) -> Error {
        Error::left_out(match self {
            Self::Set => "this build leaves out the set-based engine",
            _ => "this build leaves out the adaptive engine",
        })
    }

    /// The engine that frames and the C ABI know by `number`.
    #[doc(hidden)]
    pub fn from_number(number: i32) -> Result<Self> {
        match number {
            1 => Ok(Self::Static),
            2 => Ok(Self::Adaptive),
            3 => Ok(Self::Set),
            _ => Err(Error::invalid_argument("the engine is 1 (static), 2 (adaptive) or 3 (set)")),
        }
    }
}

/// One default for every engine, so that any new codec reads any frame written with the defaults.
pub(crate) const DEFAULT_MEMORY_CAP: u64 = 256 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "`ModelOptions` describes each")]
pub struct Coding {
    pub engine: Engine,
    pub width: Width,
    /// Only a static frame's writer has another than bytes, since blocks describe their own lanes.
    pub item_type: ItemType,
    pub alphabet: Alphabet,
    pub window: u32,
    pub memory_cap: u64,
    pub algorithm: Algorithm,
    pub escape_policy: EscapePolicy,
    pub escape_weight: u32,
    pub halving_threshold: u32,
}

impl Coding {
    pub(crate) const NUMBER_COUNT: usize = 8;

    /// The defaults. Headers leave them out, so they are part of the format.
    #[inline]
    pub fn new(engine: Engine, width: Width) -> Self {
        let defaults = adaptive::Options::new(width);
        Self {
            engine,
            width,
            item_type: ItemType::Bytes,
            alphabet: Alphabet::of(width),
            window: 0,
            memory_cap: DEFAULT_MEMORY_CAP,
            algorithm: defaults.algorithm,
            escape_policy: defaults.escape_policy,
            escape_weight: defaults.escape_weight,
            halving_threshold: defaults.halving_threshold,
        }
    }

    pub(super) fn adaptive_options(&self, callback: Option<EscapeCallback>) -> adaptive::Options {
        adaptive::Options {
            alphabet: self.alphabet,
            window: self.window,
            memory_cap: self.memory_cap,
            algorithm: self.algorithm,
            escape_policy: self.escape_policy,
            escape_weight: self.escape_weight,
            escape_callback: callback,
            halving_threshold: self.halving_threshold,
        }
    }

    /// Refuses options that are out of range. Whether they suit each other is left to the model,
    /// so that they can be set in any order.
    pub fn check(&self) -> Result<()> {
        let Alphabet { first, last } = self.alphabet;
        if first > last || last > self.width.max_symbol() {
            return Err(Error::invalid_argument("{} to {} is no alphabet of {}-bit symbols")
                .with([first.into(), last.into(), self.width.bits().into()]));
        }
        let lenient = Self { memory_cap: u64::MAX, escape_policy: EscapePolicy::Fixed, ..*self };
        lenient.adaptive_options(None).check()
    }

    #[inline]
    pub(crate) fn is_batch(&self) -> bool {
        self.engine == Engine::Adaptive && self.algorithm == Algorithm::Batch
    }

    /// The options, as a header numbers and orders them.
    pub(crate) fn numbers(&self) -> [u64; Self::NUMBER_COUNT] {
        [
            self.alphabet.first.into(),
            self.alphabet.last.into(),
            self.window.into(),
            self.memory_cap,
            self.algorithm as u64,
            self.escape_policy as u64,
            self.escape_weight.into(),
            self.halving_threshold.into(),
        ]
    }

    /// A bit for each of the `numbers` that this coding's decoder needs.
    pub(crate) fn numbers_used(&self) -> u64 {
        match self.engine {
            Engine::Static => 0,
            // The alphabet and the cap.
            Engine::Adaptive if self.is_batch() => 0b1011,
            Engine::Adaptive => 0b1111_1111,
            Engine::Set => 0b1111,
        }
    }

    /// The inverse of `numbers`, or `None` if one is out of range.
    pub(crate) fn with_numbers(self, numbers: [u64; Self::NUMBER_COUNT]) -> Option<Self> {
        const ALGORITHMS: [Algorithm; 2] = [Algorithm::Fgk, Algorithm::Vitter];
        const POLICIES: [EscapePolicy; 3] =
            [EscapePolicy::Fixed, EscapePolicy::Adaptive, EscapePolicy::Callback];
        let [first, last, window, _, algorithm, policy, escape_weight, halving_threshold] =
            numbers.map(|number| u32::try_from(number).ok());
        let coding = Self {
            alphabet: Alphabet { first: first?, last: last? },
            window: window?,
            memory_cap: numbers[3],
            // The batch algorithm has no number.
            algorithm: match self.algorithm {
                Algorithm::Batch => Algorithm::Batch,
                _ => *ALGORITHMS.get(algorithm? as usize)?,
            },
            escape_policy: *POLICIES.get(policy? as usize)?,
            escape_weight: escape_weight?,
            halving_threshold: halving_threshold?,
            ..self
        };
        coding.check().ok().map(|()| coding)
    }
}
