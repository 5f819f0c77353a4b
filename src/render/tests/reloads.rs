//! What survives a reload, a resize, a pause and a reset.

use super::targets::{COUNT, PATTERN, SHOW, scene, shader};
use crate::gpu::Feature;
use crate::render::{Inputs, Mode, Output};
use crate::testing::{gpu, pixel, run, unit};

const SIMULATION: &str = "Texture2D 5 4 4 format=rgba32f; RenderToTexture 5; Once; Fragment seed; Program Seed; FullscreenQuad; End; \
    Fragment count; Program Rule t 5; FullscreenQuad; RenderToTexture; Fragment show; Program Show t 5 k <0 1 2>; FullscreenQuad";
const SHADERS: [(&str, &str); 3] = [("seed", "o = vec4(100)"), COUNT, ("show", "o = texture(t, vST) * k / 255.")];

#[test]
fn editing_the_rule_keeps_the_state_and_editing_the_seed_starts_over() {
    let folder = scene(SIMULATION, &SHADERS);
    let mut renderer = folder.renderer([2, 2]);
    run(&mut renderer, 0..5);
    let edits = [
        ("count", shader("o = texelFetch(t, p, 0) + 10."), 115),
        ("s.glib", format!("# moved down\nTexture2D 9 1 1\n{}", folder.read("s.glib").replace("4 4", "8 8")), 125),
        ("seed", shader("o = vec4(50)"), 60),
    ];
    for (name, text, expected) in edits {
        folder.write(name, text);
        renderer.reload(folder.plan()).unwrap();
        run(&mut renderer, 5..6);
        assert_eq!(pixel(&renderer, 0, 0)[0], expected, "{name}");
    }
    folder.write("count", shader("o = vec2(1)"));
    assert!(renderer.reload(folder.plan()).is_err());
    run(&mut renderer, 6..7);
    assert_eq!(pixel(&renderer, 0, 0)[0], 70);
    renderer.reset().unwrap();
    run(&mut renderer, 0..1);
    assert_eq!(pixel(&renderer, 0, 0)[0], 60);
}

#[test]
fn a_paused_redraw_shows_a_slider_without_advancing() {
    let mut renderer = scene(SIMULATION, &SHADERS).renderer([2, 2]);
    run(&mut renderer, 0..5);
    let mut inputs = Inputs::default();
    inputs.values.assign(renderer.plan(), "Show.k", &[2.0]).unwrap();
    renderer.render(&inputs, Mode::Redraw).unwrap();
    assert_eq!((pixel(&renderer, 0, 0)[0], unit(&renderer, 5)[0][0]), (210, 105.0));
}

#[test]
fn stepping_through_leaves_out_what_only_feeds_the_screen() {
    let mut renderer = scene(SIMULATION, &SHADERS).renderer([2, 2]);
    (0..10).for_each(|_| renderer.render(&Inputs::default(), Mode::StepThrough).unwrap());
    assert_eq!((renderer.passes_run, unit(&renderer, 5)[0][0]), (11, 110.0));
}

#[test]
fn a_life_board_survives_a_resize_cell_for_cell_on_every_path() {
    let rule = "int n = 0; for (int i = 0; i < 9; i++) n += int(texture(t, (gl_FragCoord.xy + vec2(i % 3 - 1, i / 3 - 1)) / textureSize(t, 0)).r); \
        o = vec4(n == 3 || n == 4 && texelFetch(t, p, 0).r > .5)";
    let glider = "o = vec4(p == ivec2(3, 2) || p == ivec2(4, 3) || p.y == 4 && p.x >= 2 && p.x <= 4)";
    let folder = scene(
        &SIMULATION.replace("4 4 format=rgba32f", "window filter=nearest"),
        &[("seed", glider), ("count", rule), SHADERS[2]],
    );
    let gpu = gpu();
    for (copy_image, blit) in [(true, true), (false, true), (false, false)] {
        gpu.capabilities.set(Feature::CopyImage, copy_image);
        gpu.capabilities.set(Feature::Blit, blit);
        let mut renderer = folder.renderer([12, 12]);
        run(&mut renderer, 0..2);
        renderer.resize(Output::plain([21, 10])).unwrap();
        run(&mut renderer, 2..4);
        let alive =
            unit(&renderer, 5).into_iter().zip(0..).filter(|(cell, _)| cell[0] > 0.5).map(|(_, at)| (at % 21, at / 21));
        assert_eq!(alive.collect::<Vec<_>>(), [(4, 3), (5, 4), (3, 5), (4, 5), (5, 5)]);
    }
}

#[test]
fn a_filtered_target_is_stretched_by_a_resize() {
    let script = "Texture2D 5 window .5; Once; RenderToTexture 5; Fragment half; Program P; FullscreenQuad; End; RenderToTexture; Fragment show; Program Show t 5; FullscreenQuad";
    let mut renderer = scene(script, &[("half", "o = vec4(vST.x > .5)"), SHOW]).renderer([16, 16]);
    run(&mut renderer, 0..1);
    renderer.resize(Output::plain([64, 40])).unwrap();
    run(&mut renderer, 1..2);
    assert_eq!(
        (renderer.texture(1).size, pixel(&renderer, 22, 39)[0], pixel(&renderer, 42, 39)[0]),
        ([32, 20, 1], 0, 255)
    );
}

#[test]
fn a_slider_on_the_last_pass_runs_only_that_pass_and_so_does_an_edit_to_it() {
    let script = "Texture2D 5 8 8; RenderToTexture 5; Fragment pattern; Program P; FullscreenQuad; RenderToTexture; Fragment show; Program Show t 5 k <0 1 2>; FullscreenQuad";
    let folder = scene(script, &[PATTERN, SHADERS[2]]);
    let (mut renderer, mut inputs) = (folder.renderer([8, 8]), Inputs::default());
    run(&mut renderer, 0..3);
    assert_eq!(renderer.passes_run, 2);
    inputs.values.assign(renderer.plan(), "Show.k", &[2.0]).unwrap();
    renderer.render(&inputs, Mode::Advance).unwrap();
    folder.write("show", shader(SHOW.1));
    renderer.reload(folder.plan()).unwrap();
    renderer.render(&inputs, Mode::Advance).unwrap();
    assert_eq!(renderer.passes_run, 4);
}

#[test]
fn editing_a_formula_inside_once_starts_over() {
    let script = SIMULATION.replace("Program Seed", "Program Seed k \"width\"");
    let folder = scene(&script, &[("seed", "o = vec4(k)"), SHADERS[1], SHADERS[2]]);
    let mut renderer = folder.renderer([2, 2]);
    run(&mut renderer, 0..5);
    folder.write("s.glib", folder.read("s.glib").replace("width", "width * 10"));
    renderer.reload(folder.plan()).unwrap();
    run(&mut renderer, 5..6);
    assert_eq!(pixel(&renderer, 0, 0)[0], 21);
}
