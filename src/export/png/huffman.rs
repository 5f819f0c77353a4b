//! A prefix code for symbols of known frequency.

use super::bits::Code;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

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

fn depths(weights: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut roots: BinaryHeap<_> = weights.zip(0..).map(Reverse).collect();
    let leaves = roots.len();
    let mut parents = vec![0; 2 * leaves - 1];
    let mut next_node = leaves;
    while let (Some(Reverse((weight, node))), Some(Reverse((other_weight, other)))) = (roots.pop(), roots.pop()) {
        parents[node] = next_node;
        parents[other] = next_node;
        roots.push(Reverse((weight + other_weight, next_node)));
        next_node += 1;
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
