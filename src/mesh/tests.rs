use super::*;
use crate::testing::seeded;
use proptest::prelude::*;

fn triangles(mesh: &Mesh) -> impl Iterator<Item = [Vertex; 3]> {
    mesh.indices.as_chunks().0.iter().map(|corners| corners.map(|index| mesh.vertices[index as usize]))
}

#[test]
fn every_solid_winds_anticlockwise_about_its_normals() {
    let quad = |facing| Shape::Quad { facing, offset: 1.0, size: 2.0, cells: [2, 3], is_far_wall: false };
    let shapes = [
        quad(Axis::X),
        quad(Axis::Y),
        quad(Axis::Z),
        Shape::Disk { z: 0.0, radius: 1.0, slices: 9, rings: 2 },
        Shape::Sphere { radius: 2.0, slices: 12, stacks: 8 },
        Shape::Box([1.0, 2.0, 3.0]),
        Shape::Cylinder { radius: 1.0, height: 2.0 },
        Shape::Cone { radius: 1.0, height: 2.0 },
        Shape::Torus { radii: [0.3, 1.0], sides: 12, rings: 12 },
        Shape::Soccerball(1.0),
        Shape::Arrow(50),
        Shape::Teapot,
    ];
    for shape in shapes {
        for [a, b, c] in triangles(&shape.build(false)) {
            let face = (b.point() - a.point()).cross(c.point() - a.point());
            assert!(
                face.dot(Vec3::from(a.normal) + Vec3::from(b.normal) + Vec3::from(c.normal)) > -1e-4,
                "{shape:?} at {}",
                a.point()
            );
        }
    }
}

#[test]
fn the_teapot_has_gluts_size_and_faces_outwards() {
    let mesh = Shape::Teapot.build(false);
    assert!(
        mesh.bounds[0].abs_diff_eq(Vec3::new(-1.5, -0.75, -1.0), 0.01)
            && mesh.bounds[1].abs_diff_eq(Vec3::new(1.717, 0.825, 1.0), 0.01),
        "{:?}",
        mesh.bounds
    );
    let furthest = |direction: Vec3| {
        mesh.vertices.iter().max_by(|a, b| a.point().dot(direction).total_cmp(&b.point().dot(direction))).unwrap()
    };
    for direction in [Vec3::Z, Vec3::Y, Vec3::NEG_Y, Vec3::NEG_X, Vec3::new(1.0, 0.0, 0.1)] {
        assert!(Vec3::from(furthest(direction).normal).dot(direction) > 0.3, "{direction}");
    }
}

#[test]
fn a_spheres_front_is_a_quarter_of_the_way_round_as_in_glman() {
    let mesh = Shape::Sphere { radius: 1.0, slices: 8, stacks: 4 }.build(false);
    let at = |point: Vec3| mesh.vertices.iter().find(|vertex| vertex.point().abs_diff_eq(point, 1e-5)).unwrap();
    assert_eq!(
        (at(Vec3::Z).texcoord, at(Vec3::X).texcoord, at(Vec3::Y).texcoord[1]),
        ([0.25, 0.5, 0.0], [0.5, 0.5, 0.0], 1.0)
    );
    assert!(Vec3::from(at(Vec3::Z).tangent).abs_diff_eq(Vec3::Y, 1e-6));
}

#[test]
fn a_soccerball_has_12_pentagons_then_20_hexagons() {
    let sides: Vec<usize> = soccerball_faces().map(|indices| indices.len() / 3).collect();
    assert_eq!(sides, [[5; 12].as_slice(), &[6; 20]].concat());
    assert_eq!(Shape::Soccerball(1.0).build(false).indices.len(), 3 * 180);
}

#[test]
fn models_as_people_save_them_give_the_same_triangles() {
    let corners = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n";
    let read = |text: String| triangles(&obj::parse(text.as_bytes()).unwrap()).collect::<Vec<_>>();
    let clean = read(format!("{corners}vn 0 0 1\nf 1//1 2//1 3//1\nf 1//1 3//1 4//1"));
    for faces in ["f 1 2 3 4", "f -4 -3 -2 -1 # quad", "g a\nusemtl b\nf 1/ 2/ \\\n 3/ 4/", "f 1/7/9 2/7/9 3/7/9 4/7/9"]
    {
        assert_eq!(read(format!("\u{feff}{corners}{faces}").replace('\n', "\r\n")), clean, "{faces}");
    }
}

#[test]
fn a_bad_model_gives_its_line() {
    let problem =
        |text: &str| obj::parse(text.as_bytes()).map(drop).map_err(|error| (error.line, error.cause)).unwrap_err();
    assert_eq!(
        problem("v 0 0 0\n\nf 1 2 9"),
        (Some(3), "this face names a vertex that is not among the file's 1".into())
    );
    assert_eq!(problem("v 0,5 0 0"), (Some(1), "`0,5` is not a number; a decimal comma is the likely cause".into()));
}

#[test]
fn adjacency_crosses_seams_and_folds_at_open_edges() {
    let mesh = obj::parse(b"v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3\nf 1 3 4").unwrap().into_adjacency();
    let corners: Vec<[f32; 2]> =
        mesh.indices[..6].iter().map(|&index| mesh.vertices[index as usize].point().truncate().into()).collect();
    assert_eq!(corners, [[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.0], [1.0, 1.0], [0.0, 1.0]]);
}

#[test]
fn a_shapefile_gives_each_part_as_lines() {
    let mut record = [3_u32.to_le_bytes().as_slice(), &[0; 32]].concat();
    record.extend([2_u32, 5, 0, 3].into_iter().flat_map(u32::to_le_bytes));
    record.extend((0..10).flat_map(|value| f64::from(value).to_le_bytes()));
    let file = [&9994_u32.to_be_bytes()[..], &[0; 100], &(record.len() as u32 / 2).to_be_bytes(), &record].concat();
    let mesh = shapefile::parse(&file).unwrap();
    assert_eq!((mesh.indices, mesh.vertices[4].position), (vec![0, 1, 1, 2, 3, 4], [8.0, 9.0, 0.0, 1.0]));
    assert_eq!(shapefile::parse(&file[..150]).unwrap_err().cause, "record 1 is damaged or cut short");
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn every_index_of_any_model_is_in_range(text in "((v|vt|vn|f)( -?[0-3](/-?[0-3]?){0,2}){0,5}\\\\?\n){0,12}") {
        crate::fuzz::model(text.as_bytes());
    }
}

#[test]
fn a_model_is_measured_against_the_limit_before_it_is_parsed() {
    let faces = "v 0 0 0\nf 1 1 1 # 1 1\n  f 1/1 \\\n 1/1 1/1 1/1\ng a b c\n";
    assert_eq!([6, 7].map(|most| obj::is_past(faces, most)), [true, false]);
    for point in ["v 0 0 0\n", "vt 0\n", "vn\t0 0 1\n", "\\\nv 0 0 0\n"] {
        assert_eq!([4, 5].map(|most| obj::is_past(&point.repeat(5), most)), [true, false]);
    }
}

#[test]
fn a_models_lines_may_end_in_any_kind_of_space() {
    assert!(obj::parse("v 0 0 0\u{a0}\nv 1 0 0\nv 0 1 0\nf 1 2 3\u{a0}\n".as_bytes()).is_ok());
}
