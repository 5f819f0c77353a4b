use super::*;

const XYZ: &str = "property float x\nproperty float y\nproperty float z\n";
const INDICES: &str = "property list uchar int vertex_indices\n";

/// A square whose vertices have a property of every size.
fn square(format: &str) -> Vec<u8> {
    let properties =
        ["double x", "short y", "float z", "uint extra", "char nx", "char ny", "char nz", "float s", "float t"];
    let properties = properties.into_iter().chain(["uchar red", "ushort green", "float blue"]);
    let properties: String = properties.map(|property| format!("property {property}\n")).collect();
    let header =
        format!("ply\nformat {format} 1.0\nelement vertex 4\n{properties}element face 1\n{INDICES}end_header\n");
    let mut file = header.into_bytes();
    let mut put = |text: String, little: &[u8]| match format {
        "ascii" => file.extend(format!("{text} ").bytes()),
        "binary_little_endian" => file.extend(little),
        _ => file.extend(little.iter().rev()),
    };
    macro_rules! put {
        ($($value:expr),*) => { $(put($value.to_string(), &$value.to_le_bytes());)* };
    }
    for (x, y) in [(-1.0_f64, -1_i16), (1.0, -1), (1.0, 1), (-1.0, 1)] {
        put!(x, y, 0.5_f32, 7_u32, 0_i8, -3_i8, 0_i8, 0.25_f32, 0.75_f32, 255_u8, 13107_u16, 0.5_f32);
    }
    put!(4_u8, 0_i32, 1_i32, 2_i32, 3_i32);
    file
}

fn with_four_vertices(elements: &str, records: &str) -> String {
    format!("ply\nformat ascii 1.0\nelement vertex 4\n{XYZ}{elements}end_header\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n{records}")
}

const FORMATS: [&str; 3] = ["ascii", "binary_little_endian", "binary_big_endian"];

#[test]
fn all_three_encodings_give_the_same_square() {
    for format in FORMATS {
        let mesh = mesh(square(format));
        assert_eq!(mesh.indices, [0, 1, 2, 0, 2, 3], "{format}");
        assert_eq!(mesh.vertices[1], Vertex::new(Vec3::new(1.0, -1.0, 0.5), Vec3::NEG_Y, [0.25, 0.75]));
        assert_eq!(mesh.colors, [[1.0, 0.2, 0.5, 1.0]; 4]);
    }
}

#[test]
fn binary_data_may_start_with_a_line_feed_whatever_ends_the_header() {
    let x = f32::from_le_bytes(*b"\n\0\x80?");
    for end in ["\n", "\r\n", "\r"] {
        let header =
            format!("ply\nformat binary_little_endian 1.0\nelement vertex 1\n{XYZ}end_header\n").replace('\n', end);
        assert_eq!(points(&mesh([header.as_bytes(), &x.to_le_bytes(), &[0; 8]].concat())), [[x, 0.0, 0.0]]);
    }
}

#[test]
fn clouds_edges_and_strips() {
    let cloud = mesh(with_four_vertices(&format!("element face 0\n{INDICES}"), ""));
    assert_eq!((cloud.primitive, cloud.indices.len()), (Primitive::Points, 4));
    let edge = mesh(with_four_vertices("element edge 1\nproperty int vertex1\nproperty int vertex2\n", "3 0"));
    assert_eq!((edge.primitive, points(&edge)), (Primitive::Lines, vec![[1.0, 1.0, 0.0], [0.0; 3]]));
    let strips = mesh(with_four_vertices(&format!("element tristrips 1\n{INDICES}"), "8 0 1 2 3 -1 0 1 2"));
    assert_eq!(triangles(&strips).map(|[corner, ..]| corner.normal[2]).collect::<Vec<_>>(), [1.0; 3]);
}

#[test]
fn a_face_may_have_its_own_colour_and_texture_coordinates() {
    let color = "property uchar red\nproperty uchar green\nproperty uchar blue\nproperty uchar alpha\n";
    let elements = format!("element face 1\n{INDICES}property list uchar float texcoord\n{color}");
    let mesh = mesh(with_four_vertices(&elements, "3 0 1 2 6 0 0 1 0 0.5 1 0 255 0 0"));
    assert_eq!((mesh.vertices[2].texcoord, mesh.colors[2]), ([0.5, 1.0, 0.0], [0.0, 1.0, 0.0, 1.0]));
}

#[test]
fn unknown_elements_and_textures_are_told() {
    let model =
        read(with_four_vertices("comment TextureFile a b.png\nelement material 1\nproperty float shine\n", "1"));
    assert_eq!(model.omissions, [Omission::Element("`material`".into()), Omission::Textures(Some("`a b.png`".into()))]);
}

#[test]
fn mistakes_are_named() {
    let face = |record: &str| with_four_vertices(&format!("element face 1\n{INDICES}"), record);
    let cause = "vertex 4 is not among the file's 4, which count from 0 (face 1 of 1)";
    assert_eq!(problem(face("3 0 1 4")), (Some(14), cause.into()));
    assert_eq!(problem(face("3 0 1")), (Some(14), "it is cut short (face 1 of 1)".into()));
    assert_eq!(problem(face("").replace("float z", "real z")).0, Some(6));
    assert_refused(face("4000000000 0 1 2"), "a list claims 4000000000 numbers");
    assert_refused(face("").replace("vertex 4", "vertex 4000"), "claims 4000 `vertex` records");
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn damage_never_panics(damage in damage()) {
        for format in FORMATS {
            fuzz_damaged(square(format), damage.clone());
        }
    }
}
