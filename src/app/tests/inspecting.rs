//! The pass strip and the pixel inspector.

use super::*;
use crate::gpu::Texture;
use crate::picture::{Format, Kind, raw};

const PASSES: [(&str, &str); 3] = [
    (
        "s.glib",
        "Texture2D 5 4 2 format=rgba32f filter=nearest\nTexture2D 8 4 2 format=depth\nOrtho -1 1 -1 1\nRenderToTexture 5 depth=8\nClear\nFragment a.frag\nProgram First\nQuadXY 500\n\
        RenderToTexture 5\nFragment b.frag\nProgram Second t 5\nFullscreenQuad\nRenderToTexture\nProgram Show t 5\nFullscreenQuad",
    ),
    (
        "a.frag",
        "uniform float zero; void main() { vec2 p = gl_FragCoord.xy; gl_FragColor = p.y > 1. ? vec4(p.x > 2. ? 1. / zero : zero / zero) : vec4(p.x * 1000.125, -.1, 3, 4); }",
    ),
    ("b.frag", "uniform sampler2D t; void main() { gl_FragColor = texture2D(t, vec2(0)) * 2.; }"),
];

impl Window {
    /// The colours that the inspector gives the 4x2 texels, bottom row first.
    fn inspected_colors(&self) -> Vec<[u8; 3]> {
        let canvas = Texture::flat(&self.gpu, [4, 2], Format::Rgba8).unwrap();
        let loan = self.shot().inspected.as_ref().unwrap().texture.as_ref().unwrap();
        let texture = Borrower::new(&self.gpu).open(loan).unwrap();
        self.gpu.draw_into_texture(&canvas).unwrap();
        let look = self.state().workspace.inspection.unwrap().look;
        crate::render::Viewer::new(&self.gpu).draw(&texture, [0.0, 0.0, 4.0, 2.0], &look).unwrap();
        canvas.read(false).bytes().chunks(4).map(|pixel| pixel[..3].try_into().unwrap()).collect()
    }
}

#[test]
fn a_pass_is_seen_as_it_stood_with_exact_values() {
    let mut window = Window::open(&PASSES);
    window.click("Passes");
    assert!(window.shows("4×2 rgba32f") && window.shows("writes 5, 8") && window.shows("reads 5; writes screen"));
    window.until("a time for each pass", |window| window.harness.query_all_by_label_contains(" ms").count() == 3);
    window.click("Inspect First");
    window.point_at(0.4, 0.6);
    assert!(window.shows("texel 1, 0") && window.shows("R 1500.1875") && window.shows("G -0.1"));
    window.point_at(0.9, 0.4);
    assert!(window.shows("R inf"));
    window.click("unit 8");
    assert!(window.shows("depth 0.25"));
    window.click("Inspect Second");
    window.point_at(0.4, 0.6);
    assert!(window.shows("R 1000.125"));

    window.click("Close the inspector");
    window.click("Passes");
    assert!(window.shot().thumbnails.is_empty() && window.shot().inspected.is_none());
}

#[test]
fn channels_range_marks_and_zoom() {
    let mut window = Window::open(&PASSES);
    window.click("Passes");
    window.click("Inspect First");
    assert_eq!([0, 4, 7].map(|at| window.inspected_colors()[at]), [[255, 0, 255], [255, 0, 255], [0, 255, 255]]);
    window.click("B");
    window.enter("White point", "15");
    assert_eq!([0, 4].map(|at| window.inspected_colors()[at]), [[51; 3], [255, 0, 255]]);
    window.click("R");
    window.click("Fit");
    window.click("Mark NaN");
    assert_eq!(
        [0, 1, 2, 3, 7].map(|at| window.inspected_colors()[at]),
        [[0; 3], [85; 3], [170; 3], [255; 3], [255; 3]]
    );

    window.point_at(0.4, 0.6);
    window.harness.event(egui::Event::Zoom(1.2));
    window.settle();
    assert!(window.state().workspace.inspection.as_ref().unwrap().zoom > 1.1 && window.shows("texel 1, 0"));
    window.drag(window.harness.get_by_label("Texels").rect().center(), Vec2::new(-200.0, 0.0));
    window.point_at(0.4, 0.6);
    assert!(window.shows("texel 2, 0") || window.shows("texel 3, 0"));
}

#[test]
fn cube_faces_and_volume_slices_can_be_viewed() {
    let folder = Folder::new(&[("s.glib", "Texture3D 5 volume\nCubeMap 6 f0 f1 f2 f3 f4 f5\nTeapot")]);
    folder.write("volume", [raw::header([1, 1, 2], Kind::Volume), vec![11; 4], vec![22; 4]].concat());
    (0..6).for_each(|face| {
        folder.write(
            &format!("f{face}"),
            [raw::header([2, 2, 1], Kind::Flat), (0..16).map(|at| 100 + 10 * face + at / 4).collect()].concat(),
        )
    });
    let mut window = Window::in_folder(folder);
    window.click("Passes");
    window.click("Inspect volume");
    window.enter("Slice", "1");
    window.point_at(0.5, 0.5);
    assert!(window.shows("R  22"));
    window.click("Inspect f0");
    for (face, name) in ["+X", "-X", "+Y", "-Y", "+Z", "-Z"].into_iter().enumerate().rev() {
        window.click("Face");
        window.click(name);
        window.point_at(0.55, 0.6);
        assert!(window.shows(&format!("R {}", 101 + 10 * face)), "{name}");
    }
}

#[test]
fn sixty_sliders_and_forty_passes_fit_800_by_600() {
    let names: Vec<String> = (0..60).map(|index| format!("uWithAVeryLongNameIndeed{index}")).collect();
    let shader = format!("uniform float {}; void main() {{ gl_FragColor = vec4({}); }}", names.join(", "), names[59]);
    let sliders: String = names.iter().map(|name| format!(" {name} <0 0 1>")).collect();
    let script = format!("Fragment a.frag\nProgram P{sliders}\n{}", "RenderToTexture\nFullscreenQuad\n".repeat(40));
    let mut window = Window::open(&[("s.glib", &script), ("a.frag", &shader)]);
    window.click("Passes");
    window.click("Editor");
    let picture = window.harness.get_by_label("Picture").rect();
    assert!(picture.width() >= 190.0 && picture.height() >= 350.0, "{picture:?}");
    for label in [format!("{} slider", names[59]), "Inspect P (40)".into()] {
        window.harness.get_by_label(&label).scroll_to_me();
        window.harness.run_steps(40);
        assert!(window.harness.ctx.content_rect().contains_rect(window.harness.get_by_label(&label).rect()), "{label}");
        window.click(&label);
    }
    assert!(window.shows("After P (40)") && window.color()[0].abs_diff(127) < 9);
}

#[test]
fn a_paused_simulation_never_shows_a_later_pass_as_an_earlier_one() {
    let script = "Texture2D 5 1 1 format=r32f\nRenderToTexture 5\nFragment a.frag\nProgram First t 5\nFullscreenQuad\nRenderToTexture 5\nProgram Second t 5\nFullscreenQuad\nRenderToTexture\nFullscreenQuad";
    let mut window = Window::open(&[
        ("s.glib", script),
        ("a.frag", "uniform sampler2D t; void main() { gl_FragColor = texture2D(t, vec2(0)) + 1.; }"),
    ]);
    [Key::Space, Key::R, Key::P].into_iter().for_each(|key| window.press(key));
    window.click("Inspect First");
    assert!(window.shows("Step once"));
    window.click("Inspect Second");
    window.press(Key::Period);
    for (pass, value) in [("Inspect First", "R 3.0"), ("Inspect Second", "R 4.0")] {
        window.click(pass);
        window.point_at(0.5, 0.5);
        assert!(window.shows(value), "{pass}");
    }
}

#[test]
fn a_storage_buffer_is_inspected_as_typed_rows() {
    let fill = "#version 430\nlayout(local_size_x = 1) in; struct Item { vec2 place; int count; }; buffer Items { uint total; Item items[]; };\n\
        void main() { int at = int(gl_GlobalInvocationID.x); total = 1000u; items[at] = Item(vec2(.25), -at); }";
    let script = "StorageBuffer Items 1000\nCompute fill.comp\nProgram Fill\nDispatch 1000\n";
    let mut window = Window::open(&[("s.glib", script), ("fill.comp", fill)]);
    window.press(Key::P);
    window.click("Inspect Items");
    let has = |window: &Window, text: &str| window.harness.query_all_by_label_contains(text).next().is_some();
    window.until("the first rows", |window| has(window, " -3 ") && has(window, "int count") && has(window, " 1000 "));
    window.enter("First row", "990");
    window.until("the last rows", |window| has(window, " -999 ") && !has(window, " -3 "));
    window.press(Key::Escape);
    assert!(window.shows("Picture"));
}
