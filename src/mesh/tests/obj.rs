use super::*;
use crate::mesh::obj::is_past;

const CORNERS: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";
const RED: [f32; 4] = [1.0, 0.0, 0.0, 1.0];
const BLUE: [f32; 4] = [0.0, 0.0, 1.0, 1.0];

#[test]
fn models_as_people_save_them_give_the_same_triangles() {
    let corners = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n";
    let read = |text: String| triangles(&mesh(text)).collect::<Vec<_>>();
    let clean = read(format!("{corners}vn 0 0 1\nf 1//1 2//1 3//1\nf 1//1 3//1 4//1"));
    for faces in ["f 1 2 3 4", "f -4 -3 -2 -1 # quad", "g a\nusemtl b\nf 1/ 2/ \\\n 3/ 4/", "f 1/7/9 2/7/9 3/7/9 4/7/9"]
    {
        assert_eq!(read(format!("\u{feff}{corners}{faces}").replace('\n', "\r\n")), clean, "{faces}");
    }
}

#[test]
fn a_bad_model_gives_its_line() {
    assert_eq!(
        problem("v 0 0 0\n\nf 1 2 9"),
        (Some(3), "this face names a vertex that is not among the file's 1".into())
    );
    assert_eq!(problem("v 0,5 0 0"), (Some(1), "`0,5` is not a number; a decimal comma is the likely cause".into()));
}

#[test]
fn adjacency_crosses_seams_and_folds_at_open_edges() {
    let mesh = mesh("v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3\nf 1 3 4").into_adjacency();
    let corners: Vec<[f32; 2]> =
        mesh.indices[..6].iter().map(|&index| mesh.vertices[index as usize].point().truncate().into()).collect();
    assert_eq!(corners, [[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.0], [1.0, 1.0], [0.0, 1.0]]);
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn every_index_of_any_model_is_in_range(text in "((v|vt|vn|f|l|p)( -?[0-3](/-?[0-3]?){0,2}){0,7}\\\\?\n){0,12}") {
        crate::testing::fuzz::model(text.as_bytes());
    }
}

#[test]
fn a_model_is_measured_against_the_limit_before_it_is_parsed() {
    let faces = "v 0 0 0\nf 1 1 1 # 1 1\n  f 1/1 \\\n 1/1 1/1 1/1\ng a b c\n";
    assert_eq!([6, 7].map(|most| is_past(faces, most)), [true, false]);
    for point in ["v 0 0 0\n", "vt 0\n", "vn\t0 0 1\n", "\\\nv 0 0 0\n"] {
        assert_eq!([4, 5].map(|most| is_past(&point.repeat(5), most)), [true, false]);
    }
}

#[test]
fn a_models_lines_may_end_in_any_kind_of_space() {
    assert_eq!(mesh("v 0 0 0\u{a0}\nv 1 0 0\nv 0 1 0\nf 1 2 3\u{a0}\n").indices.len(), 3);
}

#[test]
fn vertex_colours_may_run_to_1_or_255_and_a_weight_is_not_one() {
    for bright in ["1", "255"] {
        let text = format!("v 0 0 0 {bright} 0 0\nv 1 0 0 0 0 {bright}\nv 0 1 0 0.5\nf 1 2 3");
        let part = &read(text).parts[0];
        assert_eq!(part.filled_with([0.5; 4]).colors, [RED, BLUE, [0.5; 4]]);
    }
    assert!(mesh(format!("{CORNERS}f 1 2 3")).colors.is_empty());
}

#[test]
fn materials_colour_faces_that_share_their_vertices() {
    let face = "f 1//1 2//1 3//1\n";
    let library = b"newmtl deep red\nKd 1 0 0\n newmtl b\nkd 0 0 1\nnewmtl unused\nmap_Kd a.png\nd 0.5";
    for names in ["my colours.mtl", r"absent.mtl my\ colours.mtl"] {
        let text = format!("{CORNERS}vn 0 0 1\n{face}usemtl deep red\n{face}{face}usemtl b\n{face}mtllib {names}");
        let model = read_beside(text, &[("my colours.mtl", library)]).unwrap();
        assert_eq!(model.parts[0].mesh.colors, [[[1.0; 4]; 3], [RED; 3], [BLUE; 3]].concat());
        assert_eq!((&model.parts[0].uncolored, &model.omissions), (&vec![0, 1, 2], &vec![]));
        assert_eq!(model.into_wire().parts[0].mesh.colors[8], BLUE);
    }
}

#[test]
fn a_library_that_is_named_twice_is_not_missing() {
    let model = read_beside(format!("mtllib m\nmtllib m\nusemtl a\n{CORNERS}f 1 2 3"), &[("m", b"newmtl b")]).unwrap();
    assert_eq!(model.omissions, [Omission::MissingMaterial("`a`".into())]);
}

#[test]
fn a_missing_library_is_named_and_gives_no_colours() {
    let model = read_beside(format!("mtllib gone.mtl\nusemtl a\n{CORNERS}f 1 2 3"), &[]).unwrap();
    assert!(model.parts[0].mesh.colors.is_empty());
    assert_eq!(model.omissions, [Omission::MissingLibrary("`gone.mtl`".into())]);
}

#[test]
fn each_kind_of_omission_is_told_once() {
    let text =
        format!("mtllib m\nusemtl a\n{CORNERS}v 1.5f 1.#INF 2e\ns 1\nf 1 2 3\nf 1 2 4\nf 4 2 3\nsurf 0 1 0 1 1 2 3");
    let model = read_beside(text, &[("m", b"newmtl a\nmap_Kd -s 2 2 1 a.png\nbump b.png\nd 0.5\nKe 1 0 0")]).unwrap();
    let expected = [
        Omission::FreeForm,
        Omission::MalformedNumber { line: 6, word: "`1.5f`".into(), value: 1.5 },
        Omission::Textures(Some("`a.png`".into())),
        Omission::Opacity,
        Omission::Emission,
        Omission::SmoothingGroups,
        Omission::NotFinite,
    ];
    assert_eq!((model.omissions, model.parts[0].mesh.indices.len()), (expected.to_vec(), 3));
    assert_refused(format!("{CORNERS}cstype bezier\ncurv 0 1 1 2 3"), "free-form");
}

#[test]
fn faces_lines_and_points_become_parts_with_the_same_bounds() {
    let model = read(format!("{CORNERS}v 5 5 5\np 4 1\nl 1/1 2/1 -2\nf 1 2 3"));
    let kinds: Vec<_> = model.parts.iter().map(|part| (part.mesh.primitive, part.mesh.indices.len())).collect();
    assert_eq!(kinds, [(Primitive::Triangles, 3), (Primitive::Lines, 4), (Primitive::Points, 2)]);
    assert!(model.parts.iter().all(|part| part.mesh.bounds == [Vec3::ZERO, Vec3::splat(5.0)]));
}

#[test]
fn vertices_alone_are_a_cloud() {
    let cloud = mesh("vn 1 0 0\nv 1 2 3\nvn 0 1 0\nv 4 5 6");
    assert_eq!((cloud.primitive, cloud.vertices[1].normal), (Primitive::Points, [0.0, 1.0, 0.0]));
    assert_refused("hello", "is not an OBJ, PLY, STL or glTF model");
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_damaged_model_or_library_never_panics(damage in damage()) {
        let text = format!("mtllib m\nusemtl a\n{CORNERS}f 1 2 3\n@@newmtl a\nKd 1 0 0\nmap_Kd -s 1 a.png\nd 0.5");
        fuzz_damaged(text.into_bytes(), damage);
    }
}
