//! The adaptive engine.
