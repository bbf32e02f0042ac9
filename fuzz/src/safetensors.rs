//! The command's reader of safetensors headers, on any text.

#[path = "../../src/cli/safetensors/header.rs"]
mod header;
#[path = "../../src/cli/safetensors/json.rs"]
mod json;

/// The parts of a header that is trusted follow each other, within the file, and hold whole items.
pub fn run(text: &[u8]) {
    let start = [&(text.len() as u64).to_le_bytes(), text].concat();
    let Some(parts) = header::parts(&start, None) else { return };
    let mut position = 0;
    for part in &parts {
        assert!(part.end > position && part.end >= start.len() as u64);
        assert!((part.end - position).is_multiple_of(part.item_type.bytes() as u64));
        position = part.end;
    }
    assert_eq!(header::parts(&start, Some(position - 1)), None);
    assert_eq!(header::parts(&start, Some(position)), Some(parts));
}
