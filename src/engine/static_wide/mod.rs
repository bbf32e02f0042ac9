//! The static engine for 16- and 32-bit symbols.
