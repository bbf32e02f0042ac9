//! Sorting that is small where size counts most.
//!
//! The standard sort brings kilobytes of code for each type and key. WebAssembly is downloaded
//! before it runs, so there a heapsort takes its place. Equal items may end in any order.

#[inline]
pub(crate) fn rising<T: Ord + Copy>(items: &mut [T]) {
    if cfg!(target_family = "wasm") { heapsort(items, |&item| item) } else { items.sort_unstable() }
}

#[inline]
pub(crate) fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    if cfg!(target_family = "wasm") {
        heapsort(items, key)
    } else {
        items.sort_unstable_by_key(key)
    }
}

fn heapsort<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    // The first steps make the heap, and each later one moves its top behind it.
    for step in (0..items.len() + items.len() / 2).rev() {
        let (mut node, end) = (step.saturating_sub(items.len()), step.min(items.len()));
        if step < items.len() {
            items.swap(0, step);
        }
        while 2 * node + 1 < end {
            let left = 2 * node + 1;
            let child =
                left + usize::from(left + 1 < end && key(&items[left]) < key(&items[left + 1]));
            if key(&items[child]) <= key(&items[node]) {
                break;
            }
            items.swap(node, child);
            node = child;
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    #[test]
    fn the_heapsort_agrees_with_the_standard_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in 0..200 {
            let mut items: Vec<u8> = (0..len).map(|_| rng.u8(..100)).collect();
            let mut expected = items.clone();
            expected.sort_unstable();
            super::heapsort(&mut items, |&item| item);
            assert_eq!(items, expected);
        }
    }
}
