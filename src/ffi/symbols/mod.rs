//! The C calls for tables, headerless messages and symbol-at-a-time coding.
