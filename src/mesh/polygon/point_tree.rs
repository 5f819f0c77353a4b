//! A k-d tree that finds the points within a triangle, and counts its work.

use super::turn;
use glam::Vec2;

pub struct PointTree {
    /// The middle entry of each run parts the rest of that run, along x and y by turns.
    entries: Vec<Entry>,
    bounds: Cell,
    steps: usize,
}

struct Entry {
    point: Vec2,
    place: usize,
}

#[derive(Clone, Copy)]
struct Cell {
    low: Vec2,
    high: Vec2,
}

struct Search<F> {
    triangle: [Vec2; 3],
    bounds: Cell,
    accept: F,
    steps: usize,
}

impl PointTree {
    pub fn new(points: &[Vec2]) -> Self {
        let mut entries: Vec<Entry> = points.iter().enumerate().map(|(place, &point)| Entry { point, place }).collect();
        arrange(&mut entries, 0);
        Self { entries, bounds: Cell::around(points), steps: 0 }
    }

    /// The points that all searches have looked at.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// Whether `accept` takes the place of any point in or on an anticlockwise triangle.
    pub fn any_within(&mut self, triangle: [Vec2; 3], accept: impl Fn(usize) -> bool) -> bool {
        let mut search = Search { triangle, bounds: Cell::around(&triangle), accept, steps: 0 };
        let found = search.visit(&self.entries, self.bounds, 0);
        self.steps += search.steps;
        found
    }
}

fn arrange(entries: &mut [Entry], axis: usize) {
    if entries.len() > 1 {
        let middle = entries.len() / 2;
        let (lower, _, upper) = entries.select_nth_unstable_by(middle, |a, b| a.point[axis].total_cmp(&b.point[axis]));
        arrange(lower, 1 - axis);
        arrange(upper, 1 - axis);
    }
}

impl Cell {
    fn around(points: &[Vec2]) -> Self {
        let low = points.iter().copied().fold(Vec2::INFINITY, Vec2::min);
        let high = points.iter().copied().fold(Vec2::NEG_INFINITY, Vec2::max);
        Self { low, high }
    }
}

impl<F: Fn(usize) -> bool> Search<F> {
    fn visit(&mut self, entries: &[Entry], cell: Cell, axis: usize) -> bool {
        if entries.is_empty() || !self.touches(cell) {
            return false;
        }
        self.steps += 1;
        let middle = entries.len() / 2;
        let Entry { point, place } = entries[middle];
        if self.touches(Cell { low: point, high: point }) && (self.accept)(place) {
            return true;
        }
        let (mut lower, mut upper) = (cell, cell);
        lower.high[axis] = point[axis];
        upper.low[axis] = point[axis];
        self.visit(&entries[..middle], lower, 1 - axis) || self.visit(&entries[middle + 1..], upper, 1 - axis)
    }

    /// Testing the sides as well as the bounds keeps a long, thin, slanting triangle cheap.
    fn touches(&self, cell: Cell) -> bool {
        if cell.low.cmpgt(self.bounds.high).any() || cell.high.cmplt(self.bounds.low).any() {
            return false;
        }
        let [a, b, c] = self.triangle;
        [[a, b], [b, c], [c, a]].into_iter().all(|[from, to]| {
            let inwards = (to - from).perp();
            let innermost = Vec2::select(inwards.cmpge(Vec2::ZERO), cell.high, cell.low);
            turn([from, to, innermost]) >= 0.0
        })
    }
}
