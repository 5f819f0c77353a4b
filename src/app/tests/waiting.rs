//! Slow scenes, slices, the render scale, and a render thread that fails.

use super::*;
use crate::app::action::{Command, SceneAction};
use crate::app::stage::RenderScale;
use crate::files::Files;
use crate::gpu::Feature;
use crate::render::{Inputs, Mode, Output, Renderer, SliceSize};
use crate::source::bundled;
use proptest::prelude::RngExt;
use proptest::test_runner::TestRunner;

/// Seconds a frame on any machine that runs these tests, unless `uSteps` is turned down.
const SLOW: &str = "uniform float uRed; uniform int uSteps; uniform vec2 uResolution;\nvoid main() {\n\
    vec3 p = gl_FragCoord.xyz; for (int i = 0; i < uSteps; i++) p = sin(p.yzx + 1.);\n\
    gl_FragColor = vec4(uRed, uResolution.x > 400., p.x > 2., 1); }";

fn slow_script(steps: u32) -> String {
    format!("Fragment a.frag\nProgram P uRed <0 .2 1> uSteps <0 {steps} 60000>\nFullscreenQuad")
}

impl Window {
    fn set(&mut self, name: &str, value: f64) {
        let plan = self.state().scene.plan.clone().unwrap();
        let key = plan.controls().find(|control| control.name == name).unwrap().key;
        self.ask(SceneAction::SetValue(key, vec![value]));
    }

    /// Every shot from now until `is_last`, none of which is waited out.
    fn shots_until(&mut self, is_last: impl Fn(&Self) -> bool) -> Vec<(Picture, f32)> {
        let (mut shots, mut drawn) = (Vec::new(), self.shot().moment.frames_drawn);
        eventually("the last shot", || {
            self.harness.step();
            if std::mem::replace(&mut drawn, self.shot().moment.frames_drawn) != drawn {
                shots.push((self.picture(), self.shot().scale));
            }
            is_last(self)
        });
        shots
    }
}

#[test]
fn life_in_tiny_slices_with_pauses_reloads_and_slider_moves_equals_a_plain_render() {
    let folder = Folder::new(&[]);
    let copied = crate::scaffold::copy_scene(
        &bundled::path("life").unwrap(),
        &Default::default(),
        &folder.path("s"),
        Default::default(),
    );
    let path = copied.unwrap().script;
    let mut window = Window::launch(folder, path.clone(), SliceSize::Cells(5));
    let mut runner = TestRunner::new(testing::seeded(1));
    let mut round = 0;
    while round < 150 || window.shot().moment.frame < 30 {
        round += 1;
        match runner.rng().random_range(0..10) {
            0 | 1 => window.ask(Command::PlayOrPause),
            2 => window.ask(Command::Step),
            3 | 4 => window.set("uTrails", runner.rng().random_range(0.0..1.0)),
            5 => window.ask(Command::Passes),
            6 => {
                let name = ["s/life-rule.frag", "s/life-show.frag", "s/life-brush.frag", "s/s.glib"][round % 4];
                window.folder.write(name, format!("{}// {round}\n", window.folder.read(name)));
            }
            _ => {}
        }
        std::thread::sleep(Duration::from_micros(runner.rng().random_range(0..40_000)));
        window.harness.step();
    }
    window.ask(Command::Step);
    window.settle();
    window.until("full scale", |window| window.shot().scale == 1.0);

    let (picture, generation) = (window.picture(), window.shot().moment.frame);
    let plan = crate::scene::load(&path, &Default::default(), &mut Files::default()).plan.unwrap();
    let mut plain = Renderer::new(&gpu(), plan, Output::plain([picture.size[0], picture.size[1]])).unwrap();
    let mut inputs = Inputs { values: window.state().scene.values.clone(), ..Inputs::default() };
    for frame in 0..=generation {
        inputs.go_to(frame);
        plain.render(&inputs, if frame == generation { Mode::Advance } else { Mode::StepThrough }).unwrap();
    }
    assert!(picture == plain.screen().read(false), "generation {generation}");
}

#[test]
fn a_stale_frame_is_dropped_and_no_half_drawn_picture_is_shown() {
    let mut window = Window::open(&[("s.glib", &slow_script(0)), ("a.frag", SLOW)]);
    window.ask(SceneAction::SetScale(RenderScale::Full));
    window.settle();
    window.set("uRed", 0.6);
    window.set("uSteps", 60000.0);
    window.wait_for("the sign", |window| window.shows("drawing…"));
    window.folder.write("a.frag", SLOW.replace("p.x > 2.", "p.x > 3."));
    window.set("uRed", 1.0);
    window.set("uSteps", 30.0);
    for (picture, _) in window.shots_until(|window| window.color() == [255, 255, 0]) {
        assert!(picture.bytes().chunks(4).all(|pixel| pixel == [255, 255, 0, 255]));
    }
}

#[test]
fn auto_lowers_a_slow_change_returns_at_rest_and_leaves_the_inspector_and_exports_alone() {
    let mut window = Window::open(&[("s.glib", &slow_script(0)), ("a.frag", SLOW)]);
    let full = window.shot().screen.size;
    window.set("uSteps", 700.0);
    let mut red = 0.2;
    eventually("a coarse picture", || {
        red = 1.2 - red;
        window.set("uRed", red);
        std::thread::sleep(Duration::from_millis(100));
        window.harness.step();
        window.shot().scale < 1.0
    });
    assert!(window.shot().screen.size[0] <= full[0] / 2 && window.color()[1] == 255 && window.shows("scale 1/"));
    window.command_now(Key::P);
    window.harness.key_press(Key::Enter);
    window.until("the picture", |window| window.shows("Wrote "));
    assert_eq!(image::image_dimensions(window.folder.path("s.png")).unwrap(), (full[0], full[1]));
    window.until("rest", |window| window.shot().screen.size == full && !window.shows("scale 1/"));

    window.press(Key::I);
    window.set("uRed", 0.4);
    assert!(window.shots_until(|window| window.color()[0] == 102).iter().all(|(_, scale)| *scale == 1.0));
}

#[test]
fn a_chosen_scale_is_shown_and_remembered_and_resizes_history() {
    let script = "Texture2D 5 window\nRenderToTexture 5\nFragment a.frag\nProgram Keep t 5\nFullscreenQuad\nRenderToTexture\nFullscreenQuad";
    let keep = "uniform sampler2D t; void main() { gl_FragColor = texture2D(t, vec2(0)); }";
    let mut window = Window::open(&[("s.glib", script), ("a.frag", keep)]);
    let full = window.shot().screen.size[0];
    for (name, width) in [("1/4", full.div_ceil(4)), ("2", full * 2)] {
        window.click("View");
        window.click("Render scale");
        window.click(name);
        window.until("the scale", |window| window.shows(&format!("scale {name}")));
        assert!(window.shot().sizes.iter().all(|size| size[0].abs_diff(width) <= 1));
    }
    window.app_mut().put_away();
    let mut window = window.reopen();
    window.until("the scale", |window| window.shows("scale 2"));
}

#[test]
fn smooth_edges_are_remembered_and_reach_a_saved_picture() {
    let mut window = Window::open(&[("s.glib", "Background 0 0 0\nOrtho -1 1 -1 1\nRotate 30\nQuadXY 0 .5")]);
    let is_grey = |pixel: &[u8]| (1..255).contains(&pixel[0]);
    assert!(!window.picture().bytes().chunks(4).any(is_grey));
    window.click("View");
    window.click("Smooth edges");
    window.click("4 samples");
    window.app_mut().put_away();
    let mut window = window.reopen();
    assert!(window.picture().bytes().chunks(4).any(is_grey));
    window.command(Key::P);
    window.click("Save");
    window.until("the picture", |window| window.shows("Wrote "));
    assert!(image::open(window.folder.path("s.png")).unwrap().into_rgba8().chunks(4).any(is_grey));
}

#[test]
fn the_old_picture_plays_through_a_compile_and_a_newer_text_overtakes_it() {
    let shader = |blue: &str, body: &str| {
        format!(
            "uniform float uTime; void main() {{ vec3 p = gl_FragCoord.xyz; {body} gl_FragColor = vec4(fract(uTime), p.x > 1e9, {blue}, 1); }}"
        )
    };
    let mut window =
        Window::open(&[("s.glib", "Fragment a.frag\nProgram P\nFullscreenQuad"), ("a.frag", &shader("0", ""))]);
    // The folder's name keeps the driver's cache from knowing the text.
    let salt = crate::base::digest::digest(window.folder.path("")) % 1_000_000;
    let long: String = (0..150).map(|line| format!("p = sin(p.yzx * 1.{line} + cos(p * .{salt}));\n")).collect();
    window.folder.write("a.frag", shader(".2", &long));
    window.wait_for("the sign", |window| window.shows("compiling…"));
    let frames = window.shot().moment.frames_drawn;
    window.wait_for("more frames", |window| window.shot().moment.frames_drawn > frames + 3);
    assert!(window.shows("compiling…") && window.color()[2] == 0);
    window.folder.write("a.frag", shader("1", ""));
    assert!(window.shots_until(|window| window.color()[2] == 255).iter().all(|(picture, _)| picture.bytes()[2] != 51));
}

#[test]
fn an_export_goes_on_while_the_window_is_not_drawn() {
    let mut window = Window::tinted();
    window.command(Key::R);
    window.fill("File name", &window.folder.path("clip/%d.png").display().to_string());
    window.enter("Seconds", "0.2");
    window.app_mut().apply_all(vec![crate::app::action::DialogAction::Confirm.into()]);
    eventually("the export to end", || {
        window.app_mut().attend();
        window.state().export.is_none()
    });
    assert!(window.folder.path("clip/11.png").exists());
}

#[test]
fn an_export_that_the_render_thread_refuses_can_be_corrected() {
    let mut window = Window::tinted();
    window.command(Key::P);
    window.enter("File name", &window.folder.path("nowhere/a.png").display().to_string());
    assert!(window.shows("there is no folder"));
    window.enter("File name", &window.folder.path("a.png").display().to_string());
    window.until("the picture", |window| window.shows("Wrote "));
}

#[test]
fn a_panic_on_the_render_thread_is_a_message_and_the_text_runs_again() {
    let mut window = Window::tinted();
    window.click("Editor");
    window.click("a.frag tab");
    let edited = TINT.replace("uTint.b * uTint.a", "1");
    window.fill("Source text", &edited);
    window.awaits([51, 0, 255]);
    window.app().stage.orders.send(Order::Panic);
    window.until("the message", |window| window.shows("fault in glibpad: a test asked for it"));
    assert_eq!(window.harness.get_by_label("Source text").value().unwrap(), edited);
    window.set("uRed", 1.0);
    window.ask(Command::Restart);
    window.awaits([255, 0, 255]);
    assert!(!window.shows("fault in glibpad"));
}

#[test]
fn with_no_shared_context_pictures_come_through_memory() {
    let gpu = gpu();
    gpu.capabilities.set(Feature::SharedContext, false);
    assert!(!gpu.companion().unwrap().shares);
    let mut window = Window::tinted();
    window.folder.write("a.frag", TINT.replace("uTint.b * uTint.a", "1"));
    window.awaits([51, 0, 255]);
    window.click("Passes");
    window.click("Inspect Tint");
    window.point_at(0.5, 0.5);
    assert!(window.shows("B 255"));
}

#[test]
fn compute_and_fragment_shaders_are_edited_in_turn_while_they_play() {
    // Long enough to be warmed up by a compiler's own context.
    let padding: String = (0..80).map(|index| format!("float same{index}(float x) {{ return x; }}\n")).collect();
    let compute = |red: u8| {
        format!(
            "#version 430\nlayout(local_size_x = 1) in; layout(rgba8) uniform image2D uCell; uniform int uFrame;\n{padding}\
            void main() {{ imageStore(uCell, ivec2(0), vec4({red}. / 255., uFrame, 0, 1)); }}"
        )
    };
    let fragment = |green: u8| {
        format!(
            "uniform sampler2D uCell;\n{padding}\
            void main() {{ gl_FragColor = vec4(texture(uCell, vec2(0)).r, {green}. / 255., 0, 1); }}"
        )
    };
    let script = "Texture2D 5 1 1\nCompute a.comp\nProgram C uCell 5\nDispatch\nFragment a.frag\nProgram P uCell 5\nFullscreenQuad";
    let mut window = Window::open(&[("s.glib", script), ("a.comp", &compute(0)), ("a.frag", &fragment(0))]);
    for round in 1..4 {
        window.folder.write("a.comp", compute(round));
        window.awaits([round, 2 * round - 2, 0]);
        for green in [2 * round - 1, 2 * round] {
            window.folder.write("a.frag", fragment(green));
            window.awaits([round, green, 0]);
        }
    }
}

#[test]
fn a_slider_that_asked_for_too_large_a_target_can_be_taken_back() {
    let script = "Texture2D sheet \"$side\" 1\nRenderToTexture sheet\nClear\nRenderToTexture\n\
        Fragment a.frag\nProgram P side <1 4 99999>\nFullscreenQuad";
    let shader = "uniform sampler2D sheet; uniform float side;\n\
        void main() { gl_FragColor = vec4(textureSize(sheet, 0).x / 255., side < 0., 0, 1); }";
    let mut window = Window::open(&[("s.glib", script), ("a.frag", shader)]);
    window.awaits([4, 0, 0]);
    window.set("side", 99999.0);
    window.until("the error", |window| window.state().scene.report.has_errors());
    window.set("side", 7.0);
    window.awaits([7, 0, 0]);
    assert!(!window.state().scene.report.has_errors());
}
