//! A prefix code for symbols of known frequency.

use super::bits::Code;
use std::collections::VecDeque;

/// Every symbol gets a code, of at most `longest` bits, even one that has not been seen.
pub fn codes(counts: &[u32], longest: u32) -> Vec<Code> {
    // Counting rare symbols as commoner than they are makes the tree shallower.
    let mut least = (counts.iter().sum::<u32>() >> longest).max(1);
    loop {
        let lengths = depths(counts.iter().map(|&count| count.max(least)));
        if lengths.iter().all(|&length| length <= longest) {
            return canonical(&lengths);
        }
        least += least.div_ceil(2);
    }
}

/// Joined nodes come out in order of weight, so two queues do the work of a heap.
fn depths(weights: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut unjoined: Vec<(u32, usize)> = weights.zip(0..).collect();
    unjoined.sort_unstable();
    let mut unjoined = VecDeque::from(unjoined);
    let mut joined = VecDeque::new();
    let leaves = unjoined.len();
    let mut parents = vec![0; 2 * leaves - 1];
    for parent in leaves..parents.len() {
        let mut sum = 0;
        for _ in 0..2 {
            let is_leaf_lighter = unjoined.front().is_some_and(|leaf| joined.front().is_none_or(|node| leaf <= node));
            if let Some((weight, node)) = if is_leaf_lighter { unjoined.pop_front() } else { joined.pop_front() } {
                parents[node] = parent;
                sum += weight;
            }
        }
        joined.push_back((sum, parent));
    }
    let mut depths = vec![0; parents.len()];
    for node in (0..parents.len() - 1).rev() {
        depths[node] = depths[parents[node]] + 1;
    }
    depths.truncate(leaves);
    depths
}

/// The codes that a decoder derives from their lengths.
pub fn canonical(lengths: &[u32]) -> Vec<Code> {
    let mut order: Vec<usize> = (0..lengths.len()).collect();
    order.sort_by_key(|&symbol| lengths[symbol]);
    let mut codes = vec![Code::default(); lengths.len()];
    let mut fraction: u64 = 0;
    for symbol in order {
        let length = lengths[symbol];
        codes[symbol] = Code { bits: fraction.reverse_bits(), length };
        fraction = fraction.wrapping_add(1 << (u64::BITS - length));
    }
    codes
}
