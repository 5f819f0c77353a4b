//! The shapes that a script can name.

use super::surface::Surface;
use super::{Mesh, Primitive, Vertex, soccerball, teapot};
use crate::base::digest::digest;
use glam::{Vec2, Vec3};
use std::f32::consts::{PI, TAU};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Axis {
    X,
    Y,
    Z,
}

#[derive(Debug, Clone, Copy)]
pub enum Shape {
    Quad { facing: Axis, offset: f32, size: f32, cells: [u32; 2], is_far_wall: bool },
    Disk { z: f32, radius: f32, slices: u32, rings: u32 },
    QuadBox(u32),
    Sphere { radius: f32, slices: u32, stacks: u32 },
    Box([f32; 3]),
    Cylinder { radius: f32, height: f32 },
    Cone { radius: f32, height: f32 },
    Torus { radii: [f32; 2], sides: u32, rings: u32 },
    Teapot,
    Soccerball(f32),
    Arrow(u32),
    Cloud { counts: [u32; 3], jitter: bool },
}

const TUBE: [u32; 2] = [60, 20];
const ARROW_SIDES: u32 = 24;

impl Shape {
    pub const FULLSCREEN: Self =
        Self::Quad { facing: Axis::Z, offset: 0.0, size: 1.0, cells: [1, 1], is_far_wall: false };

    /// Known before building, so that an absurd shape is refused without allocating. Small fixed shapes count as 0.
    pub fn vertex_count(&self) -> u64 {
        let grid = |a: u32, b: u32| (u64::from(a) + 1).saturating_mul(u64::from(b) + 1);
        match *self {
            Self::Quad { cells: [a, b], .. }
            | Self::Disk { slices: a, rings: b, .. }
            | Self::Sphere { slices: a, stacks: b, .. }
            | Self::Torus { sides: a, rings: b, .. } => grid(a, b),
            Self::QuadBox(count) => u64::from(count) * 4,
            Self::Arrow(slices) => grid(slices, ARROW_SIDES),
            Self::Cloud { counts, .. } => counts.iter().fold(1, |total: u64, &n| total.saturating_mul(n.into())),
            _ => 0,
        }
    }

    pub fn build(&self, wire: bool) -> Mesh {
        let mut surface = Surface::default();
        match *self {
            Self::Quad { facing, offset, size, cells, is_far_wall } => surface.patch(cells, |s, t| {
                let vertex = quad(facing, offset, size, s, t);
                if is_far_wall { reversed(vertex, facing) } else { vertex }
            }),
            Self::Disk { z, radius, slices, rings } => surface.patch([rings, slices], |out, around| {
                let point = Vec2::from_angle(around * TAU) * out;
                Vertex::new((point * radius).extend(z), Vec3::Z, (point * 0.5 + 0.5).into())
            }),
            Self::QuadBox(count) => (0..count).map(|index| fraction(index, count)).for_each(|p| {
                surface.patch([1, 1], |s, t| Vertex { texcoord: [s, t, p], ..quad(Axis::Z, p * 2.0 - 1.0, 1.0, s, t) });
            }),
            Self::Sphere { radius, slices, stacks } => surface.patch([slices, stacks], |s, t| sphere(radius, s, t)),
            Self::Box(sides) => cuboid(&mut surface, Vec3::from(sides) / 2.0),
            Self::Cylinder { radius, height } => surface.patch(TUBE, |s, t| tube([radius; 2], height, s, t)),
            Self::Cone { radius, height } => surface.patch(TUBE, |s, t| tube([radius, 0.0], height, s, t)),
            Self::Torus { radii, sides, rings } => surface.patch([rings, sides], |s, t| torus(radii, s, t)),
            Self::Teapot => teapot::add(&mut surface, if wire { 10 } else { 14 }),
            Self::Arrow(slices) => surface.patch([slices, ARROW_SIDES], arrow),
            Self::Soccerball(radius) => return soccerball::build(radius),
            Self::Cloud { counts, jitter } => return cloud(counts, jitter),
        }
        if wire { surface.wire() } else { surface.solid() }
    }
}

/// `count` even steps from 0 to 1; a lone step sits in the middle.
fn fraction(index: u32, count: u32) -> f32 {
    if count > 1 { index as f32 / (count - 1) as f32 } else { 0.5 }
}

/// A picture on it reads rightly from the side that it faces.
fn quad(facing: Axis, offset: f32, size: f32, s: f32, t: f32) -> Vertex {
    let (normal, up) = [(Vec3::X, Vec3::Y), (Vec3::Y, Vec3::NEG_Z), (Vec3::Z, Vec3::Y)][facing as usize];
    let position = normal * offset + (up.cross(normal) * (s * 2.0 - 1.0) + up * (t * 2.0 - 1.0)) * size;
    Vertex { tangent: up.into(), ..Vertex::new(position, normal, [s, t]) }
}

/// The far wall of a room is pictured from outside, as that face of a cube map is.
fn reversed(vertex: Vertex, facing: Axis) -> Vertex {
    let [s, t, p] = vertex.texcoord;
    Vertex { texcoord: if facing == Axis::Y { [s, 1.0 - t, p] } else { [1.0 - s, t, p] }, ..vertex }
}

/// The direction at `s` of the way round Y. As in glman, the seam is at -X and s = 1/4 faces +Z.
fn around_y(s: f32) -> Vec3 {
    let (sin, cos) = (s * TAU).sin_cos();
    Vec3::new(-cos, 0.0, sin)
}

fn sphere(radius: f32, s: f32, t: f32) -> Vertex {
    let (sin, cos) = ((t - 0.5) * PI).sin_cos();
    let normal = around_y(s) * cos + Vec3::Y * sin;
    Vertex { tangent: (Vec3::Y * cos - around_y(s) * sin).into(), ..Vertex::new(normal * radius, normal, [s, t]) }
}

fn tube([bottom, top]: [f32; 2], height: f32, s: f32, t: f32) -> Vertex {
    let position = around_y(s) * (bottom + (top - bottom) * t) + Vec3::Y * height * t;
    Vertex::new(position, (around_y(s) * height + Vec3::Y * (bottom - top)).normalize_or(Vec3::Y), [s, t])
}

fn torus([a, b]: [f32; 2], s: f32, t: f32) -> Vertex {
    let outward = Vec2::from_angle(s * TAU).extend(0.0);
    let (sin, cos) = (t * TAU).sin_cos();
    let normal = outward * cos + Vec3::Z * sin;
    let vertex = Vertex::new(outward * a.max(b) + normal * a.min(b), normal, [s, t]);
    Vertex { tangent: (Vec3::Z * cos - outward * sin).into(), ..vertex }
}

fn cuboid(surface: &mut Surface, half: Vec3) {
    for normal in [Vec3::X, Vec3::NEG_X, Vec3::Y, Vec3::NEG_Y, Vec3::Z, Vec3::NEG_Z] {
        let up = if normal.y == 0.0 { Vec3::Y } else { Vec3::NEG_Z * normal.y };
        surface.patch([1, 1], |s, t| {
            let corner = normal + up.cross(normal) * (s * 2.0 - 1.0) + up * (t * 2.0 - 1.0);
            Vertex { tangent: up.into(), ..Vertex::new(corner * half, normal, [s, t]) }
        });
    }
}

fn arrow(x: f32, t: f32) -> Vertex {
    const SHAFT: f32 = 0.05;
    const HEAD_START: f32 = 0.8;
    const HEAD_SLOPE: f32 = 0.5;
    let (sin, cos) = (-t * TAU).sin_cos();
    let outward = Vec3::new(0.0, cos, sin);
    let (radius, lean) = if x < HEAD_START { (SHAFT, 0.0) } else { ((1.0 - x) * HEAD_SLOPE, HEAD_SLOPE) };
    let vertex = Vertex::new(Vec3::X * x + outward * radius, (outward + Vec3::X * lean).normalize(), [x, t]);
    Vertex { tangent: Vec3::X.into(), ..vertex }
}

fn cloud([nx, ny, nz]: [u32; 3], jitter: bool) -> Mesh {
    let point = |index: u32| {
        let mut stp = Vec3::new(fraction(index % nx, nx), fraction(index / nx % ny, ny), fraction(index / nx / ny, nz));
        if jitter {
            let [x, y, z, ..] = digest(index).to_le_bytes().map(|byte| f32::from(byte) / 255.0 - 0.5);
            stp += Vec3::new(x / nx as f32, y / ny as f32, z / nz as f32);
        }
        Vertex { texcoord: stp.into(), ..Vertex::at((stp * 2.0 - 1.0).extend(1.0)) }
    };
    Mesh::in_order(Primitive::Points, (0..nx * ny * nz).map(point).collect())
}
