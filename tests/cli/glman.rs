//! glman's ways: its camera, its state machine, and files as they come from Windows.

use crate::{BACKGROUND, Project, center, rgb};
use image::{ImageFormat, RgbImage, RgbaImage};

const WHITE: [u8; 3] = [255; 3];
const SHOW: [(&str, &str); 2] = [
    (
        "show.vert",
        "varying vec2 vST; void main() { vST = gl_MultiTexCoord0.st; gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex; }",
    ),
    (
        "show.frag",
        "uniform sampler2D uTexUnit; varying vec2 vST; void main() { gl_FragColor = texture2D(uTexUnit, vST); }",
    ),
];

/// The left, top, right and bottom of what is not background.
fn extent(image: &RgbaImage) -> [u32; 4] {
    let drawn = image.enumerate_pixels().filter(|(_, _, pixel)| pixel.0[..3] != BACKGROUND);
    drawn.fold([u32::MAX, u32::MAX, 0, 0], |[left, top, right, bottom], (x, y, _)| {
        [left.min(x), top.min(y), right.max(x + 1), bottom.max(y + 1)]
    })
}

#[test]
fn the_camera_and_transforms_put_things_where_glman_does() {
    let cases = [
        ("Ortho -2 2 -2 2; QuadXY", "80x40", [30, 10, 50, 30]),
        ("Ortho -2 2 -2 2; QuadXY", "40x80", [10, 30, 30, 50]),
        ("Ortho 0 0 0 0; Translate .5 .5 0; Scale .5; QuadXY 50", "40x40", [20, 0, 40, 20]),
        (
            "Ortho -2 2 -2 2; PushMatrix; Scale 9; PopMatrix; Rotate 90 0 0 1; Translate 1 0 0; Scale 1 .5 1; QuadXY",
            "40x40",
            [15, 0, 25, 20],
        ),
        ("QuadXY; Perspective 90; LookAt 0 0 2 0 0 0 0 1 0", "40x40", [10, 10, 30, 30]),
        (
            "Perspective 90; LookAt 9 9 9 0 0 0 0 1 0; Translate 1 0 0; LookAt 0 0 4 0 0 0 0 1 0; QuadXY",
            "40x40",
            [20, 15, 30, 25],
        ),
        ("Perspective 90; QuadXY -2", "40x40", [10, 10, 30, 30]),
        ("Perspective 70; Scale 1 .5 1; QuadXY .2 2", "40x40", [0, 10, 40, 30]),
    ];
    for (script, size, expected) in cases {
        assert_eq!(
            extent(&Project::script(script, &[]).render(&format!("s.glib --size {size}"))),
            expected,
            "{script}"
        );
    }
}

#[test]
fn every_shape_is_framed_when_there_is_no_look_at() {
    let shapes = "Sphere Box Cylinder Cone Torus Teapot Soccerball Xarrow QuadBox PointCloud JitterCloud WireSphere WireBox WireCylinder WireCone WireTorus WireTeapot";
    for shape in shapes.split(' ') {
        let [left, top, right, bottom] = extent(&Project::script(shape, &[]).render("s.glib --size 64x64"));
        assert!(
            left > 0 && top > 0 && right < 64 && bottom < 64 && right - left > 15,
            "{shape}: {left} {top} {right} {bottom}"
        );
    }
}

#[test]
fn a_volume_probe_keeps_its_eye_space_when_the_camera_steps_back() {
    let files = [
        (
            "a.vert",
            "varying float z; void main() { z = (gl_ModelViewMatrix * gl_Vertex).z; gl_Position = ftransform(); }",
        ),
        ("a.frag", "varying float z; void main() { gl_FragColor = vec4(vec3(z), 1); }"),
    ];
    assert_eq!(
        center(
            &Project::script("Vertex a.vert; Fragment a.frag; Program P; QuadBox 3", &files)
                .render("s.glib --size 9x9")
        ),
        WHITE
    );
}

#[test]
fn lines_are_wide_with_or_without_the_drivers_help() {
    for disabled in ["", "wide-lines"] {
        let mut project =
            Project::script("Ortho -1 1 -1 1; LineWidth 5; glBegin gl_lines; glVertex -2 0; glVertex 2 0; glEnd", &[]);
        project.environment.push(("GLIBPAD_DISABLE", disabled.into()));
        assert_eq!(extent(&project.render("s.glib --size 21x21")), [0, 8, 21, 13], "{disabled}");
    }
}

#[test]
fn points_flat_shading_and_face_numbers() {
    let point = Project::script("Ortho -1 1 -1 1; PointSize 6; glBegin gl_points; glVertex 0 0; glEnd", &[]);
    assert_eq!(extent(&point.render("s.glib --size 20x20")), [7, 7, 13, 13]);
    let flat = Project::script(
        "Ortho -1 1 -1 1; Flat; glBegin GL_TRIANGLES; glVertex -1 -1; glVertex 1 -1; Color 0 1 0; glVertex 0 1; glEnd",
        &[],
    );
    assert_eq!(center(&flat.render("s.glib --size 9x9")), [0, 255, 0]);
    let ball = Project::script(
        "Fragment a.frag; Program P; Soccerball",
        &[(
            "a.frag",
            "uniform int FaceIndex; void main() { gl_FragColor = vec4(FaceIndex < 12); gl_FragColor.a = 1.; }",
        )],
    );
    let image = ball.render("s.glib --size 64x64");
    assert!([WHITE, [0; 3]].iter().all(|color| image.pixels().any(|pixel| pixel.0[..3] == *color)));
}

/// Red at the top left, green at the top right, `blue` along the bottom.
fn save_corners(project: &Project, name: &str, blue: u8, format: ImageFormat) {
    let image = RgbImage::from_fn(2, 2, |x, y| {
        if y == 1 {
            [0, 0, blue]
        } else if x == 0 {
            [255, 0, 0]
        } else {
            [0, 255, 0]
        }
        .into()
    });
    image.save_with_format(project.path(name), format).unwrap();
}

#[test]
fn a_unit_is_bound_per_draw_and_pictures_stand_upright() {
    let script = "Ortho -2 2 -2 2; Vertex show.vert; Fragment show.frag; Program P uTexUnit 6; Texture2D 6 a.bmp; Nearest; Translate -1 0 0; QuadXY; \
        Texture2D 6 b.bmp; Nearest; Translate 2 0 0; QuadXY";
    let project = Project::script(script, &SHOW);
    save_corners(&project, "a.bmp", 100, ImageFormat::Bmp);
    save_corners(&project, "b.bmp", 200, ImageFormat::Png);
    let image = project.render("s.glib --size 4x4");
    assert_eq!(
        [(0, 1), (1, 1), (0, 2), (3, 2)].map(|(x, y)| rgb(&image, x, y)),
        [[255, 0, 0], [0, 255, 0], [0, 0, 100], [0, 0, 200]]
    );
}

#[test]
fn a_rooms_walls_match_its_cube_map() {
    let faces = ["px", "nx", "py", "ny", "pz", "nz"];
    let walls = ["YZ 5", "YZ -5", "XZ 5", "XZ -5", "XY 5", "XY -5"];
    let room: String =
        faces.iter().zip(walls).map(|(face, wall)| format!("; Texture2D 6 {face}; Nearest; Quad{wall} 5")).collect();
    let cube = [
        ("cube.vert", "varying vec3 d; void main() { d = gl_Vertex.xyz; gl_Position = ftransform(); }"),
        (
            "cube.frag",
            "uniform samplerCube uTexUnit; varying vec3 d; void main() { gl_FragColor = textureCube(uTexUnit, d); }",
        ),
    ];
    for toward in ["1 1 1", "-1 -1 -1"] {
        let [as_walls, as_cube] = ["show", "cube"].map(|shaders| {
            let start = format!("Perspective 130; LookAt 0 0 0 {toward} 0 1 0; CubeMap 6 {}; Nearest", faces.join(" "));
            let project = Project::script(
                &format!("{start}; Vertex {shaders}.vert; Fragment {shaders}.frag; Program P uTexUnit 6{room}"),
                &[SHOW, cube].concat(),
            );
            faces
                .iter()
                .zip(1..)
                .for_each(|(face, number)| save_corners(&project, face, number * 40, ImageFormat::Tga));
            project.render("s.glib --size 40x40")
        });
        assert!(as_walls.pixels().zip(as_cube.pixels()).filter(|(wall, cube)| wall != cube).count() < 30, "{toward}");
    }
}

#[test]
fn scripts_and_shaders_as_windows_saves_them_give_the_same_picture() {
    let script = "# caf\u{e9}\northo -1 1 -1 1\nFRAGMENT My Shaders\\A.frag\nProgram P \\\n uGain <0, .4, 1>\nquadxy\n";
    let shader = "// \u{a9}\nuniform float uGain;\nvoid main() {\u{a0}gl_FragColor = vec4(vec3(uGain), 1); }\n";
    let forms: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for form in forms {
        let project = Project::new(&[]);
        project.write("#1/s.glib", form(script));
        project.write("#1/my shaders/a.frag", form(shader));
        assert_eq!(center(&project.render("#1/s.glib --size 3x3")), [102; 3]);
    }
}

/// Two steps in one script, backslashes lost, drawn through the texture matrix into a texture that came from a file.
#[test]
fn a_two_step_ping_pong_shows_one_generation_a_frame() {
    let step = |from: u32, to: u32, setup: [&str; 2]| {
        format!(
            "RenderToTexture {to}; Clear; Vertex step.vert; Fragment step.frag; Program Step{to}; uTexUnit {from}; {}; QuadXY .2 2.; \
            RenderToTexture; Background 0 .2 0; Clear; Vertex show.vert; Fragment show.frag; Program Show{to}; uTexUnit {to}; {}; QuadXY .2 2.",
            setup[0], setup[1]
        )
    };
    let first = step(5, 6, ["TextureMatrix; Translate 0 0 -3", "ModelViewMatrix; Translate 0 0 -3"]);
    let project = Project::script(
        &format!(
            "Perspective 70; Texture2D 5 seed.bmp; Nearest; Texture2D 6 2 2; {first}; SwapBuffers; {}; animate",
            step(6, 5, ["", ""])
        ),
        &SHOW,
    );
    project.write("step.vert", "void main() { gl_Position = gl_ProjectionMatrix * gl_TextureMatrix[0] * gl_Vertex; }");
    project.write("step.frag", "uniform sampler2D uTexUnit; void main() { gl_FragColor = texelFetch(uTexUnit, ivec2(gl_FragCoord.xy), 0) + vec4(0, 0, 10. / 255., 0); }");
    save_corners(&project, "seed.bmp", 100, ImageFormat::Bmp);
    for (frame, generation) in [(0, 1), (1, 2), (4, 5)] {
        assert_eq!(
            rgb(&project.render(&format!("s.glib --size 8x8 --frame {frame}")), 7, 7),
            [0, 0, 100 + 10 * generation]
        );
    }
}

#[test]
fn the_timer_is_a_sawtooth() {
    let project = Project::script(
        "Timer 5; Fragment a.frag; Program P; FullscreenQuad",
        &[("a.frag", "uniform float Timer = 0.; void main() { gl_FragColor = vec4(Timer); }")],
    );
    assert_eq!(center(&project.render("s.glib --size 1x1 --frame 360")), [51; 3]);
}
