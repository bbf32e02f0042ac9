//! Slow writers that take the steps of each two-pass format one by one, as its specification lists
//! them. The library makes all their trees with one heap, and must agree on any input.

use huffkit::Format;
use std::cmp::Reverse;

const END: usize = 256;

/// Nodes below this number are the symbols' leaves.
const FIRST_BRANCH: usize = 257;

/// A weight and the number of a node.
type Entry = (u64, usize);

#[derive(Default)]
struct Tree {
    branches: Vec<[usize; 2]>,
    root: usize,
}

impl Tree {
    fn join(&mut self, zero: Entry, one: Entry) -> Entry {
        self.root = FIRST_BRANCH + self.branches.len();
        self.branches.push([zero.1, one.1]);
        (zero.0 + one.0, self.root)
    }

    fn children(&self, node: usize) -> Option<[usize; 2]> {
        node.checked_sub(FIRST_BRANCH).map(|index| self.branches[index])
    }

    fn height(&self, node: usize) -> usize {
        self.children(node).map_or(0, |[zero, one]| 1 + self.height(zero).max(self.height(one)))
    }

    /// Each node and its path, depth first.
    fn nodes(&self) -> Vec<(usize, Vec<bool>)> {
        let (mut nodes, mut stack) = (Vec::new(), vec![(self.root, Vec::new())]);
        while let Some((node, path)) = stack.pop() {
            if let Some([zero, one]) = self.children(node) {
                stack.push((one, [&path[..], &[true]].concat()));
                stack.push((zero, [&path[..], &[false]].concat()));
            }
            nodes.push((node, path));
        }
        nodes
    }

    /// Each symbol's code. That of a lone leaf is `0`.
    fn codes(&self) -> Vec<Vec<bool>> {
        let mut codes = vec![Vec::new(); FIRST_BRANCH];
        for (symbol, path) in self.nodes().into_iter().filter(|node| node.0 < FIRST_BRANCH) {
            codes[symbol] = if path.is_empty() { vec![false] } else { path };
        }
        codes
    }
}

fn counts(data: &[u8]) -> Vec<u64> {
    let mut counts = vec![0; FIRST_BRANCH];
    data.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    counts
}

fn leaves(weights: &[u64]) -> Vec<Entry> {
    weights.iter().copied().zip(0..).filter(|&(weight, _)| weight > 0).collect()
}

/// Sorts the free nodes, and joins the first two.
fn sorted_tree<K: Ord>(weights: &[u64], key: fn(&Entry) -> K) -> Tree {
    let mut free = leaves(weights);
    let mut tree = Tree { root: free.first().map_or(0, |leaf| leaf.1), ..Tree::default() };
    while free.len() > 1 {
        free.sort_by_key(key);
        let joined = tree.join(free.remove(0), free.remove(0));
        free.push(joined);
    }
    tree
}

fn newest_first(&(weight, node): &Entry) -> (u64, Reverse<usize>) {
    (weight, Reverse(node))
}

fn heap_tree(mut heap: Vec<Entry>, sink: fn(&Tree, &mut [Entry], usize)) -> Tree {
    let mut tree = Tree { root: heap[0].1, ..Tree::default() };
    (0..heap.len() / 2).rev().for_each(|place| sink(&tree, &mut heap, place));
    while heap.len() > 1 {
        let first = heap.swap_remove(0);
        sink(&tree, &mut heap, 0);
        heap[0] = tree.join(first, heap[0]);
        sink(&tree, &mut heap, 0);
    }
    tree
}

fn coded(codes: &[Vec<bool>], data: &[u8]) -> Vec<bool> {
    let symbols = data.iter().map(|&byte| byte.into()).chain([END]);
    symbols.flat_map(|symbol| &codes[symbol]).copied().collect()
}

fn high_first(value: usize, length: usize) -> Vec<bool> {
    (0..length).rev().map(|bit| value >> bit & 1 == 1).collect()
}

fn fill_from_low_end(bits: &[bool]) -> Vec<u8> {
    let byte = |bits: &[bool]| bits.iter().zip(0..).map(|(&bit, at)| u8::from(bit) << at).sum();
    bits.chunks(8).map(byte).collect()
}

fn fill_from_high_end(bits: &[bool]) -> Vec<u8> {
    fill_from_low_end(bits).into_iter().map(u8::reverse_bits).collect()
}

fn bcl(data: &[u8]) -> Vec<u8> {
    let tree = sorted_tree(&counts(data), newest_first);
    let stored = |(node, _)| if node < END { high_first(0x100 | node, 9) } else { vec![false] };
    let header: Vec<bool> = tree.nodes().into_iter().flat_map(stored).collect();
    fill_from_high_end(&[header, coded(&tree.codes(), data)].concat())
}

fn tamayo(data: &[u8], long_size: usize) -> Vec<u8> {
    let long = |value: u64| value.to_le_bytes()[..long_size].to_vec();
    let counts = counts(data);
    let mut file = b"HUF".to_vec();
    file.resize(long_size, 0);
    file.extend(long(data.len() as u64));
    file.extend((leaves(&counts).len() as u32).to_le_bytes());
    for (count, byte) in leaves(&counts) {
        file.extend([long(byte as u64), long(count)].concat());
    }
    [file, fill_from_low_end(&coded(&sorted_tree(&counts, newest_first).codes(), data))].concat()
}

fn nelson(data: &[u8]) -> Vec<u8> {
    let counts = counts(data);
    let divisor = counts.iter().max().unwrap() / 255 + 1;
    let scaled = |&count: &u64| if count == 0 { 0 } else { (count / divisor).max(1) };
    let mut weights: Vec<u64> = counts.iter().map(scaled).collect();
    let mut file = Vec::new();
    for run in leaves(&weights).chunk_by(|before, after| after.1 - before.1 <= 3) {
        let (low, high) = (run[0].1, run[run.len() - 1].1);
        file.extend([low as u8, high as u8]);
        file.extend(weights[low..=high].iter().map(|&weight| weight as u8));
    }
    file.push(0);
    weights[END] = 1;
    [file, fill_from_high_end(&coded(&sorted_tree(&weights, |&entry| entry).codes(), data))]
        .concat()
}

/// The specification counts places from 1.
fn sink_in_pack(_: &Tree, heap: &mut [Entry], place: usize) {
    let (lifted, mut place) = (heap[place], place + 1);
    while 2 * place <= heap.len() {
        let right = 2 * place < heap.len() && heap[2 * place].0 < heap[2 * place - 1].0;
        let child = 2 * place + usize::from(right);
        if lifted.0 < heap[child - 1].0 {
            break;
        }
        heap[place - 1] = heap[child - 1];
        place = child;
    }
    heap[place - 1] = lifted;
}

fn pack(data: &[u8]) -> Vec<u8> {
    let bytes = leaves(&counts(data)).into_iter().rev().map(|(count, byte)| (2 * count, byte));
    let mut codes = heap_tree([(1, END)].into_iter().chain(bytes).collect(), sink_in_pack).codes();
    let longest = codes.iter().map(Vec::len).max().unwrap();
    let level = |length| (0..=END).filter(|&symbol| codes[symbol].len() == length).collect();
    let levels: Vec<Vec<usize>> = (1..=longest).map(level).collect();

    let mut file =
        [&[0x1F, 0x1E][..], &(data.len() as u32).to_be_bytes(), &[longest as u8]].concat();
    file.extend(levels[..longest - 1].iter().map(|level| level.len() as u8));
    file.push((levels[longest - 1].len() - 2) as u8);
    file.extend(levels.concat().into_iter().filter_map(|symbol| u8::try_from(symbol).ok()));
    let mut branches = 0;
    for (depth, level) in levels.iter().enumerate().rev() {
        for (&symbol, code) in level.iter().zip(branches..) {
            codes[symbol] = high_first(code, depth + 1);
        }
        branches = (branches + level.len()) / 2;
    }
    [file, fill_from_high_end(&coded(&codes, data))].concat()
}

fn shorten_runs(data: &[u8]) -> Vec<u8> {
    let runs = data.chunk_by(|before, after| before == after).flat_map(|run| run.chunks(255));
    let shorten = |run: &[u8]| match run {
        [0x90, ..] => [0x90, 0].repeat(run.len()),
        [_] | [_, _] => run.to_vec(),
        _ => vec![run[0], 0x90, run.len() as u8],
    };
    runs.flat_map(shorten).collect()
}

fn scale_in_sq(weights: &mut [u64], ceiling: u64) {
    let (mut sum, mut divisor) = (0, 1);
    for &weight in weights.iter() {
        divisor += u64::from(weight > (65_536 + ceiling - sum) % 65_536);
        sum = (sum + weight) % 65_536;
    }
    let mut raised = false;
    for weight in weights.iter_mut().filter(|weight| **weight > 0 && **weight < divisor) {
        (*weight, raised) = (divisor, true);
    }
    if raised {
        return scale_in_sq(weights, ceiling);
    }
    weights.iter_mut().for_each(|weight| *weight /= divisor);
}

fn sink_in_sq(tree: &Tree, heap: &mut [Entry], place: usize) {
    let greater = |one: Entry, other: Entry| {
        one.0 > other.0 || one.0 == other.0 && tree.height(one.1) > tree.height(other.1)
    };
    let mut child = 2 * place + 1;
    child += usize::from(child + 1 < heap.len() && greater(heap[child], heap[child + 1]));
    if child < heap.len() && greater(heap[place], heap[child]) {
        heap.swap(place, child);
        sink_in_sq(tree, heap, child);
    }
}

/// The nameless `sq` file of `data`, given what leaves the run-length stage.
pub fn sq_of_stage(data: &[u8], stage: &[u8]) -> Vec<u8> {
    let mut weights: Vec<u64> = counts(stage).into_iter().map(|count| count.min(65_535)).collect();
    weights[END] = 1;
    let mut trees = (0..).map(|halvings| {
        scale_in_sq(&mut weights, 65_535 >> halvings);
        heap_tree(leaves(&weights), sink_in_sq)
    });
    let tree = trees.find(|tree| tree.height(tree.root) <= 16).unwrap();
    let sum: u64 = data.iter().map(|&byte| u64::from(byte)).sum();
    let mut file = [&[0x76, 0xFF][..], &(sum as u16).to_le_bytes(), &[0]].concat();
    file.extend((tree.branches.len() as u16).to_le_bytes());
    for &node in tree.branches.iter().rev().flatten() {
        let value = if node <= END { -(node as i16 + 1) } else { (tree.root - node) as i16 };
        file.extend(value.to_le_bytes());
    }
    [file, fill_from_low_end(&coded(&tree.codes(), stage))].concat()
}

/// The stream of `data`, which is not empty.
pub fn write(format: Format, data: &[u8]) -> Vec<u8> {
    match format {
        Format::Bcl => bcl(data),
        Format::NelsonHuff => nelson(data),
        Format::Pack => pack(data),
        Format::Sq => sq_of_stage(data, &shorten_runs(data)),
        Format::TamayoHuf => tamayo(data, 4),
        Format::TamayoHufLp64 => tamayo(data, 8),
        _ => panic!("{format} takes one pass"),
    }
}
