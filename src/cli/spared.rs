//! The files that a run must not destroy, even with `-f` or `--rm`.

use crate::system::{FileId, Metadata, file_id};
use crate::tables::TableFile;
use std::collections::{HashMap, HashSet};

/// `-f` gives up the files that were in the way, not those that the run itself needs or made.
pub struct Spared {
    tables: Vec<FileId>,
    /// The last place of each input in the list of work.
    places: HashMap<FileId, usize>,
    /// The place of the input in hand.
    place: usize,
    outputs: HashSet<FileId>,
}

impl Spared {
    /// `inputs` has an item for each place: the file there, if there is one.
    pub fn new(tables: &[TableFile], inputs: impl Iterator<Item = Option<Metadata>>) -> Self {
        let places = inputs.enumerate().filter_map(|(place, file)| Some((file_id(&file?), place)));
        Self {
            tables: tables.iter().map(|table| table.id).collect(),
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

    pub fn is_input(&self, file: &Metadata) -> bool {
        self.places.contains_key(&file_id(file))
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
