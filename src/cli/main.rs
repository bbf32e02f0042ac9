//! The `huffkit` command.

fn main() {}
