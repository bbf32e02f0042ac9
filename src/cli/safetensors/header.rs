//! What a header says of the file's parts.

use super::json::Json;
use huffkit::ItemType;

const LENGTH_SIZE: usize = 8;
/// The format's own limit.
const MAX_HEADER_SIZE: u64 = 100_000_000;

/// A stretch of the file, which starts where the one before it ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    pub end: u64,
    pub item_type: ItemType,
}

/// Where the header ends, if `start` looks like the start of such a file.
pub fn header_end(start: &[u8]) -> Option<usize> {
    let (length, rest) = start.split_first_chunk::<LENGTH_SIZE>()?;
    let length = u64::from_le_bytes(*length);
    (length <= MAX_HEADER_SIZE && rest.first() == Some(&b'{'))
        .then(|| LENGTH_SIZE + length as usize)
}

/// The header, the tensors and any gaps, in order, or `None` if the header cannot be trusted.
pub fn parts(start: &[u8], file_size: Option<u64>) -> Option<Vec<Part>> {
    let data_start = header_end(start)?;
    let mut tensors = read_tensors(start.get(LENGTH_SIZE..data_start)?)?;
    tensors.retain(|tensor| tensor.start != tensor.end);
    tensors.sort_unstable_by_key(|tensor| tensor.start);

    let (mut parts, mut position) = (Vec::new(), 0);
    parts.try_reserve_exact(2 * tensors.len()).ok()?;
    for Tensor { start, end, item_type } in tensors {
        let size = end.checked_sub(start)?;
        let end = end.checked_add(data_start as u64)?;
        let start = end - size;
        if start < position || size % item_type.bytes() as u64 != 0 {
            return None;
        }
        if start > position {
            parts.push(Part { end: start, item_type: ItemType::Bytes });
        }
        parts.push(Part { end, item_type });
        position = end;
    }
    (!parts.is_empty() && file_size.is_none_or(|size| position <= size)).then_some(parts)
}

/// Its places count from the end of the header.
struct Tensor {
    start: u64,
    end: u64,
    item_type: ItemType,
}

fn read_tensors(header: &[u8]) -> Option<Vec<Tensor>> {
    let (mut json, mut tensors) = (Json(header), Vec::new());
    json.object(|json, name| {
        if name == b"__metadata__" {
            return json.skip_value();
        }
        tensors.try_reserve(1).ok()?;
        tensors.push(read_tensor(json)?);
        Some(())
    })?;
    json.is_finished().then_some(tensors)
}

fn read_tensor(json: &mut Json<'_>) -> Option<Tensor> {
    let (mut dtype, mut offsets) = (None, None);
    json.object(|json, key| {
        match key {
            b"dtype" => dtype = Some(json.string()?),
            b"data_offsets" => offsets = Some(json.pair_of_numbers()?),
            _ => json.skip_value()?,
        }
        Some(())
    })?;
    let item_type = match dtype? {
        b"I16" | b"U16" => ItemType::Int16,
        b"I32" | b"U32" => ItemType::Int32,
        b"I64" | b"U64" => ItemType::Int64,
        b"F16" => ItemType::Float16,
        b"BF16" => ItemType::Bfloat16,
        b"F32" | b"C64" => ItemType::Float32,
        b"F64" => ItemType::Float64,
        _ => ItemType::Bytes,
    };
    offsets.map(|(start, end)| Tensor { start, end, item_type })
}
