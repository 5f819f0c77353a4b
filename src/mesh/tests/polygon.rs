use super::*;
use crate::mesh::polygon::{Cut, area, cut};
use glam::{Quat, Vec2};
use std::f32::consts::TAU;

fn flat(points: &[[f32; 2]]) -> Vec<Vec3> {
    points.iter().map(|&[x, y]| Vec3::new(x, y, 0.0)).collect()
}

/// Triangles that all face one way, and share the polygon's outline, cover it exactly.
#[track_caller]
fn assert_covered(points: &[Vec3]) {
    let whole = area(points);
    let triangles = match cut(points, whole) {
        Cut::Triangles(triangles) => triangles,
        Cut::Fan => (2..points.len()).map(|last| [0, last - 1, last]).collect(),
        Cut::TooIntricate => panic!("gave up on {} corners", points.len()),
    };
    assert_eq!(triangles.len(), points.len() - 2);
    let size = |triangle: &[usize; 3]| f64::from(area(&triangle.map(|place| points[place])).length());
    let ratio = triangles.iter().map(size).sum::<f64>() / f64::from(whole.length());
    assert!((ratio - 1.0).abs() < 1e-3, "the triangles cover {ratio} of the face");
}

fn star(radii: &[f32]) -> Vec<Vec3> {
    let corner = |(place, &radius): (usize, &f32)| radius * Vec2::from_angle(TAU * place as f32 / radii.len() as f32);
    radii.iter().enumerate().map(|spoke| corner(spoke).extend(0.0)).collect()
}

#[test]
fn convex_warped_and_crossed_faces_stay_fans() {
    let with_straight_corners = flat(&[[0.0, 0.0], [0.1, 0.3], [0.2, 0.6], [0.3, 0.9], [-1.0, 1.0]]);
    let warped = vec![Vec3::ZERO, Vec3::X, Vec3::ONE, Vec3::Y];
    let bow_tie = flat(&[[0.0, 0.0], [3.0, 0.0], [1.0, 1.0], [2.0, 1.0]]);
    for face in [with_straight_corners, warped, bow_tie, star(&[1.0; 100]), vec![Vec3::ONE; 5]] {
        assert_eq!(cut(&face, area(&face)), Cut::Fan, "{face:?}");
    }
}

#[test]
fn a_hole_reached_by_a_slit_stays_open_from_any_first_corner() {
    let outer = [[0.0, 0.0], [3.0, 0.0], [3.0, 3.0], [0.0, 3.0], [0.0, 0.0]];
    let inner = [[1.0, 1.0], [1.0, 2.0], [2.0, 2.0], [2.0, 1.0], [1.0, 1.0]];
    let mut face = flat(&[outer, inner].concat());
    for _ in 0..face.len() {
        face.rotate_left(1);
        assert_covered(&face);
    }
}

#[test]
fn large_combs_and_spirals_are_cut_within_the_budget() {
    let teeth = (0..2500).map(|tooth| 2.0 * tooth as f32);
    let mut comb: Vec<[f32; 2]> = teeth.flat_map(|x| [[x, 1.0], [x, 9.0], [x + 1.0, 9.0], [x + 1.0, 1.0]]).collect();
    comb.extend([[4999.0, 0.0], [0.0, 0.0]]);
    assert_covered(&flat(&comb));
    let along = |step: u32, offset: f32| (offset + step as f32 / 100.0) * Vec2::from_angle(TAU * step as f32 / 100.0);
    let spiral = (0..2000).map(|step| along(step, 1.5)).chain((0..2000).rev().map(|step| along(step, 1.0)));
    assert_covered(&spiral.map(|point| point.extend(0.0)).collect::<Vec<_>>());
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_star_in_any_plane_is_covered(radii in prop::collection::vec(0.1_f32..1.0, 4..60), tilt in 0.0..TAU) {
        let rotation = Quat::from_axis_angle(Vec3::new(0.6, 0.8, 0.0), tilt);
        assert_covered(&star(&radii).into_iter().map(|point| rotation * point).collect::<Vec<_>>());
    }

    #[test]
    fn any_skyline_with_straight_and_repeated_corners_is_covered(heights in prop::collection::vec(1_u8..4, 1..20)) {
        let roof = |(place, &height): (usize, &u8)| [0.0, 1.0].map(|side| [place as f32 + side, height.into()]);
        let mut skyline: Vec<[f32; 2]> = heights.iter().enumerate().flat_map(roof).collect();
        skyline.extend([[heights.len() as f32, 0.0], [0.0, 0.0]]);
        assert_covered(&flat(&skyline));
    }
}
