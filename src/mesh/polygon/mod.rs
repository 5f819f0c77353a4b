//! Cuts a face into triangles that cover it and keep its winding, in time proportional to its corners.

mod point_tree;

use glam::{Vec2, Vec3};
use point_tree::PointTree;
use std::collections::VecDeque;

#[derive(Debug, PartialEq)]
pub enum Cut {
    /// A fan about the first corner is right, or the face has no inside to be right about.
    Fan,
    /// Places among the face's corners.
    Triangles(Vec<[usize; 3]>),
    TooIntricate,
}

/// Along the face's normal, and twice as long as the face is large.
pub fn area(points: &[Vec3]) -> Vec3 {
    fan_areas(points).sum()
}

fn fan_areas(points: &[Vec3]) -> impl Iterator<Item = Vec3> {
    points.windows(2).map(|pair| (pair[0] - points[0]).cross(pair[1] - points[0]))
}

pub fn cut(points: &[Vec3], area: Vec3) -> Cut {
    /// Rounding bends a straight side by this much of the face.
    const ROUNDING: f32 = 2e-5;
    if points.len() <= 3 {
        return Cut::Fan;
    }
    let Some(normal) = area.try_normalize() else { return Cut::Fan };
    // A fan covers the face exactly unless some of it is turned over.
    let turned_over: f32 = fan_areas(points).map(|part| (-part.dot(normal)).max(0.0)).sum();
    if turned_over <= ROUNDING * area.length() {
        return Cut::Fan;
    }
    // Dropping an axis, unlike rotating, keeps corners that are in line exactly so.
    let facing = normal.abs().max_position();
    let (across, up) = ((facing + 1) % 3, (facing + 2) % 3);
    let flatten = |point: &Vec3| Vec2::new(point[across], point[up] * normal[facing].signum());
    let flat: Vec<Vec2> = points.iter().map(flatten).collect();
    Outline::new(&flat).clip_ears()
}

/// Positive where the path through the three points turns left. In doubles the products lose almost nothing.
fn turn([a, b, c]: [Vec2; 3]) -> f64 {
    let from_a = |point: Vec2, axis: usize| f64::from(point[axis]) - f64::from(a[axis]);
    from_a(b, 0) * from_a(c, 1) - from_a(b, 1) * from_a(c, 0)
}

/// What is left of an anticlockwise polygon.
struct Outline<'a> {
    points: &'a [Vec2],
    links: Vec<Link>,
}

#[derive(Clone, Copy)]
struct Link {
    before: usize,
    after: usize,
    is_clipped: bool,
    /// Counts the changes of its neighbours, so that older entries in the queue can be passed over.
    version: u32,
}

impl<'a> Outline<'a> {
    fn new(points: &'a [Vec2]) -> Self {
        let count = points.len();
        let link = |place| Link {
            before: (place + count - 1) % count,
            after: (place + 1) % count,
            is_clipped: false,
            version: 0,
        };
        Self { points, links: (0..count).map(link).collect() }
    }

    fn places_about(&self, place: usize) -> [usize; 3] {
        [self.links[place].before, place, self.links[place].after]
    }

    fn triangle_about(&self, place: usize) -> [Vec2; 3] {
        self.places_about(place).map(|place| self.points[place])
    }

    /// Only the neighbours of a clipped corner can become ears, so each corner is tried a few times on average. They
    /// go to the back of the queue, which makes the triangles grow evenly rather than as a fan of slivers.
    fn clip_ears(mut self) -> Cut {
        let count = self.points.len();
        // Far more than the outline of a coast or a letter needs, and under a second for any one face.
        let most_steps = (2048 * count).min(10_000_000 + 64 * count);
        let mut tree = PointTree::new(self.points);
        let mut queue: VecDeque<(usize, u32)> = (0..count).map(|place| (place, 0)).collect();
        let mut triangles = Vec::with_capacity(count - 2);
        while let Some((place, version)) = queue.pop_front() {
            if tree.steps() > most_steps {
                return Cut::TooIntricate;
            }
            if self.links[place].version != version || !self.is_ear(place, &mut tree) {
                continue;
            }
            let [before, _, after] = self.places_about(place);
            triangles.push([before, place, after]);
            if triangles.len() == count - 2 {
                return Cut::Triangles(triangles);
            }
            self.links[place].is_clipped = true;
            self.links[before].after = after;
            self.links[after].before = before;
            for neighbour in [before, after] {
                self.links[neighbour].version += 1;
                queue.push_back((neighbour, self.links[neighbour].version));
            }
        }
        // Every simple polygon has an ear, so this one crosses itself.
        Cut::Fan
    }

    fn is_ear(&self, place: usize, tree: &mut PointTree) -> bool {
        let triangle = self.triangle_about(place);
        let area = turn(triangle);
        if area <= 0.0 {
            // A triangle with no area covers nothing, wherever it lies.
            return area == 0.0;
        }
        // A face with a hole reaches it along a slit, whose ends it visits twice.
        let blocks = |other: usize| {
            !self.links[other].is_clipped
                && !triangle.contains(&self.points[other])
                && turn(self.triangle_about(other)) <= 0.0
        };
        !tree.any_within(triangle, blocks)
    }
}
