//! Model files.

use crate::{Project, center, rgb};

const STAGE: &str = "Ortho -1 1 -1 1; LookAt 0 0 2 0 0 0 0 1 0; Background 0 0 0";
const COLOR_SHADER: &str = "in vec4 vColor;\nvoid main() { gl_FragColor = vColor; }";
const CORNERS: &str = "v -2 -2 0\nv 2 -2 0\nv 0 2 0\n";
const BLUE_LIBRARY: &str = "newmtl paint\nKd 0 0 1\n";

const BLACK: [u8; 3] = [0; 3];
const RED: [u8; 3] = [255, 0, 0];
const GREEN: [u8; 3] = [0, 255, 0];
const BLUE: [u8; 3] = [0, 0, 255];

/// A scene that shows vertex colours, with its model in a file whose name gives nothing away.
fn scene(commands: &str, model: &str) -> Project {
    let script = format!("{STAGE}; Fragment color.frag; Program P; {commands}");
    Project::script(&script, &[("color.frag", COLOR_SHADER), ("model", model), ("paint.mtl", BLUE_LIBRARY)])
}

fn picture(project: &Project) -> image::RgbaImage {
    project.render("s.glib --size 41x41")
}

fn warnings(project: &Project) -> String {
    String::from_utf8(project.succeeds("check s.glib --format short").stderr).unwrap()
}

fn painted_obj() -> String {
    format!("mtllib paint.mtl\nusemtl paint\n{CORNERS}f 1 2 3\n")
}

#[test]
fn every_format_is_drawn_in_its_colours_in_every_form() {
    let obj = "v -1 -1 0 1 0 0\nv 1 0 0 1 0 0\nv -1 1 0 1 0 0\nf 1 2 3";
    let ply = "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n\
        property uchar red\nproperty uchar green\nproperty uchar blue\nelement face 1\n\
        property list uchar int vertex_indices\nend_header\n-1 -1 0 255 0 0\n1 0 0 255 0 0\n-1 1 0 255 0 0\n3 0 1 2";
    let stl = "solid\nfacet normal 0 0 1\nouter loop\nvertex -1 -1 0\nvertex 1 0 0\nvertex -1 1 0\nendloop\nendfacet";
    let gltf = r#"{"asset": {"version": "2.0"},
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
        "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [1, 0, 0, 1]}}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}], "buffers": [{"uri": "the%20data.bin", "byteLength": 36}]}"#;
    let data = [-1.0_f32, -1.0, 0.0, 1.0, 0.0, 0.0, -1.0, 1.0, 0.0].map(f32::to_le_bytes).concat();
    for (model, color) in [(obj, RED), (ply, RED), (stl, GREEN), (gltf, RED)] {
        for (command, middle) in [("Model", color), ("Obj", color), ("ModelAdj", color), ("WireModel", BLACK)] {
            let project = scene(&format!("Color 0 1 0; {command} model"), model);
            project.write("the data.bin", &data);
            let picture = picture(&project);
            assert_eq!(center(&picture), middle, "{command} {model}");
            assert!((0..41).any(|y| rgb(&picture, 20, y) == color), "{command} {model}");
        }
    }
}

#[test]
fn the_notch_of_a_concave_face_stays_open() {
    let picture = picture(&scene("Model model", "v -1 -1 0\nv 0 .5 0\nv 1 -1 0\nv 0 1 0\nf 1 2 3 4"));
    assert_eq!((center(&picture), rgb(&picture, 20, 5)), (BLACK, [255; 3]));
}

#[test]
fn materials_give_way_to_color_only_under_glmans_names() {
    let cases = [("Obj model", BLUE), ("Color 0 1 0; Obj model", GREEN), ("Color 0 1 0; Model model", BLUE)];
    for (commands, expected) in cases {
        assert_eq!(center(&picture(&scene(commands, &painted_obj()))), expected, "{commands}");
    }
}

#[test]
fn faces_lines_and_points_are_drawn_together_and_plain_ones_take_color() {
    let model = "mtllib paint.mtl\nv -1 -1 0\nv 0 -1 0\nv -1 -.2 0\nv 1 -1 0\nv 1 -.2 0\nv -1 0 0\nv 1 0 0\nv 0 .5 0\n\
        f 1 2 3\nl 6 7\nusemtl paint\nf 2 4 5\np 8";
    let picture = picture(&scene("Color 0 1 0; PointSize 3; Model model", model));
    let seen = [(3, 37), (37, 37), (20, 20), (20, 10)].map(|(x, y)| rgb(&picture, x, y));
    assert_eq!(seen, [GREEN, BLUE, GREEN, BLUE]);
}

#[test]
fn a_geometry_shader_gets_the_part_that_it_takes() {
    let project = scene("Geometry pass.geom; Program Q; Model model", &format!("{CORNERS}f 1 2 3\nl 1 2"));
    let body = "for (int i = 0; i < 3; i++) { gl_Position = gl_in[i].gl_Position; EmitVertex(); }";
    let layouts = "layout(triangles) in;\nlayout(triangle_strip, max_vertices = 3) out;";
    project.write("pass.geom", format!("{layouts}\nvoid main() {{ {body} }}"));
    project.write("color.frag", "void main() { gl_FragColor = vec4(1, 0, 0, 1); }");
    assert_eq!(center(&picture(&project)), RED);
    assert!(warnings(&project).contains("`model` also has lines, which this program cannot draw"));
}

#[test]
fn a_texture_is_mentioned_until_the_program_samples_one() {
    let project = scene("Model model", &painted_obj());
    project.write("paint.mtl", "newmtl paint\nmap_Kd wood.png\nbump dents.png");
    assert_eq!(warnings(&project).matches("has textures, which are not applied").count(), 1);
    project.write("color.frag", "uniform sampler2D Noise2;\nvoid main() { gl_FragColor = texture(Noise2, vec2(0)); }");
    assert!(!warnings(&project).contains("has textures"));
}

#[test]
fn a_missing_library_leaves_color_and_is_not_held_against_a_glman_scene() {
    let model = painted_obj().replace("paint.mtl", "gone.mtl");
    assert!(!warnings(&scene("Obj model", &model)).contains("warning:"));
    assert_eq!(center(&picture(&scene("Color 0 1 0; Model model", &model))), GREEN);
}

#[test]
fn a_model_past_the_far_plane_is_told_how_to_come_into_view() {
    let model = [("model", "v 4000 0 0\nv 8000 0 0\nv 6000 4000 0\nf 1 2 3")];
    let said = warnings(&Project::script("Model model", &model));
    assert!(said.contains("put `Scale 5.00e-4` and then `Translate -6000 -2000 0`"), "{said}");
    let mended = Project::script("Scale 5.00e-4; Translate -6000 -2000 0; Model model", &model);
    assert!(!warnings(&mended).contains("warning:"));
    assert_eq!(center(&picture(&mended)), [255; 3]);
}

#[test]
fn what_would_leave_a_model_white_partial_or_unseen_is_named() {
    let ply = "ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nproperty float y\nproperty float z\n\
        end_header\n0 0 0\n1 1 1\n";
    for (model, words) in [
        (painted_obj().replace("usemtl paint", "usemtl pant"), "the material `pant`, which is not defined"),
        (painted_obj().replace("paint.mtl", "gone.mtl"), "`gone.mtl`, which cannot be found"),
        (ply.to_owned(), "more than its header declares"),
    ] {
        assert!(warnings(&scene("Model model", &model)).contains(words), "{words}");
    }
    let tiny = Project::script("Model model", &[("model", "v 0 0 0\nv .002 0 0\nv 0 .002 0\nf 1 2 3")]);
    assert!(warnings(&tiny).contains("more than a speck"));
    scene("Model model", "Kaydara FBX Binary  \0\x1a\0").fails("check s.glib", 1, "it is an FBX file");
}
