//! The files that a run must not destroy, even with `-f` or `--rm`.

use crate::input::{FileId, file_id};
use std::collections::{HashMap, HashSet};
use std::fs::{self, Metadata};
use std::path::PathBuf;

/// `-f` gives up the files that were in the way, not those that the run itself needs or made.
pub struct Spared {
    tables: Vec<FileId>,
    /// The last place of each input among the arguments.
    places: HashMap<FileId, usize>,
    /// The place of the argument in hand.
    place: usize,
    outputs: HashSet<FileId>,
}

impl Spared {
    pub fn new(tables: impl Iterator<Item = FileId>, inputs: &[PathBuf]) -> Self {
        let places = (inputs.iter().enumerate())
            .filter_map(|(place, path)| Some((file_id(&fs::metadata(path).ok()?), place)));
        Self {
            tables: tables.collect(),
            places: places.collect(),
            place: 0,
            outputs: HashSet::new(),
        }
    }

    pub fn move_to(&mut self, place: usize) {
        self.place = place;
    }

    pub fn add_output(&mut self, output: FileId) {
        self.outputs.insert(output);
    }

    pub fn is_table(&self, file: &Metadata) -> bool {
        self.tables.contains(&file_id(file))
    }

    /// Why `file` must not be replaced.
    pub fn objection(&self, file: &Metadata) -> Option<&'static str> {
        let id = file_id(file);
        if self.is_table(file) {
            Some("is the table; not overwritten")
        } else if self.outputs.contains(&id) {
            Some("was just written from another input; not overwritten")
        } else if self.places.get(&id).is_some_and(|&place| place > self.place) {
            Some("is an input that is still to be read; not overwritten")
        } else {
            None
        }
    }
}
