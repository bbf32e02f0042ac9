//! Tests of the `huffkit` command.
