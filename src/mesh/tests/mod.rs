mod gltf;
mod obj;
mod ply;
mod polygon;
mod stl;

use super::*;
use crate::testing::seeded;
use proptest::prelude::*;
use proptest::sample::Index;

fn triangles(mesh: &Mesh) -> impl Iterator<Item = [Vertex; 3]> {
    mesh.indices.as_chunks().0.iter().map(|corners| corners.map(|index| mesh.vertices[index as usize]))
}

/// Reads a model with these files beside it.
fn read_beside(bytes: impl AsRef<[u8]>, files: &[(&str, &[u8])]) -> Result<Model, ModelError> {
    let mut side_file =
        |name: &str| Ok(files.iter().find(|(known, _)| *known == name).map(|(_, bytes)| bytes.to_vec()));
    Model::read(bytes.as_ref(), ObjMaterials::Use, &mut side_file)
}

#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> Model {
    read_beside(bytes, &[]).unwrap()
}

/// The mesh of a model that has one part, and nothing to warn of.
#[track_caller]
fn mesh(bytes: impl AsRef<[u8]>) -> Mesh {
    let model = read(bytes);
    assert_eq!((model.parts.len(), model.omissions), (1, Vec::new()));
    Mesh::clone(&model.parts[0].mesh)
}

#[track_caller]
fn problem(bytes: impl AsRef<[u8]>) -> (Option<usize>, String) {
    let error = read_beside(bytes, &[]).unwrap_err();
    (error.line, error.cause)
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, words: &str) {
    let (_, cause) = problem(bytes);
    assert!(cause.contains(words), "{cause}");
}

/// The position at each index.
fn points(mesh: &Mesh) -> Vec<[f32; 3]> {
    mesh.indices.iter().map(|&index| mesh.vertices[index as usize].point().into()).collect()
}

/// Changes to a few bytes of a file, and a place to cut it.
fn damage() -> impl Strategy<Value = (Vec<(Index, u8)>, Option<Index>)> {
    let byte = prop_oneof![any::<u8>(), b'0'..=b'9'];
    (prop::collection::vec((any::<Index>(), byte), 0..4), prop::option::weighted(0.2, any::<Index>()))
}

fn fuzz_damaged(mut file: Vec<u8>, (changes, cut): (Vec<(Index, u8)>, Option<Index>)) {
    for (place, byte) in changes {
        *place.get_mut(&mut file) = byte;
    }
    file.truncate(cut.map_or(file.len(), |cut| cut.index(file.len())));
    crate::testing::fuzz::model(&file);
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
fn a_shapefile_gives_each_part_as_lines() {
    let mut record = [3_u32.to_le_bytes().as_slice(), &[0; 32]].concat();
    record.extend([2_u32, 5, 0, 3].into_iter().flat_map(u32::to_le_bytes));
    record.extend((0..10).flat_map(|value| f64::from(value).to_le_bytes()));
    let file = [&9994_u32.to_be_bytes()[..], &[0; 100], &(record.len() as u32 / 2).to_be_bytes(), &record].concat();
    let mesh = shapefile::parse(&file).unwrap();
    assert_eq!((mesh.indices, mesh.vertices[4].position), (vec![0, 1, 1, 2, 3, 4], [8.0, 9.0, 0.0, 1.0]));
    assert_eq!(shapefile::parse(&file[..150]).unwrap_err().cause, "record 1 is damaged or cut short");
}
