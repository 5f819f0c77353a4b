//! Seeded random numbers.

use glam::{Vec2, vec2};

/// Stirs the bits of a number, with the constants of Chris Wellons's `lowbias32`.
pub fn hash(mut bits: u32) -> u32 {
    bits = (bits ^ (bits >> 16)).wrapping_mul(0x7feb_352d);
    bits = (bits ^ (bits >> 15)).wrapping_mul(0x846c_a68b);
    bits ^ (bits >> 16)
}

/// A number from 0 to 1 that belongs to a cell of a grid.
pub fn of_cell(x: i32, y: i32) -> f32 {
    Random::new(hash(x as u32).wrapping_add(y as u32)).unit()
}

pub struct Random {
    counter: u32,
}

impl Random {
    pub fn new(seed: u32) -> Self {
        Self { counter: hash(seed) }
    }

    pub fn bits(&mut self) -> u32 {
        self.counter = self.counter.wrapping_add(0x9e37_79b9);
        hash(self.counter)
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.bits() as usize % limit
    }

    /// From 0 up to, but never, 1.
    pub fn unit(&mut self) -> f32 {
        (self.bits() >> 8) as f32 / (1 << 24) as f32
    }

    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.unit()
    }

    /// In a square with a corner at the origin.
    pub fn point(&mut self, side: usize) -> Vec2 {
        vec2(self.unit(), self.unit()) * side as f32
    }

    pub fn direction(&mut self) -> Vec2 {
        (self.point(2) - 1.0).normalize_or(Vec2::X)
    }
}
