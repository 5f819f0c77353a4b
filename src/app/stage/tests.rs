//! The clock, and the choice of scale.

use super::clock::Clock;
use super::scale::AutoScale;
use crate::render::Cost;
use std::time::{Duration, Instant};

#[test]
fn speed_sets_how_many_steps_a_simulation_takes() {
    for (speed, steps) in [(0.25, 15), (1.0, 60), (4.0, 240)] {
        let (mut clock, start) = (Clock::default(), Instant::now());
        let deltas: Vec<f64> =
            (0..=60).flat_map(|tick| clock.tick(start + Duration::from_secs(tick) / 60, speed, true)).collect();
        assert!(deltas.len() == steps && (deltas.iter().sum::<f64>() - speed).abs() < 1e-6, "{speed}: {deltas:?}");
    }
}

/// The scale of each frame, given what each would cost at full scale: on its pixels, and apart from them.
fn scales(frames: &[(f64, f64)]) -> Vec<f32> {
    let mut auto = AutoScale::default();
    let draw = |&(pixels, fixed): &(f64, f64)| {
        let cost = |scale: f32| Cost { scalable: pixels * f64::from(scale * scale), fixed, skipped: 0.0 };
        while auto.judge_outlook(cost(auto.factor())) {}
        let scale = auto.factor();
        auto.judge_frame(cost(scale));
        scale
    };
    frames.iter().map(draw).collect()
}

#[test]
fn auto_leaves_a_fast_scene_alone_even_after_a_hiccup() {
    assert_eq!(scales(&[(0.06, 0.0), (0.15, 0.0), (0.06, 0.0), (0.01, 0.0)]), [1.0; 4]);
}

#[test]
fn auto_lowers_a_slow_scene_just_enough_and_holds_steady() {
    assert_eq!(scales(&[(0.1, 0.0); 5]), [1.0, 1.0, 0.5, 0.5, 0.5]);
    assert_eq!(scales(&[(0.6, 0.0); 3]), [0.25; 3]);
    assert_eq!(scales(&[(10.0, 0.0), (10.0, 0.0), (0.01, 0.0), (0.01, 0.0)]), [0.125, 0.125, 0.125, 1.0]);
}

#[test]
fn auto_does_not_blur_a_scene_that_fewer_pixels_would_not_help() {
    assert_eq!(scales(&[(0.1, 0.5); 4]), [1.0; 4]);
}

#[test]
fn auto_does_not_rise_on_the_strength_of_skipped_passes() {
    let mut auto = AutoScale::default();
    assert!(auto.judge_outlook(Cost { scalable: 0.6, ..Cost::default() }));
    auto.judge_frame(Cost { scalable: 0.001, fixed: 0.0, skipped: 0.036 });
    assert_eq!(auto.factor(), 0.25);
}
