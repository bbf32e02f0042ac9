//! The container: header, blocks and checksum.
