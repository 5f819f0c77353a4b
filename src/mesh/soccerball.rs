//! A truncated icosahedron, face by face: 12 pentagons, then 20 hexagons.

use super::{Mesh, Primitive, Vertex};
use glam::Vec3;
use std::ops::Range;

/// Each face's part of the index list.
pub fn face_indices() -> impl Iterator<Item = Range<u32>> {
    let start = |face: u32| 3 * (5 * face.min(12) + 6 * face.saturating_sub(12));
    (0..32).map(move |face| start(face)..start(face + 1))
}

pub fn build(radius: f32) -> Mesh {
    let golden = (1.0 + 5.0_f32.sqrt()) / 2.0;
    let signs = [(1.0, golden), (1.0, -golden), (-1.0, golden), (-1.0, -golden)];
    let tips: Vec<Vec3> =
        signs.iter().flat_map(|&(a, b)| [[0.0, a, b], [a, b, 0.0], [b, 0.0, a]]).map(Vec3::from).collect();
    let joined = |a: Vec3, b: Vec3| (a.distance(b) - 2.0).abs() < 0.01;
    let cut = |a: Vec3, b: Vec3| a.lerp(b, 1.0 / 3.0).normalize();

    let pentagon = |&a: &Vec3| tips.iter().filter(|&&b| joined(a, b)).map(|&b| cut(a, b)).collect();
    let mut faces: Vec<Vec<Vec3>> = tips.iter().map(pentagon).collect();
    for (i, &a) in tips.iter().enumerate() {
        for (j, &b) in tips.iter().enumerate().skip(i + 1).filter(|(_, b)| joined(a, **b)) {
            for &c in tips.iter().skip(j + 1).filter(|&&c| joined(a, c) && joined(b, c)) {
                faces.push(vec![cut(a, b), cut(b, a), cut(b, c), cut(c, b), cut(c, a), cut(a, c)]);
            }
        }
    }
    Mesh::in_order(Primitive::Triangles, faces.into_iter().flat_map(|corners| fan(corners, radius)).collect())
}

/// s and t map a picture onto the face; p runs from 0 at its centre to 1 at the seam.
fn fan(mut corners: Vec<Vec3>, radius: f32) -> Vec<Vertex> {
    let center = corners.iter().sum::<Vec3>() / corners.len() as f32;
    let normal = center.normalize();
    let north = Vec3::Y.reject_from(normal).normalize_or(Vec3::X);
    let east = north.cross(normal);
    corners.sort_by(|a, b| a.dot(north).atan2(a.dot(east)).total_cmp(&b.dot(north).atan2(b.dot(east))));
    let width = 2.0 * corners[0].distance(center);
    let vertex = |point: Vec3, p: f32| Vertex {
        texcoord: [0.5 + point.dot(east) / width, 0.5 + point.dot(north) / width, p],
        tangent: north.into(),
        ..Vertex::new(point * radius, point.normalize(), [0.0; 2])
    };
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    sides.flat_map(|(&a, &b)| [vertex(center, 0.0), vertex(a, 1.0), vertex(b, 1.0)]).collect()
}
