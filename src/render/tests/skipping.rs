//! Skipping a pass must never change a picture.

use super::targets::{scene, shader};
use crate::gpu::Feature;
use crate::render::{Inputs, Mode, Output};
use crate::testing::{floats, gpu, seeded};
use proptest::prelude::*;

pub const SHADERS: [(&str, &str); 4] = [
    ("0", "o = vec4(vST * k, .3, .8)"),
    ("1", "o = fract(texture(t, vST.yx) * (1. + k) + .1)"),
    ("2", "o = vec4(texture(t, vST).rg, texture(u, vST * 3.).b, .5 + k * .1)"),
    ("3", "if (vST.x > k) discard; o = vec4(fract(uFrame * .3), vST, 1)"),
];

pub fn pass() -> impl Strategy<Value = String> {
    let select = |choices: &'static [&'static str]| proptest::sample::select(choices);
    let draws = select(&[
        "FullscreenQuad",
        "QuadXY",
        "QuadXY .5 .5",
        "Sphere .8 6 4",
        "Clear; Box 1 1 1",
        "Enable blend; FullscreenQuad; Disable blend",
    ]);
    let targets = select(&["", "4", "5", "6", "4 5", "4 depth=7"]);
    let raster = (targets, 0..4, 4..8, 4..7, draws).prop_map(|(target, shader, t, u, draw)| {
        format!("RenderToTexture {target}; Fragment {shader}; Program P{shader} t {t} u {u} k <0 .5 1>; {draw}")
    });
    let work = prop_oneof![6 => raster, 1 => (4..7, 4..7).prop_map(|(from, to)| format!("CopyTexture {from} {to}"))];
    let wrapper = select(&["@", "@", "@", "@", "@", "Once; @; End", "Repeat <0 2 3>; @; End", "@; SwapBuffers"]);
    (work, wrapper).prop_map(|(work, wrapper)| wrapper.replace('@', &work))
}

pub fn script(passes: &[String]) -> String {
    let textures = "Texture2D 4 8 8; Texture2D 5 8 8 format=rgba16f filter=trilinear; Texture2D 6 window; Texture2D 7 8 8 format=depth";
    format!("LookAt 0 0 3 0 0 0 0 1 0; {textures}; {}; Animate", passes.join("; "))
}

#[derive(Debug, Clone)]
enum Change {
    Nothing,
    NextFrame,
    Slider(usize, u8),
    Camera(u8),
    Shader(usize, u8),
    Pass(usize, String),
    Resize(u32),
    Reset,
}

fn change() -> impl Strategy<Value = Change> {
    prop_oneof![
        2 => Just(Change::Nothing),
        2 => Just(Change::NextFrame),
        4 => (0..8_usize, 0..3_u8).prop_map(|(control, value)| Change::Slider(control, value)),
        2 => (0..3_u8).prop_map(Change::Camera),
        2 => (0..4_usize, 0..2_u8).prop_map(|(shader, edit)| Change::Shader(shader, edit)),
        2 => (0..6_usize, pass()).prop_map(|(index, pass)| Change::Pass(index, pass)),
        1 => (7..10_u32).prop_map(Change::Resize),
        1 => Just(Change::Reset),
    ]
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn skipping_gives_the_same_textures_as_running_everything(
        mut passes in proptest::collection::vec(pass(), 1..6),
        changes in proptest::collection::vec((change(), proptest::bool::weighted(0.2)), 1..14),
    ) {
        let (gpu, folder, mut inputs) = (gpu(), scene(&script(&passes), &SHADERS), Inputs::default());
        let mut renderers = [folder.renderer([8, 8]), folder.renderer([8, 8])];
        for (change, is_paused) in changes {
            match &change {
                Change::NextFrame => inputs.go_to(inputs.frame + 1),
                Change::Slider(index, value) => renderers[0].plan().controls().nth(*index).into_iter().for_each(|control| inputs.values.set(control, vec![f64::from(*value) / 2.0])),
                Change::Camera(turn) => inputs.camera.scene.rotation.y = f32::from(*turn) * 20.0,
                Change::Shader(index, edit) => folder.write(SHADERS[*index].0, shader(&format!("{}; o.b += {edit}. * .2", SHADERS[*index].1))),
                Change::Pass(index, pass) => {
                    *passes.iter_mut().take(index + 1).last().unwrap() = pass.clone();
                    folder.write("s.glib", script(&passes).replace("; ", "\n"));
                }
                Change::Nothing | Change::Resize(_) | Change::Reset => {}
            }
            for (renderer, skips) in renderers.iter_mut().zip([true, false]) {
                match change {
                    Change::Shader(..) | Change::Pass(..) => renderer.reload(folder.plan()).unwrap(),
                    Change::Resize(side) => renderer.resize(Output::plain([side, 8])).unwrap(),
                    Change::Reset => renderer.reset().unwrap(),
                    _ => {}
                }
                gpu.capabilities.set(Feature::PassSkipping, skips);
                renderer.render(&inputs, if is_paused { Mode::Redraw } else { Mode::Advance }).unwrap();
                prop_assert!(renderer.check().is_ok());
            }
            for id in 0..5 {
                prop_assert!(floats(renderers[0].texture(id)) == floats(renderers[1].texture(id)), "texture {id} after {change:?}");
            }
        }
    }
}
