//! GLSL Sandbox.

use crate::{Project, center, rgb};

const PLAIN: &str = "#extension GL_OES_standard_derivatives : enable\nprecision highp float;\n\
    uniform float time; uniform vec2 mouse, resolution;\nvoid main() { gl_FragColor = vec4(time, mouse.x * .8, resolution.y / 10., 0); }";

#[test]
fn its_names_are_set_unless_the_scene_gives_them_values() {
    let project =
        Project::script("Fragment a.frag; Program P time 1 mouse [0 0]; FullscreenQuad", &[("a.frag", PLAIN)]);
    assert_eq!(center(&project.render("a.frag --size 4x6 --frame 12")), [51, 102, 153]);
    assert_eq!(center(&project.render("s.glib --size 4x6 --frame 12")), [255, 0, 153]);
    project.write("b.frag", "uniform float time = .4;\nuniform vec2 mouse; // <0 0 1 0 1 1>\nvoid main() { gl_FragColor = vec4(time, mouse, 1); }");
    assert_eq!(center(&project.render("b.frag --size 4x4 --frame 12")), [102, 255, 0]);
}

#[test]
fn the_surface_starts_centred_and_one_high() {
    let shader = "varying vec2 surfacePosition; uniform vec2 surfaceSize;\nvoid main() { gl_FragColor = vec4(surfacePosition * vec2(4. / 7., -1), surfaceSize.x / 5., 1); }";
    let project = Project::new(&[("a.frag", shader)]);
    assert_eq!(rgb(&project.render("a.frag --size 10x5"), 8, 4), [102; 3]);
    project.assert_converts("a.frag", "--size 10x5");
}

#[test]
fn any_sampler_reads_the_last_frame_until_it_is_given_a_picture() {
    let shader = "uniform vec2 resolution; uniform sampler2D bb;\nvoid main() { gl_FragColor = texture2D(bb, gl_FragCoord.xy / resolution) + .2; }";
    let project = Project::new(&[("a.frag", shader)]);
    project.write_image("p.png", 1, &[[10, 20, 30]]);
    assert_eq!(center(&project.render("a.frag --size 4x4 --frame 2")), [153; 3]);
    assert!(project.says("check a.frag").contains("`bb` reads the last frame"));
    assert_eq!(center(&project.render("a.frag p.png --frame 2")), [61, 71, 81]);
}
