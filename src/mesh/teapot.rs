//! Martin Newell's teapot, from his Bézier control points.

use super::Vertex;
use super::surface::Surface;
use glam::{Quat, Vec3};

type Patch = [[Vec3; 4]; 4];

/// The turned parts as (radius, height): rim, body, belly, knob, lid, base.
const PROFILES: [[[f32; 2]; 4]; 6] = [
    [[1.4, 2.4], [1.3375, 2.53125], [1.4375, 2.53125], [1.5, 2.4]],
    [[1.5, 2.4], [1.75, 1.875], [2.0, 1.35], [2.0, 0.9]],
    [[2.0, 0.9], [2.0, 0.45], [1.5, 0.225], [1.5, 0.15]],
    [[0.0, 3.15], [0.8, 3.15], [0.0, 2.85], [0.2, 2.7]],
    [[0.2, 2.7], [0.4, 2.55], [1.3, 2.55], [1.3, 2.4]],
    [[1.5, 0.15], [1.5, 0.075], [1.425, 0.0], [0.0, 0.0]],
];

/// The handle and spout. Each row is a half ring: (x, height) at one edge, the same at the other, and its half width.
const TUBES: [[[f32; 5]; 4]; 4] = [
    [
        [-1.6, 2.025, -1.5, 2.25, 0.3],
        [-2.3, 2.025, -2.5, 2.25, 0.3],
        [-2.7, 2.025, -3.0, 2.25, 0.3],
        [-2.7, 1.8, -3.0, 1.8, 0.3],
    ],
    [
        [-2.7, 1.8, -3.0, 1.8, 0.3],
        [-2.7, 1.575, -3.0, 1.35, 0.3],
        [-2.5, 1.125, -2.65, 0.9375, 0.3],
        [-2.0, 0.9, -1.9, 0.6, 0.3],
    ],
    [
        [1.7, 1.425, 1.7, 0.6, 0.66],
        [2.6, 1.425, 3.1, 0.825, 0.66],
        [2.3, 2.1, 2.4, 2.025, 0.25],
        [2.7, 2.4, 3.3, 2.4, 0.25],
    ],
    [
        [2.7, 2.4, 3.3, 2.4, 0.25],
        [2.8, 2.475, 3.525, 2.49375, 0.25],
        [2.9, 2.475, 3.45, 2.5125, 0.15],
        [2.8, 2.4, 3.2, 2.4, 0.15],
    ],
];

pub fn add(surface: &mut Surface, divisions: u32) {
    const ARC: f32 = 0.56;
    let mut patches: Vec<Patch> = Vec::new();
    for profile in PROFILES {
        let quarter =
            |[r, y]: [f32; 2]| [(r, 0.0), (r, r * ARC), (r * ARC, r), (0.0, r)].map(|(x, z)| Vec3::new(x, y, z));
        let turns = (0..4).map(|turn| Quat::from_rotation_y(turn as f32 * std::f32::consts::FRAC_PI_2));
        patches.extend(turns.map(|turn| profile.map(|point| quarter(point).map(|corner| turn * corner))));
    }
    for tube in TUBES {
        let front =
            tube.map(|[x0, y0, x1, y1, z]| [[x0, y0, 0.0], [x0, y0, z], [x1, y1, z], [x1, y1, 0.0]].map(Vec3::from));
        let back = front.map(|[a, b, c, d]| [d, c, b, a].map(|point| point * Vec3::new(1.0, 1.0, -1.0)));
        patches.extend([front, back]);
    }
    for patch in &patches {
        surface.patch([divisions; 2], |s, t| vertex(patch, s, t));
    }
}

fn vertex(patch: &Patch, s: f32, t: f32) -> Vertex {
    let (position, _) = bezier(patch.map(|row| bezier(row, s).0), t);
    // The knob and the base close to a point, where the derivative along s vanishes.
    let inside = t.clamp(1e-3, 1.0 - 1e-3);
    let (along_s, _) = bezier(patch.map(|row| bezier(row, s).1), inside);
    let (_, along_t) = bezier(patch.map(|row| bezier(row, s).0), inside);
    let vertex = Vertex::new((position - Vec3::Y * 1.5) * 0.5, along_s.cross(along_t).normalize_or(Vec3::Y), [s, t]);
    Vertex { tangent: (-along_t).normalize_or(Vec3::Y).into(), ..vertex }
}

/// A point on a cubic curve, and its direction there.
fn bezier([a, b, c, d]: [Vec3; 4], t: f32) -> (Vec3, Vec3) {
    let (ab, bc, cd) = (a.lerp(b, t), b.lerp(c, t), c.lerp(d, t));
    let (first, second) = (ab.lerp(bc, t), bc.lerp(cd, t));
    (first.lerp(second, t), second - first)
}
