//! What GLIB has for naming, sampling and feeding textures, and for sharing code.

use crate::{Project, center};

const SHOW: (&str, &str) =
    ("show.frag", "uniform sampler2D uImage; void main() { gl_FragColor = texture(uImage, vec2(.5, 1.25)); }");

#[test]
fn names_stand_wherever_a_unit_does() {
    let script = "Texture2D first 1 1 format=rgba32f unit=7; Texture2D second 1 1 format=rgba32f; Texture2D far 1 1 format=depth; \
        RenderToTexture first depth=far; Background 1 2 3 4; Clear; CopyTexture 7 second; SummedAreaTable second sums; \
        RenderToTexture second; Fragment add.frag; Program first uPair [first sums]; FullscreenQuad; SwapTextures first second";
    let add = "uniform sampler2D uPair[2], second; void main() { vec2 p = vec2(.5); \
        gl_FragColor = texture(uPair[0], p) + 10. * texture(uPair[1], p) + 100. * texture(second, p); }";
    let project = Project::script(script, &[("add.frag", add)]);
    assert_eq!(project.texel("s.glib --unit 7"), [111.0, 222.0, 333.0, 444.0]);
    assert_eq!(project.texel("s.glib --unit second"), [1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn a_misspelt_name_is_an_error_with_a_hint() {
    for line in ["Program P uImage pictur", "RenderToTexture pictur", "Program P; uImage picture uOther pictur"] {
        let project =
            Project::script(&format!("Texture2D picture 4 4; Fragment show.frag; {line}; FullscreenQuad"), &[SHOW]);
        project.fails("check s.glib --format short", 1, "no texture is called `pictur` (did you mean `picture`?)");
    }
}

#[test]
fn a_use_chooses_its_own_sampling_and_a_file_can_take_its_place() {
    let project = Project::script(
        "Texture2D 5 a.png; Fragment show.frag; Program P uImage 5 wrap=clamp; FullscreenQuad",
        &[SHOW],
    );
    project.write_image("a.png", 1, &[[200; 3], [40; 3]]);
    project.write_image("b.png", 1, &[[90; 3], [10; 3]]);
    assert_eq!(center(&project.render("s.glib --size 4x4")), [200; 3]);
    assert_eq!(center(&project.render("s.glib --size 4x4 --texture uImage=b.png")), [90; 3]);
    project.fails("render s.glib -o b.png --texture uImage=b.png", 2, "one of the scene's own inputs");
    project.fails("render s.glib b.png -o c.png", 2, "no unfed input for `b.png`");
}

#[test]
fn defines_and_common_code_hold_until_they_are_taken_back() {
    let script = "Define RED .2; Define GREEN; Common common.glsl; Fragment a.frag; Program A; FullscreenQuad; SwapBuffers; \
        Undefine GREEN; Program B; FullscreenQuad";
    let common = "#include \"blue.glsl\"\n#ifndef GREEN\n#define GREEN 0\n#endif\nvec4 tint() { return vec4(RED, GREEN, BLUE, 1); }";
    let files = [
        ("common.glsl", common),
        ("lib/blue.glsl", "#define BLUE float(__VERSION__ == 330)"),
        ("a.frag", "#version 330\nout vec4 c; void main() { c = tint(); }"),
    ];
    let project = Project::script(script, &files);
    assert_eq!(center(&project.render("s.glib --size 4x4 -I lib")), [51, 255, 255]);
    assert_eq!(center(&project.render("s.glib --size 4x4 -I lib --frame 1 -D RED=.4")), [102, 0, 255]);
    assert_eq!(project.says("check s.glib --strict -I lib"), "");
    project.fails("check s.glib --format short -I lib -DRED=oops", 1, "`oops` is not declared");
    project.write("b.frag", "#include \"lib/blue.glsl\"\nvoid main() { gl_FragColor = vec4(1); }");
    std::fs::create_dir(project.path("apart")).unwrap();
    std::fs::rename(project.path("b.frag"), project.path("apart/b.frag")).unwrap();
    project.succeeds("check apart/b.frag -I lib");
    project.succeeds("check apart/b.frag -I .");
    project.fails("check apart/b.frag", 1, "`-I DIR` adds a folder");
    project.fails("check apart/b.frag -I nowhere", 2, "no such folder");
}

#[test]
fn shapes_are_drawn_into_all_six_faces_of_a_cube_map_from_the_eye() {
    let script = "CubeMap room 32; RenderToTexture room; LookAt 0 5 0  1 5 1  0 1 0; Clear; \
        Color 1 0 0; PushMatrix; Translate 3 5 0; Sphere; PopMatrix; Color 0 1 0; Sphere; Color 0 0 1; Translate 0 -9 0; Sphere 4; \
        RenderToTexture; Fragment look.frag; Program Look iChannel0 room; FullscreenQuad";
    let look = "uniform vec3 uWay; void mainImage(out vec4 c, vec2 p) { c = texture(iChannel0, uWay); }";
    let project = Project::script(script, &[("look.frag", look)]);
    let seen = |way: &str| center(&project.render(&format!("s.glib --size 4x4 --set uWay={way}")));
    assert_eq!(["1,0,0", "0,-1,0", ".26,-1,0", "-1,0,0"].map(seen), [[255, 0, 0], [0, 255, 0], [0, 0, 255], [0; 3]]);
}

#[test]
fn a_picture_too_many_is_only_a_warning() {
    let project = Project::new(&[(
        "a.frag",
        "uniform sampler2D u_tex0; void main() { gl_FragColor = texture2D(u_tex0, vec2(0)); }",
    )]);
    project.write_image("a.png", 1, &[[200; 3]]);
    project.write_image("b.png", 1, &[[90; 3]]);
    assert!(
        project
            .says("render a.frag a.png b.png -o c.png")
            .contains("warning: the scene has no unfed input for `b.png`")
    );
    assert_eq!(center(&project.image("c.png")), [200; 3]);
}

#[test]
fn a_copy_keeps_the_macros_that_it_was_given() {
    let red = ("a.frag", "void main() { gl_FragColor = vec4(RED, 0, 0, 1); }");
    let project = Project::script("Define RED .2; Fragment a.frag; Program P; FullscreenQuad", &[red]);
    project.succeeds("new copy --from s.glib -DRED=.4");
    assert_eq!(center(&project.render("copy --size 4x4")), [102, 0, 0]);
}

#[test]
fn a_copy_reads_the_file_that_a_sampler_was_fed() {
    let lines = [
        ("Texture2D 5 1 1; Fragment show.frag; Program P uImage 5 wrap=clamp", [90; 3]),
        ("Texture2D given1 1 1 wrap=clamp; Controls All uImage given1; Fragment show.frag; Program P", [90; 3]),
        ("Fragment show.frag; Program P # on no unit", [10; 3]),
    ];
    for (script, color) in lines {
        let project = Project::script(&format!("{script}; FullscreenQuad"), &[SHOW]);
        project.write_image("b.png", 1, &[[90; 3], [10; 3]]);
        assert_eq!(project.says("new copy --from s.glib --texture uImage=./b.png"), "");
        assert_eq!(project.says("check copy"), "");
        assert_eq!(center(&project.render("copy --size 4x4")), color, "{script}");
    }
}

#[test]
fn a_copy_says_which_feed_it_cannot_keep() {
    let project =
        Project::script("Texture2D sheet 1 1; Fragment show.frag; Program P uImage sheet; FullscreenQuad", &[SHOW]);
    project.write_image("b.png", 1, &[[90; 3]]);
    assert!(project.says("new copy --from s.glib --texture sheet=b.png").contains("the copy does not give `b.png`"));
}

#[test]
fn an_input_is_found_in_an_include_however_its_folder_is_named() {
    let shader = "#include \"lib/uniforms.glsl\"\nvoid main() { gl_FragColor = texture2D(photo, vec2(0)); }";
    let project = Project::new(&[("lib/uniforms.glsl", "uniform sampler2D photo;"), ("apart/a.frag", shader)]);
    for folder in ["lib", "."] {
        assert!(project.says(&format!("render apart/a.frag -I {folder} -o a.png")).contains("shows a test card"));
    }
}

#[test]
fn a_folder_opens_its_scene_among_many_pictures_and_beside_a_library() {
    let shader = "void main() { gl_FragColor = vec4(1); }";
    let project = Project::new(&[("work/waves.frag", shader), ("work/warp.glsl", "float domain() { return 1.; }")]);
    (0..600).for_each(|frame| project.write(&format!("work/f{frame}.png"), ""));
    assert_eq!(center(&project.render("work --size 4x4")), [255; 3]);
}
