//! What a slider, an edit and a large scene cost, through the library.

use crate::measure::{at_least, at_most, note, peak_memory, race, run};
use crate::support::Project;
use glibpad::Scene;
use std::fmt::Write;

const GAIN: &str = "uniform sampler2D t; uniform float uGain; varying vec2 vST; void main() { gl_FragColor = texture2D(t, vST) * uGain; }";

pub fn slider() {
    let costly = "uniform float uSeed; varying vec2 vST; void main() { vec2 p = vST + uSeed; for (int i = 0; i < 40; i++) p = sin(p.yx * 2.3 + p); gl_FragColor = p.xyxy; }";
    let script = "Texture2D 5 window\nRenderToTexture 5\nFragment costly.frag\nProgram Costly\nFullscreenQuad\nRenderToTexture\nFragment gain.frag\nProgram Gain t 5\nFullscreenQuad";
    let project = Project::new(&[("s.glib", script), ("costly.frag", costly), ("gain.frag", GAIN)]);
    let dragging = |name: &'static str| {
        let (mut scene, mut value) = (Scene::open(project.path("s.glib")).unwrap(), 0.0);
        move || {
            value += 0.01;
            scene.set(name, &[value]).and_then(|()| scene.render(0, 800, 600)).unwrap();
        }
    };
    let [first, last] = race(21, [&mut dragging("uSeed"), &mut dragging("uGain")]);
    note("a slider on the first pass", first * 1e3, "ms");
    note("a slider on the last", last * 1e3, "ms");
    at_least("faster by", first / last, "x", 5.0);
}

/// A grid of `2 * side * side` triangles.
fn grid(side: usize) -> String {
    let mut text = String::from("vn 0 0 1\n");
    for at in 0..(side + 1) * (side + 1) {
        writeln!(text, "v {} {} 0", (at % (side + 1)) as f32 / side as f32, (at / (side + 1)) as f32 / side as f32)
            .unwrap();
    }
    for corner in (0..side * side).map(|cell| cell + cell / side + 1) {
        writeln!(text, "f {}//1 {}//1 {}//1 {}//1", corner, corner + 1, corner + side + 2, corner + side + 1).unwrap();
    }
    text
}

pub fn edit() {
    let script = "Texture2D 4 a.bmp\nTexture2D 6 b.bmp\nTexture2D 5 window\nRenderToTexture 5\nClear\nFragment gain.frag\nProgram A t 4 uGain 1\nObj grid.obj\nProgram B t 6 uGain 1\nBox\n\
        RenderToTexture\nFragment edited.frag\nProgram Edited t 5\nFullscreenQuad";
    let projects = [(1, 2), (708, 4096)].map(|(cells, side)| {
        let project =
            Project::new(&[("s.glib", script), ("gain.frag", GAIN), ("edited.frag", GAIN), ("grid.obj", &grid(cells))]);
        for (name, red) in [("a.bmp", 0), ("b.bmp", 255)] {
            image::RgbImage::from_fn(side, side, |x, y| [red, x as u8, y as u8].into())
                .save(project.path(name))
                .unwrap();
        }
        project
    });
    // Files written this instant are compared by content, as no model that is being worked with would be.
    std::thread::sleep(std::time::Duration::from_millis(2100));
    let [mut tiny, mut large] = projects.each_ref().map(|project| {
        let mut scene = Scene::open(project.path("s.glib")).unwrap();
        move || {
            project.write("edited.frag", GAIN.replace("* uGain", &format!("* .{}", never_before())));
            scene.reload().and_then(|()| scene.render(0, 600, 600)).unwrap();
        }
    });
    let [tiny, large] = race(31, [&mut tiny, &mut large]);
    note("a shader edit in a tiny scene, to new pixels", tiny * 1e3, "ms");
    note("with a million triangles and two 4096x4096 textures", large * 1e3, "ms");
    at_most("against the tiny scene", large / tiny, "x", 1.5);
}

/// Digits that keep the driver's shader cache from having seen the text.
pub fn never_before() -> u32 {
    std::time::UNIX_EPOCH.elapsed().unwrap().subsec_nanos()
}

pub fn scaling() {
    let lines = |count: usize| {
        "PushMatrix\nTranslate .1 0 0\nColor 1 0 0\nTriangles 0 0 0 0 .01 0 .01 0 0\nPopMatrix\n".repeat(count / 5)
    };
    let pass = |index: usize| {
        format!(
            "Texture2D {0} 16 16\nRenderToTexture {0}\nProgram P{index} t {1} uGain <0 1 2>\nFullscreenQuad\n",
            5 + index % 2,
            6 - index % 2
        )
    };
    let passes = |count: usize| {
        format!("Fragment gain.frag\n{}RenderToTexture\nFullscreenQuad", (0..count).map(pass).collect::<String>())
    };
    let cases = [
        ("script of 2,000 lines", [lines(2000), lines(20_000)]),
        ("100 passes", [passes(100), passes(1000)]),
        ("mesh of 100,000 triangles", ["Obj small.obj".into(), "Obj large.obj".into()]),
    ];
    let project = Project::new(&[("gain.frag", GAIN), ("small.obj", &grid(224)), ("large.obj", &grid(708))]);
    for (name, scripts) in cases {
        scripts.iter().enumerate().for_each(|(index, script)| project.write(&format!("{index}.glib"), script));
        let command = |index: usize| project.command(&format!("render {index}.glib --size 64x64 -o a.png"));
        let [usual, tenfold] = race(3, [&mut || run(&mut command(0)), &mut || run(&mut command(1))]);
        note(&format!("{name}: start to exit"), usual * 1e3, "ms");
        at_most("  time at ten times that", tenfold / usual, "x", 10.0);
        at_most("  memory at ten times that", peak_memory(&mut command(1)) / peak_memory(&mut command(0)), "x", 10.0);
    }
}
