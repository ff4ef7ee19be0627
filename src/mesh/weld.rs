//! Which vertices lie at one point. Files repeat a vertex wherever a texture has a seam.

use std::hash::{BuildHasher, Hash};

use glam::Vec3;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// For each vertex, the first vertex at the same point. Positions are within [−1, 1], and points
/// closer than about a millionth of that are one.
pub fn first_at_same_point(positions: &[Vec3]) -> Vec<u32> {
    first_equal(positions, |&position| cell_of(position))
}

/// The position's cell in a grid of millionths, as one number with 21 bits for each axis.
#[inline]
fn cell_of(position: Vec3) -> i64 {
    // The odd offset keeps round coordinates away from the borders between cells.
    let cell = (position * 1e6 + 1_000_001.3).as_ivec3();
    let [x, y, z] = cell.to_array().map(i64::from);
    x << 42 | y << 21 | z
}

/// For each item, the position of the first with the same key. Most keys occur once, and a table
/// of bits that fits in the cache proves that for nearly all of them; only the rest need a hash map.
pub fn first_equal<T, K: Hash + Eq>(items: &[T], key: impl Fn(&T) -> K) -> Vec<u32> {
    // Each flag is overwritten by its item's answer, which saves a second list.
    let mut firsts = may_repeat(items, &key);
    let doubtful = firsts.iter().sum::<u32>() as usize;
    let capacity = doubtful.min(items.len() / 4);
    let mut known = FxHashMap::with_capacity_and_hasher(capacity, FxBuildHasher);
    for ((first, item), number) in firsts.iter_mut().zip(items).zip(0..) {
        let is_doubtful = *first == 1;
        *first = if is_doubtful {
            *known.entry(key(item)).or_insert(number)
        } else {
            number
        };
    }
    firsts
}

/// For each item, 1 if another item's key has the same slot, and 0 if its key is surely unique.
fn may_repeat<T, K: Hash>(items: &[T], key: impl Fn(&T) -> K) -> Vec<u32> {
    let slot_count = (8 * items.len()).clamp(64, 1 << 31).next_power_of_two();
    let slot_of = |item: &T| slot(key(item), slot_count.ilog2());
    let mut slots: Vec<u32> = items.iter().map(slot_of).collect();
    // Two bits for each slot, 32 slots to a pair of words: whether it was hit, and hit again.
    let mut hits = vec![[0u32; 2]; slot_count / 32];
    for &slot in &slots {
        let [once, again] = &mut hits[slot as usize / 32];
        let bit = 1 << (slot % 32);
        *again |= *once & bit;
        *once |= bit;
    }
    // A pass of its own, with no branch, lets the processor wait for many slots at once.
    for slot in &mut slots {
        let [_, again] = hits[*slot as usize / 32];
        *slot = again >> (*slot % 32) & 1;
    }
    slots
}

/// A place for `key` in a table of 2^`bits` entries.
#[inline]
pub fn slot(key: impl Hash, bits: u32) -> u32 {
    // Fibonacci hashing: times 2^64 over the golden ratio, the top bits depend on all the others.
    let mixed = FxBuildHasher
        .hash_one(key)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed >> (64 - bits)) as u32
}
