//! The bundled scenes against CPU implementations.

use crate::files::Files;
use crate::render::{Inputs, Mode, Output, Renderer};
use crate::scene;
use crate::source::bundled;
use crate::testing::{self, floats, gpu, run, unit};

fn open(name: &str, size: [u32; 2]) -> Renderer {
    let loaded = scene::load(&bundled::path(name).unwrap(), &Default::default(), &mut Files::default());
    assert!(loaded.report.all().is_empty(), "{}", testing::text(&loaded.report));
    Renderer::new(&gpu(), loaded.plan.unwrap(), Output::plain(size)).unwrap()
}

#[test]
fn every_bundled_scene_draws_a_picture_with_no_warning() {
    for scene in bundled::scenes() {
        let mut renderer = open(scene.name, [96, 64]);
        run(&mut renderer, 0..3);
        let picture = floats(renderer.screen());
        assert!(picture.iter().filter(|pixel| **pixel != picture[0]).count() > 20, "{}", scene.name);
    }
}

fn board(renderer: &Renderer) -> Vec<bool> {
    unit(renderer, 5).iter().map(|cell| cell[0] > 0.5).collect()
}

#[test]
fn life_agrees_with_the_cpu_for_200_generations() {
    const SIDE: usize = 150;
    let mut renderer = open("life", [8, 8]);
    run(&mut renderer, 0..1);
    let mut cells = board(&renderer);
    assert!((4000..12000).contains(&cells.iter().filter(|&&alive| alive).count()));
    for generation in 1..=200 {
        let next = |at: usize| {
            let around = (0..9)
                .filter(|step| {
                    cells[(at / SIDE + SIDE - 1 + step / 3) % SIDE * SIDE + (at + SIDE - 1 + step % 3) % SIDE]
                })
                .count();
            around == 3 || around == 4 && cells[at]
        };
        cells = (0..SIDE * SIDE).map(next).collect();
        run(&mut renderer, generation..generation + 1);
        assert!(board(&renderer) == cells, "generation {generation}");
    }
}

#[test]
fn the_mouse_draws_cells_in_life() {
    let (mut renderer, mut inputs) = (open("life", [300, 300]), Inputs::default());
    for (name, value) in [("uDensity", 0.0), ("uRadius", 0.5)] {
        inputs.values.assign(renderer.plan(), name, &[value]).unwrap();
    }
    (inputs.pointer.position, inputs.pointer.buttons) = (glam::vec2(10.5, 100.5) / 150.0, [true, false]);
    renderer.render(&inputs, Mode::Advance).unwrap();
    let alive: Vec<usize> =
        board(&renderer).iter().enumerate().filter(|(_, alive)| **alive).map(|(at, _)| at).collect();
    assert_eq!(alive, [100 * 150 + 10]);
}

#[test]
fn sobel_agrees_with_the_cpu() {
    let (width, height) = (160, 120);
    let (mut renderer, mut inputs) = (open("edge-detect", [width as u32, height as u32]), Inputs::default());
    inputs.values.assign(renderer.plan(), "uOnlyEdges", &[1.0]).unwrap();
    renderer.render(&inputs, Mode::Advance).unwrap();
    let (source, edges) = (unit(&renderer, 6), floats(renderer.screen()));
    let luminance = |x: i32, y: i32| {
        let [red, green, blue, _] = source[(y.clamp(0, height - 1) * width + x.clamp(0, width - 1)) as usize];
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    };
    for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
        let column = |x: i32| luminance(x, y - 1) + 2.0 * luminance(x, y) + luminance(x, y + 1);
        let row = |y: i32| luminance(x - 1, y) + 2.0 * luminance(x, y) + luminance(x + 1, y);
        let expected = (column(x + 1) - column(x - 1)).hypot(row(y + 1) - row(y - 1)).min(1.0);
        assert!((edges[(y * width + x) as usize][0] - expected).abs() <= 2.0 / 255.0, "at {x}, {y}");
    }
    assert!(edges.iter().filter(|edge| edge[0] > 0.5).count() > 500);
}

#[test]
fn the_path_tracer_starts_over_when_a_control_the_camera_or_the_size_changes() {
    let mut renderer = open("path-tracer", [8, 8]);
    let mut inputs = Inputs::default();
    let mut counts = Vec::new();
    for frame in 0..9 {
        match frame {
            3 => inputs.values.assign(renderer.plan(), "uOrbit", &[0.0]).unwrap(),
            5 => inputs.camera.scene.scale = 2.0,
            7 => renderer.resize(Output::plain([9, 9])).unwrap(),
            _ => {}
        }
        inputs.go_to(frame);
        renderer.render(&inputs, Mode::Advance).unwrap();
        counts.push(unit(&renderer, 5)[0][3] as u32);
    }
    assert_eq!(counts, [1, 2, 3, 1, 2, 1, 2, 1, 2]);
}
