//! The formats of older Huffman coders.
