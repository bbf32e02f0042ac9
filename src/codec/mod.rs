//! The safe API: parameters, one-shot calls and streams.
