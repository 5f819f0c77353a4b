//! Past a limit, a scene is refused before it allocates.

use crate::Project;
use crate::support::PROGRAM;

/// Runs with 700 MiB for data, far less than any of these scenes asks for.
#[track_caller]
fn assert_refused(project: &Project, place: &str, words: &str) {
    let output = project
        .tool("sh")
        .args(["-c", &format!("ulimit -d 716800; exec {PROGRAM} render s.glib -o a.png")])
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(1) && said.contains(place) && said.contains(words),
        "{}: {said:.2000}",
        output.status
    );
}

#[test]
fn scripts_that_ask_too_much() {
    let cases = [
        ("Texture2D 5 20000 20000".to_owned(), 1, "past the limit"),
        (
            "Texture2D 5 16384 16384; Texture2D 6 16384 16384; Texture2D 7 16384 16384".into(),
            3,
            "the limit is 2048 MiB",
        ),
        ("Texture3D 5 2048 2048 2048".into(), 1, "the limit is 2048 MiB"),
        ("Teapot; Texture2D 5 window 27 format=rgba32f".into(), 2, "the limit is 2048 MiB"),
        ("Noise3D 4000".into(), 1, "past the limit"),
        ("Sphere 1 100000 100000".into(), 1, "the limit is 16000000"),
        ("PointCloud 4e9 4e9 4e9".into(), 1, "the limit is 16000000"),
        ("Repeat 1000; Repeat <1 1 1000>; Teapot; End; End".into(), 2, "the limit is 100000"),
        ("Repeat 1e9; Repeat 1e9; End; End".into(), 2, "the limit is 100000"),
        ("Repeat 1e12; Repeat 0; Teapot; End; End".into(), 2, "the limit is 100000"),
        (format!("{}Teapot", "Once; ".repeat(5000)), 17, "blocks nest past the limit of 16"),
        ("Fragment /dev/zero".into(), 1, "not a regular file"),
    ];
    for (script, line, words) in cases {
        assert_refused(&Project::script(&script, &[]), &format!("s.glib:{line}:"), words);
    }
}

#[test]
fn files_whose_headers_lie() {
    let sides = |sides: &[u32]| sides.iter().flat_map(|side| side.to_le_bytes()).chain([0; 64]).collect::<Vec<u8>>();
    let bmp = [b"BM".as_slice(), &sides(&[0, 0, 54, 40, 16000, 16000, 24 << 16 | 1])].concat();
    let mut png = Vec::new();
    png::Encoder::new(&mut png, 16000, 16000).write_header().unwrap().write_chunk(png::chunk::IDAT, &[0; 9]).unwrap();
    let cases = [
        ("Texture2D", sides(&[16000, 16000]), "cut short"),
        ("Texture3D", sides(&[u32::MAX; 3]), "limit"),
        ("Texture2D", bmp, "cut short"),
        ("Texture2D", png, "cut short"),
    ];
    for (command, bytes, words) in cases {
        let project = Project::script(&format!("Teapot; {command} 5 file"), &[]);
        project.write("file", bytes);
        assert_refused(&project, "s.glib:2:", words);
    }
}

#[test]
fn text_that_is_too_long_or_grows_without_end() {
    let project = Project::script("Fragment 0.glsl; Program P; Teapot", &[("25.glsl", "float x;")]);
    (0..25).for_each(|level| {
        project.write(&format!("{level}.glsl"), format!("#include \"{}.glsl\"\n", level + 1).repeat(2))
    });
    assert_refused(&project, "s.glib:", "past the limit");
    (0..40).for_each(|level| project.write(&format!("{level}.glsl"), format!("#include \"{}.glsl\"\n", level + 1)));
    assert_refused(&project, "s.glib:", "includes nest past the limit of 32");
    let doubling: String = (1..60).map(|level| format!("#define M{level} M{0} M{0}\n", level - 1)).collect();
    project.write("0.glsl", format!("#define M0 ;\n{doubling}void main() {{ M59 }}"));
    assert_refused(&project, "s.glib:", "past the limit");
    project.write(
        "0.glsl",
        format!("void main() {{ gl_FragColor = vec4({}1{}); }}", "-(".repeat(50_000), ")".repeat(50_000)),
    );
    assert_refused(&project, "s.glib:", "past the limit");
    std::fs::File::create(project.path("0.glsl")).unwrap().set_len(3 << 30).unwrap();
    assert_refused(&project, "s.glib:1:", "the limit is 4 MiB");
    std::fs::rename(project.path("0.glsl"), project.path("s.glib")).unwrap();
    assert_refused(&project, "s.glib:1:", "the limit is 4 MiB");
}

#[test]
fn a_model_with_too_many_face_corners() {
    let model = format!("v 0 0 0\n{}", format!("f{}\n", " 1".repeat(1000)).repeat(16_001));
    assert_refused(&Project::script("Teapot; Obj a.obj", &[("a.obj", &model)]), "s.glib:2:", "each corner of a face");
}

#[test]
fn an_allocation_that_fails_is_a_message() {
    assert_refused(&Project::script("Teapot; Texture2D 5 16000 16000", &[]), "s.glib:2:", "out of memory");
}

#[test]
fn models_whose_headers_lie() {
    let ply = |format: &str, vertices: u64| {
        let vertex = "property uchar x\nproperty uchar y\nproperty uchar z";
        let face = "element face 1\nproperty list uint int vertex_indices";
        format!("ply\nformat {format} 1.0\nelement vertex {vertices}\n{vertex}\n{face}\nend_header\n1 2 3 99999999")
            .into_bytes()
    };
    let gltf = |nodes: &str, accessor: &str| {
        let text = format!(
            r#"{{"asset": {{"version": "2.0"}}, "nodes": [{nodes}],
            "meshes": [{{"primitives": [{{"attributes": {{"POSITION": 0}}}}]}}],
            "accessors": [{{"componentType": 5126, "type": "VEC3", {accessor}}}],
            "bufferViews": [{{"buffer": 0, "byteLength": 120000}}], "buffers": [{{"uri": "data"}}]}}"#
        );
        text.into_bytes()
    };
    let (one_node, honest) = (r#"{"mesh": 0}"#, r#""bufferView": 0, "count": 9999"#);
    let doubling: String = (1..60).map(|next| format!(r#"{{"children": [{next}, {next}]}}, "#)).collect();
    let cases = [
        (ply("ascii", 15_000_000), "cut short"),
        (ply("binary_big_endian", u64::MAX), "cut short"),
        (ply("binary_little_endian", 1), "a list claims"),
        ([[0; 80].as_slice(), &5_000_000_u32.to_le_bytes(), &[0; 50]].concat(), "claims 5000000 triangles"),
        (b"glTF\x02\0\0\0\x14\0\0\0\xff\xff\xff\xffJSON".to_vec(), "cut short"),
        (gltf(one_node, r#""bufferView": 0, "count": 15000000"#), "more than its buffer view holds"),
        (gltf(one_node, r#""count": 15000000"#), "holds no data for them"),
        (gltf(&format!("{doubling}{one_node}"), honest), "must form a tree"),
        (gltf(&[one_node; 2000].join(","), honest), "the limit, 16000000"),
    ];
    for (bytes, words) in cases {
        let project = Project::script("Teapot; Model file", &[]);
        project.write("file", bytes);
        project.write("data", [0; 120_000]);
        assert_refused(&project, "s.glib:2:", words);
    }
}
