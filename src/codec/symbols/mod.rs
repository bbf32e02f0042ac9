//! Tables, headerless messages and symbol-at-a-time coding.
