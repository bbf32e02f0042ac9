//! The static engine for bytes.
