//! Fractal noise on a square that wraps at its edges.

use super::random::Random;

/// Values with a mean of 0 and a standard deviation of 1. The side is a power of two.
pub struct Field {
    side: usize,
    values: Vec<f32>,
}

/// Hands out fields of one size, each unlike the last.
pub struct Fields {
    side: usize,
    random: Random,
}

impl Fields {
    pub fn new(side: usize, seed: u32) -> Self {
        Self { side, random: Random::new(seed) }
    }

    /// `cells` is how many of the largest features fit across and down, in powers of two. Each octave is `roughness`
    /// times as strong as the one before.
    ///
    /// An octave is added while the grid is still as coarse as itself, so all of them cost little more than the last.
    pub fn fractal(&mut self, cells: [usize; 2], roughness: f32) -> Field {
        let [mut width, mut height] = cells;
        let mut values = vec![0.0; width * height];
        let mut strength = 1.0;
        while width < self.side || height < self.side {
            for value in &mut values {
                *value += strength * self.random.bits() as i32 as f32;
            }
            if width < self.side {
                values = doubled_across(&values, width);
                width *= 2;
            }
            if height < self.side {
                values = doubled_down(&values, width);
                height *= 2;
            }
            strength *= roughness;
        }
        normalise(&mut values);
        Field { side: self.side, values }
    }
}

/// Chaikin's corner cutting, which tends to a smooth spline when repeated.
fn doubled_across(values: &[f32], width: usize) -> Vec<f32> {
    let mut doubled = Vec::with_capacity(values.len());
    for row in values.chunks(width) {
        let mut left = row[width - 1];
        doubled.extend(row.iter().map(|&right| {
            let pair = [0.75 * left + 0.25 * right, 0.25 * left + 0.75 * right];
            left = right;
            pair
        }));
    }
    doubled.into_flattened()
}

fn doubled_down(values: &[f32], width: usize) -> Vec<f32> {
    let mut doubled = Vec::with_capacity(values.len() * 2);
    let mut above = &values[values.len() - width..];
    for below in values.chunks(width) {
        doubled.extend(above.iter().zip(below).map(|(above, below)| 0.75 * above + 0.25 * below));
        doubled.extend(above.iter().zip(below).map(|(above, below)| 0.25 * above + 0.75 * below));
        above = below;
    }
    doubled
}

fn normalise(values: &mut [f32]) {
    let samples = || values.iter().step_by(37);
    let count = samples().len() as f32;
    let mean = samples().sum::<f32>() / count;
    let variance = samples().map(|value| (value - mean) * (value - mean)).sum::<f32>() / count;
    let gain = 1.0 / variance.sqrt();
    for value in values {
        *value = (*value - mean) * gain;
    }
}

impl Field {
    pub fn at(&self, x: usize, y: usize) -> f32 {
        let mask = self.side - 1;
        self.values[(y & mask) * self.side + (x & mask)]
    }

    /// A far part of the field, which serves as a second one at no cost.
    pub fn elsewhere(&self, x: usize, y: usize) -> f32 {
        self.at(x + self.side * 3 / 8, y + self.side * 9 / 16)
    }

    /// Between texels, and anywhere within a few thousand of the origin.
    pub fn sample(&self, x: f32, y: f32) -> f32 {
        // A whole number of periods, to make truncation round down.
        const BIAS: f32 = 8192.0;
        let column = (x + BIAS) as u32;
        let row = (y + BIAS) as u32;
        let across = x + BIAS - column as f32;
        let down = y + BIAS - row as f32;
        let along = |row: u32| {
            let left = self.at(column as usize, row as usize);
            left + (self.at(column as usize + 1, row as usize) - left) * across
        };
        along(row) * (1.0 - down) + along(row + 1) * down
    }

    /// The shading of the field as heights, lit from the top left.
    pub fn relief(&self, x: usize, y: usize) -> f32 {
        self.at(x + 1, y + 2) - self.at(x, y)
    }
}
