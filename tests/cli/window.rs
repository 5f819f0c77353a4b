//! The real window, with real input. Positions are those of the default layout at 800x600.

use crate::Project;
use crate::shadertoy::{image, media, toy};
use crate::sound::{samples, sound_pass};
use crate::support::desktop::Desktop;
use crate::support::{Running, eventually};

const SCRIPT: &str = "Fragment a.frag; Program P uRed <0 .2 1>; FullscreenQuad";
const PICTURE: (u64, u64) = (470, 150);
const EDITOR_BACKGROUND: [u8; 3] = [12, 13, 15];
const SETTINGS: &str = "config/glibpad/settings.json";
const SLIDER_Y: u32 = 79;

fn shader(green: &str) -> String {
    format!("uniform float uRed;\nvoid main() {{ gl_FragColor = vec4(uRed, {green}, 0, 1); }}")
}

struct Session {
    window: Running,
    desktop: Desktop,
    project: Project,
    scale: u64,
}

impl Session {
    fn start(project: Project, scale: u64) -> Self {
        Self::open(project, scale, "s.glib")
    }

    fn open(project: Project, scale: u64, arguments: &str) -> Self {
        let mut project = project;
        if !project.path(SETTINGS).exists() {
            project.write(SETTINGS, r#"{"window": [800, 600], "editor_width": 300}"#);
        }
        project.environment.push(("WINIT_X11_SCALE_FACTOR", scale.to_string()));
        let desktop = Desktop::new(&format!("{}x{}", 800 * scale, 600 * scale));
        let session = Self { window: desktop.open(&project, arguments), desktop, project, scale };
        eventually("the window", || session.desktop.pixel(400, 2) != [0; 3]);
        session.input("search --name glibpad windowfocus --sync");
        session
    }

    fn plain() -> Self {
        let session = Self::start(Project::script(SCRIPT, &[("a.frag", &shader("0"))]), 1);
        session.awaits([51, 0, 0]);
        session
    }

    /// xdotool's commands, parted by spaces.
    fn input(&self, commands: &str) {
        let output = self
            .project
            .tool("xdotool")
            .env("DISPLAY", &self.desktop.display)
            .args(commands.split(' '))
            .output()
            .expect("xdotool is needed");
        assert!(output.status.success(), "{commands}: {}", String::from_utf8_lossy(&output.stderr));
    }

    /// Waits for the window to have drawn what earlier input asked for, by waiting until it has stopped working.
    fn settle(&self) {
        let work_done = || {
            let threads = std::fs::read_dir(format!("/proc/{}/task", self.window.0.id())).unwrap().flatten();
            threads.map(|thread| std::fs::read_to_string(thread.path().join("schedstat")).ok()).collect::<Vec<_>>()
        };
        eventually("the window to go idle", || {
            let before = work_done();
            std::thread::sleep(std::time::Duration::from_millis(400));
            work_done() == before
        });
    }

    fn act(&self, commands: &str) {
        self.input(commands);
        self.settle();
    }

    fn click(&self, x: u32, y: u32) {
        self.act(&format!("mousemove {x} {y} sleep .1 click 1"));
    }

    fn color(&self) -> [u8; 3] {
        self.desktop.pixel(PICTURE.0 * self.scale, PICTURE.1 * self.scale)
    }

    #[track_caller]
    fn awaits(&self, color: [u8; 3]) {
        eventually(&format!("a picture of {color:?}"), || self.color() == color);
    }

    fn has_logged(&self, words: &str) -> bool {
        String::from_utf8_lossy(&self.project.read("log")).contains(words)
    }

    fn drag_the_slider_to_its_end(&self) {
        self.act(&format!("mousemove 600 {SLIDER_Y} sleep .1 mousedown 1"));
        self.act(&format!("mousemove 650 {SLIDER_Y}"));
        self.act(&format!("mousemove 790 {SLIDER_Y}"));
        self.act("mouseup 1");
    }

    /// Without waiting for the gallery, which compiles every bundled scene.
    fn show_the_open_dialog(&self) {
        let before = self.desktop.row(0..800, 300);
        self.input("key ctrl+o");
        eventually("the dialog", || self.desktop.row(0..800, 300) != before);
    }

    /// Opens the editor at the shader, and replaces its text.
    fn type_shader(&self, green: &str) {
        self.act("key e");
        self.click(90, 47);
        self.click(150, 300);
        self.input("key ctrl+a");
        let text = shader(green).replace('\n', " ");
        assert!(
            self.project
                .tool("xdotool")
                .env("DISPLAY", &self.desktop.display)
                .args(["type", &text])
                .status()
                .unwrap()
                .success()
        );
    }

    fn terminate(&self) {
        let kill = format!("kill -TERM {}", self.window.0.id());
        assert!(self.project.tool("sh").args(["-c", &kill]).status().unwrap().success());
    }

    fn exit_status(&mut self) -> Option<i32> {
        eventually("the window to close", || self.window.0.try_wait().unwrap().is_some());
        self.window.0.wait().unwrap().code()
    }
}

#[test]
fn a_slider_and_a_save_change_the_pixels_and_a_broken_save_does_not() {
    let mut session = Session::plain();
    session.drag_the_slider_to_its_end();
    session.awaits([255, 0, 0]);
    session.project.write("a.frag", shader(".4"));
    session.awaits([255, 102, 0]);

    let foot = || session.desktop.pixel(400, 585);
    session.project.write("a.frag", shader("nope"));
    eventually("the error, in the terminal and the window", || {
        session.has_logged("a.frag:2:") && foot() != [255, 102, 0]
    });
    assert_eq!(session.color(), [255, 102, 0]);
    session.project.write("a.frag", shader(".8"));
    eventually("the error to go", || foot() == [255, 204, 0]);

    session.input("key ctrl+u");
    eventually("the value in the script", || {
        session.project.read("s.glib") == b"Fragment a.frag\nProgram P uRed <0 1 1>\nFullscreenQuad"
    });
    session.input("key ctrl+q");
    assert_eq!(session.exit_status(), Some(0));
}

#[test]
fn a_scene_that_is_broken_at_the_start_waits_for_the_fix() {
    let session = Session::start(Project::script(SCRIPT, &[]), 1);
    eventually("the error", || session.has_logged("cannot find the file `a.frag`"));
    session.project.write("a.frag", shader("1"));
    session.awaits([51, 255, 0]);
}

#[test]
fn typing_shows_at_once_saves_on_request_and_is_not_lost_to_the_disk() {
    let mut session = Session::plain();
    session.type_shader(".4");
    session.awaits([51, 102, 0]);
    session.project.write("a.frag", shader("1"));
    session.settle();
    session.act("key ctrl+s");
    assert_eq!((session.color(), session.project.read("a.frag")), ([51, 102, 0], shader("1").into()));
    session.click(215, 79);
    session.input("key ctrl+s");
    eventually("the save", || session.project.read("a.frag") == shader(".4").replace('\n', " ").as_bytes());

    session.click(150, 300);
    session.act("key slash slash");
    session.terminate();
    assert_eq!(session.exit_status(), Some(130));
    let drafts = session.project.names_in("config/glibpad/unsaved");
    assert!(
        session.has_logged(&drafts[0])
            && session.project.read(&format!("config/glibpad/unsaved/{}", drafts[0])).ends_with(b"}//")
    );
}

#[test]
fn another_scene_opens_and_its_floats_can_be_inspected() {
    let session = Session::plain();
    session.project.write("b.frag", "void main() { gl_FragColor = vec4(-7, gl_FragCoord.x < 1. ? -7. : 13., -3, 1); }");
    session.project.write("t.glib", "Texture2D 5 2 1 format=rgba32f\nRenderToTexture 5\nFragment b.frag\nProgram B\nFullscreenQuad\nRenderToTexture\nFullscreenQuad");
    session.show_the_open_dialog();
    session.input("key t period g l i b Return");
    session.awaits([0, 255, 0]);
    session.act("key p");
    session.click(80, 490);
    // Fitting the range to -7..13 shows -3 as a fifth.
    session.click(413, 49);
    assert_eq!(session.desktop.pixel(400, 250), [0, 255, 51]);
}

#[test]
fn dragging_orbits_and_the_wheel_zooms() {
    let session = Session::start(Project::script("Ortho -1 1 -1 1; Color 1 0 0; QuadXY", &[]), 1);
    session.awaits([255, 0, 0]);
    session.act("mousemove 200 300 sleep .1 mousedown 1");
    session.act("mousemove 330 300");
    session.act("mouseup 1");
    session.awaits(crate::BACKGROUND);
    session.input("click --repeat 12 4");
    session.awaits([255, 0, 0]);
}

#[test]
fn at_scale_2_the_picture_is_sharp_and_saves_at_the_asked_size() {
    let session = Session::start(Project::script(SCRIPT, &[("a.frag", &shader("mod(floor(gl_FragCoord.x), 2.)"))]), 2);
    session.awaits([51, 0, 0]);
    // On a busy machine Auto may have lowered the first picture.
    session.settle();
    assert_eq!(session.desktop.pixel(PICTURE.0 * 2 + 1, 300), [51, 255, 0]);
    session.act("key h");
    session.act("key ctrl+p");
    session.input("key Return");
    eventually("the picture", || session.project.path("s.png").exists());
    assert_eq!(session.project.image("s.png").dimensions(), (1600, 1200));
}

/// With its loop turned up, a frame takes minutes.
const ENDLESS: &str = "uniform float uRed; void main() { vec4 p = gl_FragCoord; \
    for (int i = 0; i < int(uRed) * 65000; i++) p = sin(tan(cos(p.yzwx))); gl_FragColor = vec4(uRed, p.x > 1e9, 0, 1); }";

#[test]
fn the_window_answers_and_closes_during_a_frame_that_takes_minutes() {
    let mut session = Session::start(Project::script(SCRIPT, &[("a.frag", ENDLESS)]), 1);
    session.awaits([51, 0, 0]);
    session.project.write("s.glib", SCRIPT.replace("; ", "\n").replace(".2", "1"));
    session.input("sleep 1 key e");
    eventually("the editor", || session.desktop.pixel(150, 300) == EDITOR_BACKGROUND);
    session.input("mousemove 150 300 sleep .3 click 1 key numbersign key ctrl+q");
    eventually("the question", || session.desktop.pixel(150, 300) != EDITOR_BACKGROUND);
    session.input("sleep .5 key Return");
    assert_eq!(session.exit_status(), Some(0));
    let saved = String::from_utf8(session.project.read("s.glib")).unwrap();
    assert!(saved.ends_with("FullscreenQuad#"), "{saved}");
}

#[test]
fn a_signal_during_a_compile_ends_the_window_and_keeps_the_text() {
    let mut session = Session::plain();
    session.act("key e");
    session.click(150, 300);
    session.act("key numbersign");
    let body: String = (0..3000).map(|line| format!("p = sin(p.yzx * 1.{line} + cos(p));\n")).collect();
    session
        .project
        .write("a.frag", format!("void main() {{ vec3 p = gl_FragCoord.xyz;\n{body}gl_FragColor = p.xyzz; }}"));
    session.input("sleep 1");
    session.terminate();
    assert_eq!(session.exit_status(), Some(130));
    assert!(session.has_logged("The unsaved text of s.glib is in"));
}

#[test]
fn a_clip_is_recorded_to_its_end_while_the_window_is_off_the_screen() {
    let session = Session::plain();
    session.act("key ctrl+r");
    session.input("key Return sleep .3 search --name glibpad windowunmap");
    eventually("the clip", || session.project.path("s.mp4").exists());
}

#[test]
fn the_window_works_held_to_gl_3_3_and_with_no_shared_context() {
    let project = || Project::script(SCRIPT, &[("a.frag", &shader("0"))]);
    let mut unshared = project();
    unshared.environment.push(("GLIBPAD_DISABLE", "shared-context".into()));
    assert!(String::from_utf8_lossy(&unshared.succeeds("info").stdout).contains("off; the window copies each picture"));
    for project in [project().on_gl("3.3"), unshared] {
        let session = Session::start(project, 1);
        session.awaits([51, 0, 0]);
        session.project.write("a.frag", shader("1"));
        session.awaits([51, 255, 0]);
        session.act("key p");
        assert_eq!(session.desktop.pixel(80, 480), [51, 255, 0]);
    }
}

#[test]
fn every_panel_works_with_only_the_functions_of_core_4_1_or_3_3() {
    for version in ["4.1", "3.3"] {
        let script = "Texture2D 5 8 8 format=depth; RenderToTexture depth=5; Sphere; RenderToTexture; Ortho -1 1 -1 1; \
            Fragment a.frag; Program P uRed <0 .2 1>; QuadXY 0 9";
        let project = Project::script(script, &[("a.frag", &shader("0"))]).core_only(version);
        project.write(SETTINGS, r#"{"window": [800, 600], "samples": 4}"#);
        let mut session = Session::start(project, 1);
        session.awaits([51, 0, 0]);
        // The camera's section, the Object choice, and a pick, which draws a box around the quad.
        session.click(540, 115);
        session.click(690, 147);
        let before = session.desktop.row(505..800, 172);
        session.click(250, 300);
        assert!(session.desktop.row(505..800, 172) != before, "nothing was picked");
        session.act("key a v f p e");
        session.click(80, 490);
        session.act("mousemove 350 250");
        session.act("key Escape F1");
        session.act("key Escape");
        session.show_the_open_dialog();
        session.act("sleep 1 key Escape");
        session.act("key ctrl+p");
        session.input("key Return");
        eventually("the picture", || session.project.path("s.png").exists());
        session.act("sleep .2");
        session.input("key ctrl+q");
        assert_eq!(
            (session.exit_status(), String::from_utf8(session.project.read("log")).unwrap()),
            (Some(0), String::new())
        );
    }
}

#[test]
fn the_picture_shows_in_a_window_that_the_driver_multisamples() {
    let mut project = Project::script(SCRIPT, &[("a.frag", &shader("0"))]);
    project.environment.push(("GLIBPAD_WINDOW_SAMPLES", "4".into()));
    Session::start(project, 1).awaits([51, 0, 0]);
}

#[test]
fn after_a_start_that_crashed_the_next_has_the_usual_layout_and_keeps_a_copy() {
    let stored = r#"{"window": [800, 600], "passes": true, "recent": ["/a/b.glib"]}"#;
    let project = Project::script(SCRIPT, &[("a.frag", &shader("0")), (SETTINGS, stored)]);
    let mark = project.path("config/glibpad/starting");
    let session = Session::start(project, 1);
    session.awaits([51, 0, 0]);
    eventually("a good start to remove its mark", || !mark.exists());
    let Session { window, project, .. } = session;
    drop(window);

    project.write(SETTINGS, stored);
    std::fs::write(&mark, "").unwrap();
    let session = Session::start(project, 1);
    eventually("the warning", || session.has_logged("did not get as far as a picture"));
    let settings = String::from_utf8(session.project.read(SETTINGS)).unwrap();
    assert!(settings.contains("\"passes\": false") && settings.contains("/a/b.glib"));
    assert_eq!(session.project.read("config/glibpad/settings.json.crashed"), stored.as_bytes());
}

#[test]
fn a_stale_wayland_display_gives_way_to_x11() {
    let mut project = Project::script(SCRIPT, &[("a.frag", &shader("0"))]);
    project.environment.push(("WAYLAND_DISPLAY", "gone".into()));
    let session = Session::start(project, 1);
    session.awaits([51, 0, 0]);
    assert!(session.has_logged("trying X11"));
}

#[test]
fn without_egl_a_render_uses_a_hidden_window_and_the_window_uses_glx() {
    let mut project = Project::script(SCRIPT, &[("a.frag", &shader("0"))]);
    project.environment.push(("__EGL_VENDOR_LIBRARY_FILENAMES", "/nowhere.json".into()));
    let mut session = Session::start(project, 1);
    session.awaits([51, 0, 0]);
    session.project.environment.push(("DISPLAY", session.desktop.display.clone()));
    assert_eq!(crate::center(&session.project.render("s.glib --size 4x4")), [51, 0, 0]);
}

/// weston draws into the X server, whose pixels then show what it composited.
#[test]
fn the_window_works_on_wayland_at_both_scales() {
    for scale in [1, 2] {
        let (mut project, desktop) = (Project::script(SCRIPT, &[("a.frag", &shader("0"))]), Desktop::new("1600x1200"));
        project.environment = vec![("XDG_RUNTIME_DIR", project.path("").display().to_string())];
        let arguments = format!(
            "--backend=x11-backend.so --use-pixman --shell=kiosk-shell.so --no-config --socket=wayland-0 --width=800 --height=600 --scale={scale} --log=weston.log"
        );
        let _weston = Running(
            project
                .tool("weston")
                .env("DISPLAY", &desktop.display)
                .args(arguments.split(' '))
                .spawn()
                .expect("weston is needed"),
        );
        eventually("weston", || project.path("wayland-0").exists());
        // The second time, the environment names only an X server that is not there.
        let (name, value) = if scale == 1 { ("WAYLAND_DISPLAY", "wayland-0") } else { ("DISPLAY", ":4242") };
        let _window = Running(project.command("s.glib").env(name, value).spawn().unwrap());
        let shows = |color: [u8; 3]| {
            desktop.pixel(490 * scale, 590 * scale) == color && desktop.pixel(510 * scale, 300 * scale) != color
        };
        eventually("the picture", || shows([51, 0, 0]));
        project.write("a.frag", shader("1"));
        eventually("the reload", || shows([51, 255, 0]));
    }
}

#[test]
fn a_scene_is_given_the_keys_sees_each_press_once_and_gives_them_back() {
    let keyboard = media(0, "keyboard", "/presets/tex00.jpg", ["mipmap", "repeat", "true"]);
    let own = serde_json::json!({"channel": 1, "ctype": "buffer", "id": 257});
    let key = |code: u32, row: u32| format!("texelFetch(iChannel0, ivec2({code}, {row}), 0).r");
    // Red while Left is down, green counts the presses of E, and Space toggles blue.
    let body = format!(
        "c = vec4({}, texture(iChannel1, p).g + .2 * {}, .2 + .8 * {}, 1);",
        key(37, 0),
        key(69, 1),
        key(32, 2)
    );
    let mut counter = image(&body, &[keyboard, own.clone()]);
    counter["type"] = "buffer".into();
    let session = Session::open(toy(&[counter, image("c = texture(iChannel1, p);", &[own])]), 1, "s.json");
    let awaits =
        |color: [u8; 3]| eventually(&format!("a picture of {color:?}"), || session.desktop.pixel(400, 250) == color);
    awaits([0, 0, 51]);
    session.input("mousemove 250 300 sleep .1 click 1 sleep .5 keydown Left");
    awaits([255, 0, 51]);
    session.input("keyup Left key e");
    awaits([0, 51, 51]);
    session.input("key Tab key space keydown e sleep 1 keyup e");
    awaits([0, 102, 255]);
    // R is ours again, and starts the count over.
    session.input("key Escape sleep .5 key r");
    awaits([0, 0, 255]);
    session.input("key k sleep .5 key e");
    awaits([0, 51, 255]);
}

#[test]
fn the_sound_pass_reaches_the_desktops_player_in_order_and_stops_at_a_pause() {
    use std::os::unix::fs::PermissionsExt;
    let ramp = "vec2 mainSound(int n, float time) { return vec2(1 + n % 30000, 1 + n / 30000) / 32767.; }";
    let mut project = toy(&[image("c.r = 1.;", &[]), sound_pass(ramp)]);
    project.write("bin/pacat", "#!/bin/sh\nexec cat >>heard\n");
    std::fs::set_permissions(project.path("bin/pacat"), std::fs::Permissions::from_mode(0o755)).unwrap();
    project.environment.push(("PATH", format!("{}:{}", project.path("bin").display(), std::env::var("PATH").unwrap())));
    project.write("heard", "");
    let session = Session::open(project, 1, "s.json");
    eventually("a quarter of a second of unbroken sound", || {
        let number = |[low, high]: [i16; 2]| i32::from(low) + 30000 * i32::from(high);
        let heard = samples(&session.project.read("heard"));
        heard.chunk_by(|&one, &next| number(next) == number(one) + 1).any(|run| run.len() > 11025)
    });
    session.act("key space");
    let length = session.project.read("heard").len();
    session.settle();
    assert_eq!(session.project.read("heard").len(), length);
}
