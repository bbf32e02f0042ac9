//! The adaptive formats. Each sends a known byte as its code, and a new one as the NYT leaf's code
//! and eight plain bits. They differ in their layout and in how their tree changes.

mod coder;
pub(super) mod nelson;
pub(super) mod oneoddsock;
pub(super) mod quake;
mod sliding;
pub(super) mod tamayo;
mod unscaled;

pub(super) use coder::{END, leaf_of};
