//! What other drivers and systems do, as far as Mesa can be made to do it.

use crate::support::desktop::Desktop;
use crate::{Project, center};

const BUNDLED: [&str; 10] = [
    "bloom",
    "edge-detect",
    "filters",
    "fluid",
    "hello",
    "life",
    "music-box",
    "path-tracer",
    "reaction-diffusion",
    "shadows",
];

#[test]
fn the_bundled_scenes_draw_the_same_with_only_the_functions_of_core_4_1_or_3_3() {
    let projects = [Project::new(&[]), Project::new(&[]).core_only("4.1"), Project::new(&[]).core_only("3.3")];
    for scene in BUNDLED {
        let [usual, others @ ..] = projects.each_ref().map(|it| it.render(&format!("{scene} --size 48x32 --frame 1")));
        assert!(others.iter().all(|other| *other == usual), "{scene}");
    }
    assert!(String::from_utf8_lossy(&projects[1].succeeds("info").stdout).contains("debug-output    off"));
}

#[test]
fn depth_is_copied_and_stretched_without_es2_compatibility() {
    let show = "uniform sampler2D t; varying vec2 vST; void main() { gl_FragColor = vec4(texture2D(t, vST).r); }";
    for size in ["16 16", "40 24"] {
        let script = format!(
            "Ortho -1 1 -1 1; Texture2D 8 16 16 format=depth; Texture2D 9 {size} format=depth; RenderToTexture depth=8; \
            QuadXY 600; CopyTexture 8 9; RenderToTexture; Fragment show.frag; Program Show t 9; FullscreenQuad"
        );
        let project = Project::script(&script, &[("show.frag", show)]).core_only("4.1");
        assert_eq!(center(&project.render("s.glib --size 8x8")), [51; 3]);
    }
}

/// The library in a process of its own, where a hidden window is the only way to a context.
#[test]
fn scenes_open_one_after_another_and_on_any_thread_through_a_hidden_window() {
    const INSIDE: &str = "GLIBPAD_TEST_INSIDE";
    if std::env::var_os(INSIDE).is_some() {
        let draw = || glibpad::Scene::open("hello").and_then(|mut scene| scene.render(0, 8, 8)).unwrap();
        let first = draw();
        let others = [std::thread::spawn(draw), std::thread::spawn(draw)].map(|thread| thread.join().unwrap());
        return assert!(draw() == first && others.iter().all(|other| *other == first));
    }
    let (project, desktop) = (Project::new(&[]), Desktop::new("64x64"));
    let mut command = project.tool(std::env::current_exe().unwrap().to_str().unwrap());
    command.arg("through_a_hidden_window").env(INSIDE, "1").env("__EGL_VENDOR_LIBRARY_FILENAMES", "/nowhere.json");
    let output = command.env("DISPLAY", &desktop.display).env("WAYLAND_DISPLAY", "gone").output().unwrap();
    let said = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && said.contains("1 passed"), "{said}");
}

#[test]
fn a_finished_render_that_cannot_take_its_name_is_kept_and_named() {
    let slow = "void main() { vec4 p = gl_FragCoord; for (int i = 0; i < 9000; i++) p = sin(p.yzwx); gl_FragColor = vec4(1, p.x > 9., 0, 1); }";
    let project = Project::new(&[("a.frag", slow), ("Out/x", "")]);
    let mut command = project.command("render a.frag --size 200x200 -o Out/a.webm --frames 0..1");
    let render = command.stderr(std::process::Stdio::piped()).spawn().unwrap();
    crate::support::eventually("the draft", || project.names_in("Out").len() == 2);
    // No rename can replace a folder that holds something.
    project.write("Out/a.webm/in-the-way", "");
    let output = render.wait_with_output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(2) && said.contains("the finished file is kept as `Out/a-2.webm`"), "{said}");
    assert!(project.read("Out/a-2.webm").starts_with(b"\x1a\x45\xdf\xa3"));
}
