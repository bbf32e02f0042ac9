//! The set-based engine.
