//! Prefix codes: counts, lengths, canonical codes and tables.
