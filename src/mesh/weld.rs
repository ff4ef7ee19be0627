//! Which vertices lie at one point. Files repeat a vertex wherever a texture has a seam.

use std::hash::{BuildHasher, Hash};

use glam::Vec3;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// For each vertex, the first vertex at the same point. Positions are within [−1, 1], and points
/// closer than about a millionth of that are one.
pub fn first_at_same_point(positions: &[Vec3]) -> Vec<u32> {
    first_equal(positions, |&position| {
        // The odd offset keeps round coordinates away from the borders between cells.
        let [x, y, z] = (position * 1e6 + 1_000_001.3)
            .as_ivec3()
            .to_array()
            .map(i64::from);
        x << 42 | y << 21 | z
    })
}

/// For each item, the position of the first with the same key. Most keys occur once, and a table
/// of bits that fits in the cache proves that for nearly all of them; only the rest need a hash map.
pub fn first_equal<T, K: Hash + Eq>(items: &[T], key: impl Fn(&T) -> K) -> Vec<u32> {
    let bits = (8 * items.len()).clamp(64, 1 << 31).next_power_of_two();
    let mut firsts: Vec<u32> = items
        .iter()
        .map(|item| slot(key(item), bits.ilog2()))
        .collect();
    // For each slot: whether it was hit, and whether it was hit again.
    let mut hits = vec![[0u32; 2]; bits / 32];
    for &slot in &firsts {
        let ([once, again], bit) = (&mut hits[slot as usize / 32], 1 << (slot % 32));
        *again |= *once & bit;
        *once |= bit;
    }
    // A pass of its own, with no branch, lets the processor wait for many slots at once.
    firsts
        .iter_mut()
        .for_each(|slot| *slot = hits[*slot as usize / 32][1] >> (*slot % 32) & 1);
    let shared = firsts.iter().sum::<u32>() as usize;
    let mut known = FxHashMap::with_capacity_and_hasher(shared.min(items.len() / 4), FxBuildHasher);
    for ((first, item), number) in firsts.iter_mut().zip(items).zip(0..) {
        *first = if *first == 1 {
            *known.entry(key(item)).or_insert(number)
        } else {
            number
        };
    }
    firsts
}

/// A place for `key` in a table of 2^`bits` entries.
#[inline]
pub fn slot(key: impl Hash, bits: u32) -> u32 {
    (FxBuildHasher
        .hash_one(key)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15)
        >> (64 - bits)) as u32
}
