//! Formats, tiles, sequences and video.

use crate::support::PROGRAM;
use crate::{Project, assert_near, center, rgb};

const GRADIENT: (&str, &str) = (
    "g.frag",
    "uniform vec2 uResolution; void main() { gl_FragColor = vec4(gl_FragCoord.xy / uResolution, .5, .25); }",
);
const COUNTER: (&str, &str) = (
    "n.frag",
    "uniform int uFrame; uniform float uK; void main() { gl_FragColor = vec4(uFrame * 20. / 255., uK, .1, 1); }",
);

#[test]
fn every_still_format_is_upright_opaque_and_not_gamma_converted() {
    let project = Project::new(&[GRADIENT]);
    let expected = project.render("g.frag --size 50x17");
    assert_eq!((expected.get_pixel(0, 0).0, expected.get_pixel(49, 16).0), ([3, 248, 128, 255], [252, 8, 128, 255]));
    assert_eq!(project.succeeds("render g.frag --size 50x17 -o -").stdout, *expected.as_raw());
    for name in ["a.bmp", "a.jpg", "a.tex", "a.exr"] {
        project.succeeds(&format!("render g.frag --size 50x17 --tile 16 -o {name}"));
        project.write("s.glib", format!("Texture2D 5 {name}\nFragment back.frag\nProgram P t 5\nFullscreenQuad"));
        project.write(
            "back.frag",
            "uniform sampler2D t; void main() { gl_FragColor = texelFetch(t, ivec2(gl_FragCoord.xy), 0); }",
        );
        let back = project.render("s.glib --size 50x17 --alpha");
        let worst = back.as_raw().iter().zip(expected.as_raw()).map(|(found, wanted)| found.abs_diff(*wanted)).max();
        assert!(worst <= Some(if name == "a.jpg" { 8 } else { 1 }), "{name}: {worst:?}");
    }
}

#[test]
fn float_targets_save_without_loss() {
    let shader =
        ("f.frag", "void main() { gl_FragColor = vec4(gl_FragCoord.y * 1e20, -1.2345678e-20, 3.1415927, 7); }");
    let project = Project::script(
        "Texture2D 5 1 2 format=rgba32f; RenderToTexture 5; Fragment f.frag; Program P; FullscreenQuad",
        &[shader],
    );
    let floats = [0.5, 1.5].map(|y: f32| [y * 1e20, -1.2345678e-20, std::f32::consts::PI, 7.0]);
    let expected = [[1, 0, 0, 0, 2, 0, 0, 0].as_slice(), bytemuck::cast_slice(&floats)].concat();
    project.succeeds("render s.glib --unit 5 -o a.tex");
    project.succeeds("render s.glib --unit 5 -o a.exr");
    project.write("back.glib", "Texture2D 5 a.exr");
    project.succeeds("render back.glib --unit 5 -o b.tex");
    assert_eq!((project.read("a.tex"), project.read("b.tex")), (expected.clone(), expected));
}

#[test]
fn tiles_have_no_seams() {
    let shader = (
        "a.frag",
        "uniform vec2 uResolution; varying vec3 vN; void main() { gl_FragColor = vec4(gl_FragCoord.xy / uResolution, vN.z + fwidth(vN.x), 1); }",
    );
    let scenes = [
        "Fragment a.frag; Program P; Sphere 1 9 9",
        "PointSize 9; PointCloud 3 3 2",
        "Texture2D 5 8 8; RenderToTexture 5; Clear; Box; RenderToTexture; Fragment t.frag; Program P t 5; FullscreenQuad; RenderToTexture 5; Clear",
    ];
    for script in scenes {
        let project = Project::script(
            script,
            &[
                shader,
                ("t.frag", "uniform sampler2D t; varying vec2 vST; void main() { gl_FragColor = texture2D(t, vST); }"),
            ],
        );
        let (whole, tiled) = (project.render("s.glib --size 101x75"), project.render("s.glib --size 101x75 --tile 22"));
        let differing =
            whole.as_raw().iter().zip(tiled.as_raw()).filter(|(whole, tiled)| whole.abs_diff(**tiled) > 1).count();
        assert!(differing <= 6, "{differing} in {script}");
    }
}

#[test]
fn a_tile_whose_margin_brings_it_to_the_pictures_size_is_in_its_place() {
    let shader = "void main() { gl_FragColor = vec4(gl_FragCoord.xy / 128., 0, 1); }";
    let project = Project::script("Fragment a.frag; Program P; FullscreenQuad; WireSphere", &[("a.frag", shader)]);
    assert!(project.render("s.glib --size 100x100") == project.render("s.glib --size 100x100 --tile 96"));
}

#[test]
fn a_picture_may_be_wider_than_the_driver_allows() {
    let project = Project::new(&[(
        "a.frag",
        "uniform vec2 uResolution; void main() { gl_FragColor = vec4(mod(floor(gl_FragCoord.x), 251.) / 255., gl_FragCoord.xy / uResolution, 1); }",
    )]);
    let image = project.render("a.frag --size 40000x2");
    (0..40000).for_each(|x| assert_near(rgb(&image, x, 0), [(x % 251) as u8, (x * 255 / 40000) as u8, 191], 1));
    project.fails("render edge-detect --size 40000x2 -o a.png", 1, "cannot be drawn in tiles");
}

#[test]
fn supersampling_averages_and_alpha_is_straight() {
    let project = Project::script("Ortho 0 4 0 4; Color 1 .4 0; Translate .5 0 0; Scale 1 9 1; QuadXY", &[]);
    let image = project.render("s.glib --size 4x4 --supersample 4 --alpha");
    assert_eq!([0, 1, 2].map(|x| image.get_pixel(x, 0).0), [[255, 102, 0, 255], [255, 102, 0, 128], [0; 4]]);
    assert_near(rgb(&project.render("s.glib --size 4x4 --supersample 2"), 1, 0), [137, 65, 17], 1);
    assert_eq!(Project::new(&[GRADIENT]).render("g.frag --size 1x1 --alpha").get_pixel(0, 0).0, [128, 128, 128, 64]);
}

#[test]
fn a_sweep_runs_from_the_first_frame_to_the_last_on_every_readback_path() {
    for disabled in ["", "persistent-map", "async-readback"] {
        let mut project = Project::new(&[COUNTER]);
        project.environment.push(("GLIBPAD_DISABLE", disabled.into()));
        let output = project.succeeds("render n.frag --size 1x1 --frames 2..8 --sweep uK=0..1 -o -");
        assert_eq!(output.stdout, (0..6).flat_map(|step| [40 + 20 * step, 51 * step, 26, 255]).collect::<Vec<u8>>());
        assert_eq!(output.stderr, b"");
    }
}

#[test]
fn ranges_from_gnu_parallel_join_into_the_same_bytes_as_one_run() {
    let project = Project::new(&[]);
    let render = "render life --size 40x40 --sweep uTrails=0..1@0..12";
    project.succeeds(&format!("{render} --frames 0..12 -o one/%02d.png"));
    let recipe =
        format!("seq 0 4 11 | parallel --will-cite '{PROGRAM} {render} --frames {{}}..$(({{}} + 4)) -o many/%02d.png'");
    assert!(project.tool("sh").env("HOME", project.path(".")).args(["-c", &recipe]).status().unwrap().success());
    assert_eq!(project.names_in("many").len(), 12);
    project.names_in("one").iter().for_each(|name| {
        assert!(project.read(&format!("one/{name}")) == project.read(&format!("many/{name}")), "{name}")
    });

    project.write("many/03.png", "kept");
    std::fs::remove_file(project.path("many/07.png")).unwrap();
    project.succeeds(&format!("{render} --frames 0..12 -o many/%02d.png --skip-existing"));
    assert_eq!(
        (project.read("many/03.png"), project.read("many/07.png")),
        (b"kept".to_vec(), project.read("one/07.png"))
    );
}

#[test]
fn a_scene_with_no_feedback_jumps_to_its_frame_and_once_still_sees_frame_0() {
    let script = "Texture2D 5 1 1; Once; RenderToTexture 5; Fragment n.frag; Program Seed; FullscreenQuad; End; RenderToTexture; Fragment a.frag; Program P t 5; FullscreenQuad";
    let project = Project::script(
        script,
        &[
            COUNTER,
            (
                "a.frag",
                "uniform sampler2D t; uniform int uFrame; void main() { gl_FragColor = texture2D(t, vec2(0)) + vec4(0, uFrame == 2000000000, 0, 0); }",
            ),
        ],
    );
    assert_eq!(center(&project.render("s.glib --size 1x1 --frame 2000000000")), [0, 255, 26]);
}

#[test]
fn videos_have_the_exact_count_rate_and_colours_at_odd_sizes() {
    let project = Project::new(&[COUNTER]);
    for (name, size, format) in
        [("-a b;$x.mp4", "34,18", "yuv420p"), ("http:a.webm", "33,17", "yuv420p"), ("a%d.gif", "33,17", "bgra")]
    {
        let output = project
            .command("render n.frag --size 33x17 --frames 0..10 --fps 25 --set uK=.8")
            .arg(format!("--output={name}"))
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        std::fs::rename(project.path(name), project.path("video")).unwrap();
        let ask =
            |program: &str, arguments: &str| project.tool(program).args(arguments.split(' ')).output().unwrap().stdout;
        let facts = ask(
            "ffprobe",
            "-count_frames -show_entries stream=width,height,pix_fmt,r_frame_rate,nb_read_frames -of csv=p=0 video",
        );
        assert_eq!(String::from_utf8(facts).unwrap().trim(), format!("{size},{format},25/1,10"));
        let pixels =
            ask("ffmpeg", "-i video -vf scale=1:1:flags=accurate_rnd+full_chroma_int -pix_fmt rgb24 -f rawvideo -");
        pixels
            .chunks(3)
            .zip(0..)
            .for_each(|(pixel, frame)| assert_near(pixel.try_into().unwrap(), [20 * frame, 204, 26], 6));
    }
}

#[test]
fn samples_smooth_edges_on_request_in_tiles_too() {
    let project = Project::script("Background 0 0 0; Ortho -1 1 -1 1; Rotate 30; QuadXY 0 .5", &[]);
    let has_grey = |image: &image::RgbaImage| image.pixels().any(|pixel| (1..255).contains(&pixel[0]));
    let smooth = project.render("s.glib --size 64x64 --samples 4");
    assert!(has_grey(&smooth) && !has_grey(&project.render("s.glib --size 64x64")));
    assert!(smooth == project.render("s.glib --size 64x64 --samples 4 --tile 32"));
    project.fails("render s.glib --samples 32 -o a.png", 0, "at most 4 samples");
}

#[test]
fn slices_change_no_byte_of_any_bundled_scene() {
    let mut project = Project::new(&[]);
    for scene in ["bloom", "edge-detect", "filters", "fluid", "life", "music-box", "path-tracer", "shadows"] {
        let [whole, tiny] = [("GLIBPAD_DISABLE", "slices"), ("GLIBPAD_SLICE_CELLS", "3")].map(|(name, value)| {
            project.environment = vec![(name, value.into())];
            project.render(&format!("{scene} --size 150x100 --frame 1"))
        });
        assert!(whole == tiny, "{scene}");
    }
}

#[test]
fn one_ctrl_c_stops_a_frame_that_takes_an_hour() {
    let slow = "void main() { vec4 p = gl_FragCoord; for (int i = 0; i < 65000; i++) p = sin(tan(p.yzwx)); gl_FragColor = p; }";
    let project = Project::new(&[("a.frag", slow)]);
    let mut render =
        crate::support::Running(project.command("render a.frag --size 4000x4000 -o out/%d.png").spawn().unwrap());
    crate::support::eventually("the render to start", || project.path("out").exists());
    project.tool("sh").args(["-c", &format!("sleep .5; kill -INT {}", render.0.id())]).status().unwrap();
    crate::support::eventually("it to stop", || render.0.try_wait().unwrap().is_some());
    assert_eq!((render.0.wait().unwrap().code(), project.names_in("out").len()), (Some(130), 0));
}
