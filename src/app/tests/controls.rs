//! Controls, the camera and time.

use super::*;

#[test]
fn every_kind_of_control_changes_the_picture_and_resets() {
    let mut window = Window::tinted();
    let slider = window.harness.get_by_label("uRed slider").rect();
    window.drag(slider.center(), Vec2::new(200.0, 0.0));
    assert_eq!(window.color(), [255, 0, 0]);
    window.enter("uRed value", "0.4");
    window.click("uOn switch");
    window.click("uMode choice");
    window.click("Full");
    window.click("uTint colour");
    let shades = window.harness.get_by_label("Shade").rect();
    window.drag(shades.center(), Vec2::splat(-300.0));
    window.enter("uTint alpha", "0.6");
    assert_eq!(window.color(), [102, 255, 153]);
    window.press(Key::Escape);
    window.click("Reset uRed");
    assert_eq!(window.color(), [51, 255, 153]);
    window.click("Reset all");
    assert_eq!(window.color(), [51, 0, 0]);
}

#[test]
fn values_are_written_back_without_changing_another_byte() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let script = |red: &str, on: &str, full: &str, tint: &str| {
        utf16(&format!(
            "\u{feff}# caf\u{e9} .2\r\nFragment a.frag\nProgram Tint \\\r\n\tuRed <0.  {red} 1.>  uOn <{on}> uMode <Off Half {full}> uTint {{0., 0., {tint}}} \r\nFullscreenQuad"
        ))
    };
    let shader = |gain: &str| format!("uniform float uGain; // <0 {gain} 9> keep 1.0\r\n{TINT}");
    let folder = Folder::new(&[("a.frag", &shader("1.0"))]);
    folder.write("s.glib", script(".2", "false", "Full", "0."));
    let mut window = Window::in_folder(folder);
    window.enter("uRed value", "0.75");
    window.enter("uGain value", "3");
    window.click("uOn switch");
    window.click("uMode choice");
    window.click("Full");
    window.click("uTint colour");
    window.enter("uTint alpha", "0.5");
    window.press(Key::Escape);

    window.harness.get_by_label("Copy flags").click();
    let mut copied = Vec::new();
    for _ in 0..3 {
        window.harness.step();
        copied.extend(window.harness.output().platform_output.commands.clone());
    }
    let flags = "--set uRed=0.75 --set uOn=true --set uMode=Full --set uTint=0,0,0,0.5 --set uGain=3";
    assert_eq!(copied, [egui::OutputCommand::CopyText(flags.into())]);

    window.click("Write to script");
    assert_eq!(std::fs::read(window.folder.path("s.glib")).unwrap(), script("0.75", "true", "*Full", "0. 0.5"));
    assert_eq!(window.folder.read("a.frag"), shader("3"));
    window.until("the values to become the defaults", |window| !window.shows("Reset uRed"));
    assert_eq!(window.color(), [191, 255, 0]);
}

#[test]
fn a_still_scene_draws_nothing_until_something_changes() {
    let mut window = Window::tinted();
    let drawn = window.shot().moment.frames_drawn;
    window.harness.hover_at(Pos2::new(100.0, 100.0));
    (0..5).for_each(|_| window.settle());
    assert_eq!((window.shot().moment.frames_drawn, window.shot().thumbnails.len()), (drawn, 0));
    window.until("the window to ask for no more frames", |window| {
        window.app().next_due().is_none() && !window.harness.ctx.has_requested_repaint()
    });
}

const COUNTER: [(&str, &str); 3] = [
    (
        "s.glib",
        "Texture2D 5 1 1\nRenderToTexture 5\nFragment a.frag\nProgram Count t 5\nFullscreenQuad\nRenderToTexture\nFragment b.frag\nProgram Show t 5 uGreen <0 0 1>\nFullscreenQuad",
    ),
    ("a.frag", "uniform sampler2D t; void main() { gl_FragColor = texture2D(t, vec2(0)) + 1. / 255.; }"),
    (
        "b.frag",
        "uniform sampler2D t; uniform float uGreen; void main() { gl_FragColor = vec4(texture2D(t, vec2(0)).r, uGreen, 0, 1); }",
    ),
];

#[test]
fn pause_step_and_reset_and_a_paused_simulation_stays_put() {
    let mut window = Window::open(&COUNTER);
    window.until("it to run", |window| window.color()[0] > 3);
    window.click("Pause");
    window.click("Reset");
    window.click("Step");
    window.press(Key::Period);
    window.enter("uGreen value", "1");
    assert_eq!((window.color(), window.shot().moment.frame), ([3, 255, 0], 2));
    assert!(window.harness.query_by_label("Time").is_none());
    window.folder.write("b.frag", COUNTER[2].1.replace("0, 1)", "1, 1)"));
    window.awaits([3, 255, 255]);
    window.click("Speed");
    window.click("4×");
    window.click("Play");
    window.until("it to run on", |window| window.color()[0] > 10);
    assert_eq!(window.state().scene.speed, 4.0);
}

#[test]
fn the_scrubber_sets_the_time_and_a_reload_keeps_it() {
    let shader = "uniform float Timer; void main() { gl_FragColor = vec4(Timer, 0, 0, 1); }";
    let mut window = Window::open(&[("s.glib", "Fragment a.frag\nProgram P\nFullscreenQuad"), ("a.frag", shader)]);
    window.click("Time");
    let [red, ..] = window.color();
    let seconds = window.shot().moment.seconds;
    assert!((4.0..6.0).contains(&seconds) && !window.state().scene.is_playing);
    assert_eq!(red, (seconds * 25.5).round() as u8);
    window.folder.write("a.frag", shader.replace("0, 1)", "1, 1)"));
    window.awaits([red, 0, 255]);
}

#[test]
fn scene_eye_and_texture_transforms_reach_their_own_matrices() {
    let shader = "void main() { gl_FragColor = vec4(gl_ProjectionMatrix[0][0] < .9, gl_ModelViewMatrix[0][0] < .9, gl_TextureMatrix[0][0][0] < .9, 1); }";
    let mut window =
        Window::open(&[("s.glib", "Ortho -1 1 -1 1\nFragment a.frag\nProgram P\nQuadXY 0 99"), ("a.frag", shader)]);
    window.click("Camera");
    for (mover, color) in [("scene", [255, 0, 0]), ("eye", [0, 255, 0]), ("texture", [0, 0, 255])] {
        window.click(&format!("Move the {mover}"));
        window.drag(Pos2::new(100.0, 300.0), Vec2::new(100.0, 0.0));
        assert_eq!(window.color(), color, "{mover}");
        window.click("Reset the camera");
    }
    window.enter("Rotate Y", "50");
    window.folder.write("a.frag", shader.replace("gl_ProjectionMatrix[0][0] < .9", ".2"));
    window.awaits([51, 0, 255]);
}

#[test]
fn a_picked_object_moves_alone_and_a_pass_can_be_freed_from_the_camera() {
    let script = "Ortho -2 2 -2 2\nTexture2D 5 8 8\nRenderToTexture 5\nClear\nRenderToTexture\nColor 1 0 0\nQuadXY 0 9\nColor 0 1 0\nSphere .5\nRenderToTexture 5\nBox";
    let mut window = Window::open(&[("s.glib", script)]);
    let middle = window.harness.get_by_label("Picture").rect().center();
    let color_there = |window: &Window| {
        let picture = window.picture();
        let [width, height, _] = picture.size;
        <[u8; 3]>::try_from(&picture.bytes()[(height / 2 * width + width / 2) as usize * 4..][..3]).unwrap()
    };
    window.click("Camera");
    window.click("Move the object");
    window.click_at(middle + Vec2::new(200.0, 0.0));
    assert!(window.shows("Line 7: QuadXY 0 9"));
    window.click("Move Color (2)");
    window.click_at(middle);
    assert!(window.shows("Line 9: Sphere .5"));
    window.enter("Move X", "0.5");
    assert_eq!((color_there(&window), window.color()), ([255, 0, 0], [255, 0, 0]));
    window.click("Move Color");
    assert_eq!(color_there(&window), [0, 255, 0]);
}

#[test]
fn the_pointer_reaches_the_shader_in_pixels_from_the_bottom_left() {
    let shader = "uniform vec4 uMouse; void main() { gl_FragColor = vec4(uMouse.xy / 255., uMouse.z, 1); }";
    let mut window = Window::open(&[("s.glib", "Fragment a.frag\nProgram P\nFullscreenQuad"), ("a.frag", shader)]);
    let at = window.harness.get_by_label("Picture").rect().left_bottom() + Vec2::new(30.0, -70.0);
    window.harness.hover_at(at);
    window.awaits([30, 70, 0]);
    window.harness.drag_at(at);
    window.awaits([30, 70, 255]);
    window.harness.drop_at(at);
    window.awaits([30, 70, 0]);
}
