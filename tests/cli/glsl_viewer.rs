//! glslViewer's passes, pictures and models.

use crate::{Project, assert_near, center, rgb};

/// Each branch is a macro and its colour. The last has no macro.
fn shader(declarations: &str, branches: &[(&str, &str)]) -> Project {
    let branch = |(name, color): &(&str, &str)| match *name {
        "" => format!("#else\ngl_FragColor = {color};\n"),
        _ => format!("#elif defined( {name} )\ngl_FragColor = {color};\n"),
    };
    let body: String = branches.iter().map(branch).collect();
    let main = format!("void main() {{\nvec2 st = gl_FragCoord.xy / u_resolution;\n#if 0\n{body}#endif\n}}");
    Project::new(&[("a.frag", &format!("uniform vec2 u_resolution;\n{declarations}\n{main}"))])
}

#[test]
fn buffers_run_in_order_at_their_own_sizes_and_see_later_ones_a_frame_late() {
    let project = shader(
        "uniform sampler2D u_buffer0; // 0.3\nuniform sampler2D u_buffer1; // 7x5\nuniform sampler2D u_scene;",
        &[
            ("BUFFER_1", "vec4(texture2D(u_buffer0, st).xy + vec2(0, u_resolution.x), 0, 0)"),
            ("BUFFER_0", "vec4(u_resolution.x, texture2D(u_buffer1, st).y, 0, 0)"),
            ("POSTPROCESSING", "vec4(texture2D(u_scene, st).gbr, 0)"),
            ("", "vec4(texture2D(u_buffer1, st).xy * 2. / 255., 1, .5)"),
        ],
    );
    assert_near(center(&project.render("a.frag --size 19x4 --frame 2")), [21, 128, 5], 1);
    assert_eq!(project.says("check a.frag"), "");
    project.assert_converts("a.frag", "--size 19x4 --frame 2");
}

#[test]
fn a_pyramid_fills_the_gap_between_two_colours() {
    let seeds = ("PYRAMID_0", "st.x < .1 ? vec4(1, 0, 0, 1) : st.x > .9 ? vec4(0, 0, 1, 1) : vec4(0)");
    let project = shader("uniform sampler2D u_pyramid0;", &[seeds, ("", "texture2D(u_pyramid0, st)")]);
    let image = project.render("a.frag --size 64x64");
    let row: Vec<[u8; 3]> = (0..64).map(|x| rgb(&image, x, 32)).collect();
    assert!(row.iter().all(|[red, _, blue]| (u32::from(*red) + u32::from(*blue)).abs_diff(255) <= 1), "{row:?}");
    assert!(row[0][0] > 250 && row[63][2] > 250 && (40..215).contains(&row[32][0]), "{row:?}");
    project.assert_converts("a.frag", "--size 64x64");
}

#[test]
fn a_pyramids_own_algorithm_runs_once_for_each_level_each_way() {
    let declarations = "uniform sampler2D u_pyramid0, u_pyramidTex0, u_pyramidTex1; uniform bool u_pyramidUpscaling; uniform int u_pyramidTotalDepth;";
    let step = "u_pyramidUpscaling ? vec4(texture2D(u_pyramidTex1, st).xy + vec2(0, texture2D(u_pyramidTex0, st).x), u_pyramidTotalDepth, 1) \
        : vec4(texture2D(u_pyramidTex0, st).x + 1., 0, 0, 1)";
    let project = shader(
        declarations,
        &[
            ("PYRAMID_0", "vec4(10, 0, 0, 1)"),
            ("PYRAMID_ALGORITHM", step),
            ("", "texture2D(u_pyramid0, st) / vec4(255, 255, 255, 1)"),
        ],
    );
    assert_eq!(center(&project.render("a.frag --size 100x40")), [14, 10 + 11 + 12 + 13, 4]);
}

#[test]
fn a_flood_finds_the_nearest_seed() {
    let seeds = "gl_FragCoord.xy == vec2(2.5) || gl_FragCoord.xy == vec2(25.5, 12.5) ? vec4(st, 0, 1) : vec4(0)";
    let project = shader(
        "uniform sampler2D u_flood0;",
        &[("FLOOD_0", seeds), ("", "vec4(floor(texture2D(u_flood0, st).xy * u_resolution) / 255., 0, 1)")],
    );
    let image = project.render("a.frag --size 32x32");
    for (x, y) in (0..32).flat_map(|x| (0..32).map(move |y| (x, y))) {
        let nearest = [[2, 2], [25, 12]]
            .into_iter()
            .min_by_key(|[a, b]: &[u32; 2]| a.abs_diff(x).pow(2) + b.abs_diff(y).pow(2))
            .unwrap();
        assert_eq!(rgb(&image, x, 31 - y), [nearest[0] as u8, nearest[1] as u8, 0], "at {x}, {y}");
    }
}

#[test]
fn pictures_go_by_number_and_includes_are_pasted_once() {
    let declarations = "uniform sampler2D u_tex1, u_tex0; uniform vec2 u_tex1Resolution;\n#include \"k.glsl\";\n#pragma include \"k.glsl\"";
    let project =
        shader(declarations, &[("GLSLVIEWER", "vec4(texture2D(u_tex0, st).r, u_tex1Resolution.y / 255., k(), 1)")]);
    project.write("lib/k.glsl", "float k() { return K; }");
    project.write_image("a.png", 1, &[[9; 3]]);
    project.write_image("b.png", 1, &[[1; 3]; 3]);
    assert_eq!(center(&project.render("a.frag a.png b.png -I lib -DK,.2 --size 4x4")), [9, 3, 51]);
    assert_eq!(project.render("a.frag a.png b.png -I lib -DK=.2").dimensions(), (1, 1));
    project.succeeds("new alone --from a.frag a.png b.png -I lib -DK=.2");
    std::fs::remove_dir_all(project.path("lib")).unwrap();
    assert_eq!(center(&project.render("alone --size 4x4")), [9, 3, 51]);
}

#[test]
fn a_model_takes_the_quads_place_in_front_of_its_background() {
    let declarations = "uniform vec3 u_camera, u_light; varying vec3 v_normal;\n#ifdef LIGHT_SHADOWMAP\n#endif";
    let project = shader(
        declarations,
        &[
            ("BACKGROUND", "vec4(0, 0, 1, 1)"),
            ("MODEL_VERTEX_NORMAL", "vec4(u_camera.z / 25., u_light.y / 250., v_normal.z - .8, 1)"),
        ],
    );
    project.write("m.obj", "v -3 -4 0\nv 3 -4 0\nv 3 4 0\nv -3 4 0\nf 1 2 3 4\n");
    let image = project.render("a.frag m.obj --size 32x32");
    assert_eq!([center(&image), rgb(&image, 0, 0)], [[102, 51, 51], [0, 0, 255]]);
    assert!(project.says("render a.frag m.obj -o a.png").contains("lighting of 3D scenes is left out: shadow maps"));
    project.write("v.vert", "attribute vec4 a_position; varying vec3 v_normal; void main() { v_normal = vec3(1.8); gl_Position = a_position; }");
    assert_eq!(rgb(&project.render("a.frag v.vert m.obj --size 32x32"), 0, 0), [102, 51, 255]);
    project.assert_converts("a.frag v.vert m.obj", "--size 32x32");
    project.fails("render hello m.obj -o a.png", 2, "has no use for `m.obj`");
}

#[test]
fn a_wrong_number_or_size_is_an_error_on_its_own_line() {
    let gap = shader("uniform sampler2D u_buffer0;", &[("BUFFER_0", "vec4(0)"), ("BUFFER_2", "vec4(0)")]);
    assert!(
        gap.fails("check a.frag --format short", 1, "there is a `BUFFER_2` but no `BUFFER_1`").contains("a.frag:8:")
    );
    shader("uniform sampler2D u_buffer0; // 99999x4", &[("BUFFER_0", "vec4(0)")]).fails(
        "check a.frag --format short",
        1,
        "a.frag:2:",
    );
}

#[test]
fn a_switch_of_the_shaders_own_is_no_pass() {
    let project = shader(
        "//#define POSTPROCESSING\n#define BUFFER_1",
        &[("POSTPROCESSING", "vec4(1)"), ("BUFFER_1", "vec4(.2, .2, .2, 0)")],
    );
    assert_eq!(center(&project.render("a.frag --size 4x4")), [51; 3]);
}
