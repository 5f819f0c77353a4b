//! Blue noise by Ulichney's void-and-cluster method: each texel in turn goes into the largest gap that is left, and
//! its value is its turn. One small tile for each channel is repeated to fill the picture.

use super::canvas::picture;
use super::random::Random;
use crate::picture::Picture;

pub const TILE: usize = 128;
/// How far a placed texel makes itself felt.
const REACH: usize = 6;
const SPAN: usize = 2 * REACH + 1;
/// Added to the crowding of a placed texel, so that it is never the gap again.
const TAKEN: u32 = 1 << 30;

pub fn generate() -> Picture {
    let channels = [0, 1, 2, 3].map(tile);
    let texels: Vec<[u8; 4]> = (0..TILE * TILE).map(|index| channels.each_ref().map(|tile| tile[index])).collect();
    picture(1024, 1024, |x, y| texels[y % TILE * TILE + x % TILE])
}

/// The least crowded texel of a row.
#[derive(Clone, Copy)]
struct Gap {
    x: usize,
    crowding: u32,
}

impl Gap {
    fn of(row: &[u32; TILE]) -> Self {
        let x = least(row);
        Self { x, crowding: row[x] }
    }
}

fn tile(seed: u32) -> Vec<u8> {
    let mut random = Random::new(seed);
    let kernel = kernel();
    // A little noise breaks ties, which would otherwise grow a lattice.
    let mut crowding: Vec<[u32; TILE]> = (0..TILE).map(|_| [0; TILE].map(|_| random.bits() >> 20)).collect();
    let mut gaps: Vec<Gap> = crowding.iter().map(Gap::of).collect();
    let mut levels = vec![0; TILE * TILE];
    for turn in 0..TILE * TILE {
        let y = least(&std::array::from_fn(|y| gaps[y].crowding));
        let x = gaps[y].x;
        levels[y * TILE + x] = (turn * 256 / (TILE * TILE)) as u8;
        crowding[y][x] += TAKEN;
        for (down, weights) in kernel.iter().enumerate() {
            let near_y = (y + TILE - REACH + down) % TILE;
            let row = &mut crowding[near_y];
            for across in 0..SPAN {
                row[(x + TILE - REACH + across) % TILE] += weights[across];
            }
            // Crowding only grows, so a gap that was not touched is still the best of its row.
            let gap = &mut gaps[near_y];
            if row[gap.x] != gap.crowding {
                *gap = Gap::of(row);
            }
        }
    }
    levels
}

/// The index of the smallest value.
fn least(values: &[u32; TILE]) -> usize {
    let mut best = 0;
    let mut smallest = u32::MAX;
    let mut index = 0;
    // Unlike an iterator, this is quick in an unoptimised build too.
    while index < TILE {
        if values[index] < smallest {
            smallest = values[index];
            best = index;
        }
        index += 1;
    }
    best
}

/// A Gaussian with a standard deviation of 1.5 texels.
fn kernel() -> [[u32; SPAN]; SPAN] {
    let weight = |x: usize, y: usize| {
        let distance_squared = x.abs_diff(REACH).pow(2) + y.abs_diff(REACH).pow(2);
        (0..distance_squared).fold(1 << 22, |weight: u32, _| weight * 4 / 5)
    };
    std::array::from_fn(|y| std::array::from_fn(|x| weight(x, y)))
}
