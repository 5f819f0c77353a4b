use super::*;
use std::sync::Arc;

#[test]
fn smoothing_keeps_four_fifths_of_the_last_frame() {
    // Silent for a second, and then a constant level. At one frame a second, no window holds both.
    let level = 0.02;
    let samples = (0..10 * RATE).map(|position| [if position < RATE { 0 } else { quantise(level) }; 2]).collect();
    let track = Track::new(samples).unwrap();
    let mut analyser = Analyser::default();
    for frame in [5, 1, 2, 3] {
        let magnitude = 0.42 * f64::from(level) * (1.0 - 0.8_f64.powi(frame - 1));
        let expected = (255.0 * (20.0 * magnitude.log10() + 100.0) / 70.0) as u8;
        assert_eq!(analyser.spectrum(&track, Side::Both, frame as u64, 1.0)[0], expected, "frame {frame}");
    }
}

#[test]
fn a_mix_loops_its_files_and_saturates() {
    let track = Arc::new(Track::new(vec![[1, 30_000], [2, 0]]).unwrap());
    let mix = Mix { tracks: vec![track], stretches: [(2, Arc::new(vec![[10, 30_000]]))].into() };
    assert_eq!(mix.samples(1..5), [[2, 0], [11, i16::MAX], [2, 0], [1, 30_000]]);
    assert_eq!([f32::NAN, 7.0, -0.5].map(quantise), [0, i16::MAX, -16384]);
}
