//! Everything that differs between operating systems. The rest of the command uses only portable
//! calls.

#[cfg_attr(unix, path = "unix/mod.rs")]
#[cfg_attr(windows, path = "windows/mod.rs")]
mod this;

pub use this::draft::Draft;
pub use this::files::{
    FileId, Metadata, close, file_id, has_a_name, is_disk, is_unchanged, link_metadata, metadata,
    metadata_of, read_exact_at, remove_file, stores_data, sync,
};
pub use this::names::{arguments, usable_name, without_end};
pub use this::streams::{
    end_on_closed_pipe, read, standard_error_is_kept, standard_input, standard_output, write_all,
    write_to_standard_error,
};

use std::path::Path;

const DRAFT_PREFIX: &str = ".huffkit-";

pub fn same_file(one: &Metadata, other: &Metadata) -> bool {
    file_id(one) == file_id(other)
}

fn folder(absolute: &Path) -> &Path {
    absolute.parent().unwrap_or(absolute)
}
