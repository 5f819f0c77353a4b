//! The slicer against models of GPUs, and the cells against the pixels that they must cover.

use super::*;
use crate::testing::seeded;
use proptest::prelude::*;
use std::ops::Range;

const WINDOW: SliceSize = SliceSize::Timed { seconds: 0.008, growth: 4.0 };
const CELLS: u64 = 2200;

/// The time of each slice.
fn run(slicer: &mut Slicer, seconds: impl Fn(Range<u64>) -> f64) -> Vec<f64> {
    let mut times = Vec::new();
    while !slicer.is_done() {
        times.push(seconds(slicer.next_slice()));
        slicer.record(times[times.len() - 1]);
    }
    times
}

fn longest(times: &[f64]) -> f64 {
    times.iter().copied().fold(0.0, f64::max)
}

#[test]
fn slices_are_short_and_cost_little_whatever_the_shader_costs() {
    for whole in [0.1, 1.0, 10.0] {
        let seconds = |cells: Range<u64>| 1e-4 + whole * cells.count() as f64 / CELLS as f64;
        let mut first = Slicer::from_nothing(WINDOW, CELLS, Spread::Unknown);
        let times = run(&mut first, seconds);
        assert!((first.whole_seconds() / whole - 1.0).abs() < 0.01);
        let again = run(&mut Slicer::from_experience(CELLS, first.experience().unwrap()), seconds);
        for times in [times, again] {
            assert!(longest(&times) < 0.015 && times.iter().sum::<f64>() < whole * 1.03, "{whole}: {times:?}");
        }
    }
}

#[test]
fn long_slices_turn_short_at_once_when_the_window_wakes() {
    let seconds = |cells: Range<u64>| 1e-4 + cells.count() as f64 / CELLS as f64;
    let mut relaxed =
        Slicer::from_nothing(Pace { size: WINDOW, takes_turns: true }.relaxed().size, CELLS, Spread::Unknown);
    assert!(longest(&run(&mut relaxed, seconds)) > 0.02);
    let mut woken = Slicer::from_experience(CELLS, relaxed.experience().unwrap());
    woken.follow(WINDOW);
    assert!(longest(&run(&mut woken, seconds)) < 0.01);
}

#[test]
fn a_wide_gpu_is_given_enough_to_keep_it_busy() {
    // It shades 200 cells in the 20 ms that one takes.
    let seconds = |cells: Range<u64>| 1e-4 + 0.02 * (cells.count() as f64 / 200.0).ceil();
    let mut first = Slicer::from_nothing(WINDOW, CELLS * 10, Spread::Unknown);
    let times = run(&mut first, seconds);
    assert!(longest(&times) < 0.1 && times.iter().sum::<f64>() < 1.4 * seconds(0..CELLS * 10), "{times:?}");
}

#[test]
fn dear_vertices_are_not_transformed_again_and_again() {
    let times =
        run(&mut Slicer::from_nothing(WINDOW, CELLS, Spread::Unknown), |cells| 0.05 + 1e-6 * cells.count() as f64);
    assert!(times.len() <= 6, "{times:?}");
}

#[test]
fn a_late_compile_is_not_taken_for_the_cost_of_a_slice() {
    let mut slicer = Slicer::from_nothing(WINDOW, CELLS, Spread::Unknown);
    slicer.record(2.0);
    assert!(longest(&run(&mut slicer, |cells| 1e-4 + 1e-3 * cells.count() as f64)) < 0.012);
    assert!((slicer.whole_seconds() - 2.2).abs() < 0.01);
}

#[test]
fn a_free_start_does_not_lead_to_one_long_slice() {
    let seconds = |cells: Range<u64>| 5e-5 + 1e-3 * cells.filter(|&cell| cell > 1500).count() as f64;
    assert!(longest(&run(&mut Slicer::from_nothing(WINDOW, CELLS, Spread::Unknown), seconds)) < 0.12);
}

#[test]
fn an_even_cost_is_found_in_fewer_slices_and_none_is_long() {
    let slices = |spread: Spread| {
        run(&mut Slicer::from_nothing(WINDOW, CELLS, spread), |cells| 1e-4 + cells.count() as f64 * 4e-7)
    };
    assert!(slices(Spread::Even).len() < slices(Spread::Seen).len() && longest(&slices(Spread::Even)) < 0.01);
}

#[test]
fn with_slices_turned_off_there_is_one() {
    assert_eq!(run(&mut Slicer::from_nothing(SliceSize::Whole, CELLS, Spread::Seen), |_| 1.0).len(), 1);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn slices_of_an_area_cover_each_pixel_once(width in 1..200_u32, height in 1..70_u32, step in 1..30_u64) {
        let cells = u64::from(width.div_ceil(16) * (height - height / 8 * 4).div_ceil(4));
        let slices = (0..cells).step_by(step as usize).map(|first| first..cells.min(first + step));
        let rectangles: Vec<_> = slices.flat_map(|slice| rectangles([width, height], slice)).collect();
        for at in (0..width * height).map(|index| [(index % width) as i32, (index / width) as i32]) {
            let holds = |rect: &&crate::gpu::Rect| {
                (0..2).all(|axis| (0..rect.size[axis] as i32).contains(&(at[axis] - rect.origin[axis])))
            };
            prop_assert_eq!(rectangles.iter().filter(holds).count(), 1);
        }
    }

    #[test]
    fn blocks_hold_just_their_cells(grid in [1..6_u32, 1..6_u32, 1..6_u32], ends in [0..126_u64, 0..126_u64]) {
        let [from, to] = ends.map(|end| end % (u64::from(grid[0] * grid[1] * grid[2]) + 1));
        let mut held = Vec::new();
        for block in blocks(grid, from..to) {
            let along = |axis: usize| block.first[axis]..block.first[axis] + block.count[axis];
            for z in along(2) {
                held.extend(along(1).flat_map(|y| along(0).map(move |x| u64::from((z * grid[1] + y) * grid[0] + x))));
            }
        }
        prop_assert_eq!(held, (from..to).collect::<Vec<_>>());
    }
}
