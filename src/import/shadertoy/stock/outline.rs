//! The outline of a glyph, and its signed distance field.

use glam::{Vec2, vec2};
use skrifa::outline::OutlinePen;

/// The side of a glyph's cell in texels.
pub const CELL: usize = 64;
/// How many straight pieces stand for a curve.
const PIECES: usize = 4;

#[derive(Clone, Copy)]
struct Segment {
    start: Vec2,
    end: Vec2,
}

impl Segment {
    fn distance_squared(&self, x: f32, y: f32) -> f32 {
        let run = self.end.x - self.start.x;
        let rise = self.end.y - self.start.y;
        let across = x - self.start.x;
        let down = y - self.start.y;
        let t = ((across * run + down * rise) / (run * run + rise * rise)).clamp(0.0, 1.0);
        (across - t * run) * (across - t * run) + (down - t * rise) * (down - t * rise)
    }
}

#[derive(Default)]
pub struct Outline {
    segments: Vec<Segment>,
    contour_start: Vec2,
    pen: Vec2,
}

#[derive(Clone, Copy)]
struct Nearest {
    segment: usize,
    distance_squared: f32,
}

impl Outline {
    /// The lowest and the highest corner.
    pub fn bounds(&self) -> [Vec2; 2] {
        let points = || self.segments.iter().map(|segment| segment.start);
        [points().fold(Vec2::MAX, Vec2::min), points().fold(Vec2::MIN, Vec2::max)]
    }

    pub fn transform(&mut self, scale: Vec2, shift: Vec2) {
        for segment in &mut self.segments {
            *segment = Segment { start: segment.start * scale + shift, end: segment.end * scale + shift };
        }
    }

    /// From the middle of each texel of the cell, negative inside. `None` for a blank glyph.
    pub fn distances(&self) -> Option<Vec<f32>> {
        if self.segments.is_empty() {
            return None;
        }
        let mut distances: Vec<f32> = self.nearest().iter().map(|nearest| nearest.distance_squared.sqrt()).collect();
        for (y, row) in distances.chunks_mut(CELL).enumerate() {
            let mut winding = 0;
            for (distance, change) in row.iter_mut().zip(self.winding_changes(y as f32 + 0.5)) {
                winding += change;
                if winding != 0 {
                    *distance = -*distance;
                }
            }
        }
        Some(distances)
    }

    /// Texels on the outline learn their segment first, and two sweeps then pass segments on between neighbours.
    fn nearest(&self) -> Vec<Nearest> {
        let mut texels = vec![Nearest { segment: usize::MAX, distance_squared: f32::MAX }; CELL * CELL];
        let offer = |texels: &mut [Nearest], index: usize, segment: usize| {
            if segment != usize::MAX && segment != texels[index].segment {
                let distance_squared =
                    self.segments[segment].distance_squared((index % CELL) as f32 + 0.5, (index / CELL) as f32 + 0.5);
                if distance_squared < texels[index].distance_squared {
                    texels[index] = Nearest { segment, distance_squared };
                }
            }
        };
        for (segment, Segment { start, end }) in self.segments.iter().enumerate() {
            let steps = start.distance(*end) as usize + 1;
            for step in 0..=steps {
                let corner = start.lerp(*end, step as f32 / steps as f32) - 0.5;
                let [x, y] = corner.to_array().map(|coordinate| (coordinate as usize).min(CELL - 2));
                for offset in [0, 1, CELL, CELL + 1] {
                    offer(&mut texels, y * CELL + x + offset, segment);
                }
            }
        }
        // At the end of a row, a "neighbour" is across the cell. Its offer is simply refused.
        let mut borrow = |index: usize, neighbour: usize| {
            if neighbour < CELL * CELL {
                let segment = texels[neighbour].segment;
                offer(&mut texels, index, segment);
            }
        };
        for row in (0..CELL).chain((0..CELL).rev()).map(|y| y * CELL) {
            for index in row..row + CELL {
                borrow(index, index.wrapping_sub(CELL));
                borrow(index, index + CELL);
                borrow(index, index.wrapping_sub(1));
            }
            for index in (row..row + CELL).rev() {
                borrow(index, index + 1);
            }
        }
        texels
    }

    /// How the winding number changes on the way to each texel of a row from the one before.
    fn winding_changes(&self, y: f32) -> [i32; CELL] {
        let mut changes = [0; CELL];
        for Segment { start, end } in &self.segments {
            if (start.y < y) != (end.y < y) {
                let x = start.x + (end.x - start.x) * (y - start.y) / (end.y - start.y);
                if let Some(change) = changes.get_mut((x + 0.5) as usize) {
                    *change += if start.y < y { 1 } else { -1 };
                }
            }
        }
        changes
    }

    fn curve(&mut self, point_at: impl Fn(f32) -> Vec2) {
        for piece in 1..=PIECES {
            let point = point_at(piece as f32 / PIECES as f32);
            self.line_to(point.x, point.y);
        }
    }
}

fn quadratic(start: Vec2, control: Vec2, end: Vec2, t: f32) -> Vec2 {
    start.lerp(control, t).lerp(control.lerp(end, t), t)
}

impl OutlinePen for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.pen = vec2(x, y);
        self.contour_start = self.pen;
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let end = vec2(x, y);
        if end != self.pen {
            self.segments.push(Segment { start: self.pen, end });
            self.pen = end;
        }
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        let start = self.pen;
        self.curve(|t| quadratic(start, vec2(control_x, control_y), vec2(x, y), t));
    }

    fn curve_to(&mut self, first_x: f32, first_y: f32, second_x: f32, second_y: f32, x: f32, y: f32) {
        let start = self.pen;
        let first = vec2(first_x, first_y);
        let second = vec2(second_x, second_y);
        self.curve(|t| quadratic(start, first, second, t).lerp(quadratic(first, second, vec2(x, y), t), t));
    }

    fn close(&mut self) {
        self.line_to(self.contour_start.x, self.contour_start.y);
    }
}
