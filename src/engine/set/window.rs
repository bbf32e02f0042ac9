//! The latest symbols.

use crate::Result;
use std::collections::VecDeque;

pub(super) struct Window {
    symbols: VecDeque<u32>,
    size: usize,
}

impl Window {
    pub fn new(size: u32) -> Self {
        Self { symbols: VecDeque::new(), size: size as usize }
    }

    #[inline]
    pub fn reserve(&mut self) -> Result<()> {
        if self.symbols.len() < self.size {
            self.symbols.try_reserve(1)?;
        }
        Ok(())
    }

    #[inline]
    pub fn push(&mut self, symbol: u32) -> Option<u32> {
        if self.size == 0 {
            return None;
        }
        let oldest = if self.symbols.len() == self.size { self.symbols.pop_front() } else { None };
        self.symbols.push_back(symbol);
        oldest
    }

    pub fn clear(&mut self) {
        self.symbols = VecDeque::new();
    }

    pub fn heap_size(&self) -> usize {
        self.symbols.capacity() * 4
    }
}
