//! Slow writers that take each format's steps one by one, as its specification lists them. The
//! library makes five of these formats from two shared trees, and must agree on any input.

use huffkit::Format;

const ESCAPE: usize = 256;
const END: usize = 257;

#[derive(Clone, Copy, PartialEq)]
enum Content {
    Leaf(usize),
    Branch(usize),
}
use Content::{Branch, Leaf};

struct Row(Vec<(u32, Content)>);

impl Row {
    fn find(&self, content: Content) -> Option<usize> {
        self.0.iter().position(|slot| slot.1 == content)
    }

    fn slot_of(&self, content: Content) -> usize {
        self.find(content).unwrap()
    }

    fn parent(&self, slot: usize) -> usize {
        if slot == 0 { 0 } else { self.slot_of(Branch((slot - 1) | 1)) }
    }

    fn is_leaf(&self, slot: usize) -> bool {
        matches!(self.0[slot].1, Leaf(_))
    }

    fn code(&self, slot: usize, odd_bit: bool) -> Vec<bool> {
        let step = || [self.code(self.parent(slot), odd_bit), vec![(slot % 2 == 1) == odd_bit]];
        if slot == 0 { Vec::new() } else { step().concat() }
    }

    fn split(&mut self, byte: usize, new_first: bool) {
        let last = self.0.len() - 1;
        let (old, new) = (self.0[last], (0, Leaf(byte)));
        self.0.extend(if new_first { [new, old] } else { [old, new] });
        self.0[last].1 = Branch(last + 1);
    }

    fn is_beside_escape(&self, slot: usize) -> bool {
        slot + 2 == self.0.len()
    }

    /// Moves a node to `target`, adds 1 to it and gives its parent.
    fn bump(&mut self, slot: usize, target: usize) -> usize {
        self.0.swap(slot, target);
        self.0[target].0 += 1;
        self.parent(target)
    }

    fn equal_stretch(&self, slot: usize) -> impl Iterator<Item = usize> {
        (1..slot).rev().take_while(move |&at| self.0[at].0 == self.0[slot].0)
    }

    fn update_fgk(&mut self, byte: usize, is_new: bool) {
        if is_new {
            self.split(byte, true);
        }
        let mut slot = self.slot_of(Leaf(byte));
        if self.is_beside_escape(slot) {
            let target = self.equal_stretch(slot).filter(|&at| self.is_leaf(at)).last();
            slot = self.bump(slot, target.unwrap_or(slot));
        }
        while slot != 0 {
            slot = self.bump(slot, self.equal_stretch(slot).last().unwrap_or(slot));
        }
    }

    fn promote(&mut self, start: usize) -> usize {
        let (weight, is_leaf) = (self.0[start].0, self.is_leaf(start));
        let (old_parent, mut slot) = (self.0[self.parent(start)].1, start);
        for at in (1..start).rev() {
            if self.0[at].0 > weight + u32::from(!is_leaf) {
                break;
            } else if at == self.parent(slot) {
                continue;
            } else if !is_leaf && !self.is_leaf(at) && self.0[at].0 == weight + 1 {
                break;
            }
            self.0.swap(slot, at);
            slot = at;
        }
        self.0[slot].0 += 1;
        if is_leaf { self.parent(slot) } else { self.slot_of(old_parent) }
    }

    fn update_vitter(&mut self, byte: usize, is_new: bool) {
        if is_new {
            self.split(byte, true);
        } else {
            let slot = self.slot_of(Leaf(byte));
            let others = self.equal_stretch(slot).filter(|&at| at != self.parent(slot));
            let target = others.take_while(|&at| self.is_leaf(at)).last();
            self.0.swap(slot, target.unwrap_or(slot));
        }
        let leaf = self.slot_of(Leaf(byte));
        let leaf_last = self.is_beside_escape(leaf);
        let mut slot = if leaf_last { self.parent(leaf) } else { leaf };
        while slot != 0 {
            slot = self.promote(slot);
        }
        if leaf_last {
            self.promote(self.slot_of(Leaf(byte)));
        }
    }

    fn rebuild_nelson(&mut self) {
        let size = self.0.len();
        self.0.retain(|slot| matches!(slot.1, Leaf(_)));
        self.0.iter_mut().for_each(|slot| slot.0 = slot.0.div_ceil(2));
        for pair in (1..size - 1).rev().step_by(2) {
            let at = pair - (size - self.0.len());
            let sum = self.0[at].0 + self.0[at + 1].0;
            let place = self.0.iter().position(|slot| slot.0 <= sum).unwrap();
            self.0.insert(place, (sum, Branch(pair)));
        }
    }

    fn update_nelson(&mut self, byte: usize, is_new: bool) {
        if is_new {
            self.split(byte, false);
        }
        if self.0[0].0 == 0x8000 {
            self.rebuild_nelson();
        }
        let mut slot = self.slot_of(Leaf(byte));
        while slot != 0 {
            let lighter = (0..slot).rev().take_while(|&at| self.0[at].0 <= self.0[slot].0);
            slot = self.bump(slot, lighter.last().unwrap_or(slot));
        }
        self.0[0].0 += 1;
    }

    fn raise_sock(&mut self, leaf: usize) {
        let mut slot = self.slot_of(Leaf(leaf));
        while slot != 0 {
            let (mut target, mut mark) = (slot, self.parent(slot));
            for at in (1..slot).rev() {
                if at == mark {
                    mark = self.parent(mark);
                } else if self.0[at].0 == self.0[slot].0 {
                    target = at;
                } else {
                    break;
                }
            }
            slot = self.bump(slot, target);
        }
        self.0[0].0 += 1;
    }

    fn lower_sock(&mut self, mut slot: usize) {
        while slot != 0 {
            let entries = |slot: usize| match self.0[slot].1 {
                Branch(pair) => vec![Some(pair), Some(pair + 1)],
                Leaf(_) => vec![None],
            };
            let (mut target, mut skipped) = (slot, entries(slot));
            for at in slot + 1..self.0.len() {
                if skipped[0] == Some(at) {
                    skipped.remove(0);
                    skipped.extend(entries(at));
                } else if self.0[at].0 == self.0[slot].0 {
                    target = at;
                } else {
                    break;
                }
            }
            self.0.swap(slot, target);
            self.0[target].0 -= 1;
            slot = self.parent(target);
        }
        self.0[0].0 -= 1;
    }

    fn update_sock(&mut self, byte: usize, is_new: bool, escape_moves: bool) {
        if is_new && escape_moves {
            self.raise_sock(ESCAPE);
        }
        if is_new {
            self.split(byte, false);
        }
        self.raise_sock(byte);
        let escape = self.slot_of(Leaf(ESCAPE));
        if !is_new && self.0[escape].0 > 0 {
            self.lower_sock(escape);
        }
    }
}

/// Quake's nodes, with their tree and their line kept apart. Node 0 is the escape.
struct Quake {
    weights: Vec<u32>,
    /// Each node's parent, and the bit that leads from there to it.
    seats: Vec<Option<(usize, bool)>>,
    line: Vec<usize>,
}

impl Quake {
    fn code(&self, node: usize) -> Vec<bool> {
        self.seats[node].map_or(Vec::new(), |(parent, bit)| [self.code(parent), vec![bit]].concat())
    }

    fn place(&self, node: usize) -> usize {
        self.line.iter().position(|&other| other == node).unwrap()
    }

    fn raise(&mut self, node: usize) {
        let place = self.place(node);
        let run =
            self.line[place..].iter().take_while(|&&at| self.weights[at] == self.weights[node]);
        let top_place = place + run.count() - 1;
        let top = self.line[top_place];
        if self.seats[node].is_none_or(|(parent, _)| parent != top) {
            self.seats.swap(node, top);
        }
        self.line.swap(place, top_place);
        self.weights[node] += 1;
        if let Some((parent, _)) = self.seats[node] {
            self.raise(parent);
            let place = self.place(node);
            if self.line[place - 1] == parent {
                self.line.swap(place - 1, place);
            }
        }
    }

    fn add(&mut self) -> usize {
        let (leaf, branch, old_seat) = (self.line.len(), self.line.len() + 1, self.seats[0]);
        self.weights.extend([1, 1]);
        self.seats.extend([Some((branch, true)), old_seat]);
        self.seats[0] = Some((branch, false));
        self.line.splice(1..1, [leaf, branch]);
        old_seat.inspect(|&(parent, _)| self.raise(parent));
        leaf
    }
}

fn high_bit_first(byte: u8) -> impl DoubleEndedIterator<Item = bool> {
    (0..8).rev().map(move |bit| byte >> bit & 1 == 1)
}

fn pack(bits: &[bool], high_first: bool) -> Vec<u8> {
    let low_first =
        |bits: &[bool]| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
    bits.chunks(8)
        .map(low_first)
        .map(|byte| if high_first { byte.reverse_bits() } else { byte })
        .collect()
}

fn write_quake(data: &[u8]) -> Vec<u8> {
    let mut tree = Quake { weights: vec![0], seats: vec![None], line: vec![0] };
    let (mut leaves, mut bits) = ([None; 256], Vec::new());
    for &byte in data {
        let leaf = &mut leaves[usize::from(byte)];
        bits.extend(tree.code(leaf.unwrap_or(0)));
        match *leaf {
            Some(node) => tree.raise(node),
            None => {
                bits.extend(high_bit_first(byte));
                *leaf = Some(tree.add());
            }
        }
    }
    bits.push(false);
    [(data.len() as u16).to_be_bytes().to_vec(), pack(&bits, false)].concat()
}

/// The `q3-fixed` message of `data`, in the code that `counts` give.
pub fn write_quake_fixed(counts: &[u64], data: &[u8]) -> Vec<u8> {
    let mut tree = Quake { weights: vec![0], seats: vec![None], line: vec![0] };
    let mut leaves = vec![0; counts.len()];
    for (leaf, &count) in leaves.iter_mut().zip(counts).filter(|&(_, &count)| count > 0) {
        *leaf = tree.add();
        (1..count).for_each(|_| tree.raise(*leaf));
    }
    let codes = data.iter().flat_map(|&byte| tree.code(leaves[usize::from(byte)]));
    pack(&codes.chain([false]).collect::<Vec<_>>(), false)
}

/// The stream of `data`, which is not empty.
pub fn write(format: Format, data: &[u8]) -> Vec<u8> {
    let (magic, mut row): (&[u8], _) = match format {
        Format::Q3Adaptive => return write_quake(data),
        Format::NelsonAhuff => (b"", Row(vec![(2, Branch(1)), (1, Leaf(END)), (1, Leaf(ESCAPE))])),
        Format::TamayoFgk => (b"FGK\0", Row(vec![(0, Leaf(ESCAPE))])),
        Format::TamayoVitter => (b"VTR\0", Row(vec![(0, Leaf(ESCAPE))])),
        _ => (b"", Row(vec![(0, Leaf(ESCAPE))])),
    };
    let (is_tamayo, mut bits) = (!magic.is_empty(), Vec::new());
    for &byte in data {
        let known = row.find(Leaf(byte.into()));
        bits.extend(row.code(known.unwrap_or_else(|| row.slot_of(Leaf(ESCAPE))), is_tamayo));
        if known.is_none() {
            bits.extend(high_bit_first(if is_tamayo { byte.reverse_bits() } else { byte }));
        }
        match format {
            Format::NelsonAhuff => row.update_nelson(byte.into(), known.is_none()),
            Format::TamayoFgk => row.update_fgk(byte.into(), known.is_none()),
            Format::TamayoVitter => row.update_vitter(byte.into(), known.is_none()),
            _ => row.update_sock(byte.into(), known.is_none(), format == Format::OneOddSock),
        }
    }
    bits.extend(row.find(Leaf(END)).map_or(Vec::new(), |end| row.code(end, false)));
    let header =
        if is_tamayo { [magic, &(data.len() as u32).to_le_bytes()].concat() } else { vec![] };
    [header, pack(&bits, !is_tamayo)].concat()
}
