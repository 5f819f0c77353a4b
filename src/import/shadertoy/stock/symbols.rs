//! Outlines for the font's symbols that Hack lacks, on a grid of any scale with y up.

use super::outline::Outline;
use skrifa::outline::OutlinePen;

type Polygon = &'static [[i8; 2]];

const BACK: Polygon = &[[0, 7], [8, 0], [8, 14]];
const BACK_AGAIN: Polygon = &[[8, 7], [16, 0], [16, 14]];
const FORWARD: Polygon = &[[0, 0], [8, 7], [0, 14]];
const FORWARD_AGAIN: Polygon = &[[8, 0], [16, 7], [8, 14]];
const SPEAKER: Polygon = &[[0, 5], [4, 5], [9, 0], [9, 16], [4, 11], [0, 11]];
const WAVE: Polygon = &[[12, 2], [14, 2], [16, 6], [16, 10], [14, 14], [12, 14], [14, 10], [14, 6]];
const NOTE: Polygon = &[[0, 2], [2, 0], [6, 0], [9, 3], [9, 26], [7, 26], [7, 7], [3, 7], [0, 4]];
const NEXT_NOTE: Polygon = &[[13, 2], [15, 0], [19, 0], [22, 3], [22, 26], [20, 26], [20, 7], [16, 7], [13, 4]];
const BEAM: Polygon = &[[9, 23], [20, 23], [20, 26], [9, 26]];
const LOWER_BEAM: Polygon = &[[9, 17], [20, 17], [20, 20], [9, 20]];
const NATURAL: Polygon = &[[0, 5], [7, 7], [7, 0], [9, 0], [9, 21], [2, 19], [2, 26], [0, 26]];
const SHARP: &[Polygon] = &[
    &[[3, 0], [5, 0], [5, 25], [3, 25]],
    &[[9, 1], [11, 1], [11, 26], [9, 26]],
    &[[0, 5], [14, 9], [14, 12], [0, 8]],
    &[[0, 14], [14, 18], [14, 21], [0, 17]],
];
/// Holes run clockwise.
const SMILEY: &[Polygon] = &[
    &[[7, 0], [13, 0], [17, 3], [20, 7], [20, 13], [17, 17], [13, 20], [7, 20], [3, 17], [0, 13], [0, 7], [3, 3]],
    &[[5, 11], [5, 15], [8, 15], [8, 11]],
    &[[12, 11], [12, 15], [15, 15], [15, 11]],
    &[[4, 8], [16, 8], [12, 4], [8, 4]],
];
const STAR: Polygon =
    &[[0, 40], [-9, 12], [-38, 12], [-15, -5], [-24, -32], [0, -15], [24, -32], [15, -5], [38, 12], [9, 12]];

pub fn outline(symbol: char) -> Option<Outline> {
    let polygons: &[Polygon] = match symbol {
        '⏮' => &[&[[-3, 0], [0, 0], [0, 14], [-3, 14]], BACK, BACK_AGAIN],
        '⏪' => &[BACK, BACK_AGAIN],
        '⏸' => &[&[[0, 0], [3, 0], [3, 14], [0, 14]], &[[6, 0], [9, 0], [9, 14], [6, 14]]],
        '⏩' => &[FORWARD, FORWARD_AGAIN],
        '⏭' => &[FORWARD, FORWARD_AGAIN, &[[16, 0], [19, 0], [19, 14], [16, 14]]],
        '♩' => &[NOTE],
        '♪' => &[NOTE, &[[9, 26], [9, 21], [14, 17], [14, 12], [16, 18]]],
        '♫' => &[NOTE, NEXT_NOTE, BEAM],
        '♬' => &[NOTE, NEXT_NOTE, BEAM, LOWER_BEAM],
        '♭' => &[&[[0, 0], [9, 8], [9, 13], [2, 14], [2, 26], [0, 26]], &[[2, 5], [2, 11], [6, 11], [6, 9]]],
        '♮' => &[NATURAL, &[[2, 9], [2, 16], [7, 17], [7, 10]]],
        '♯' => SHARP,
        '☻' => SMILEY,
        '★' => &[STAR],
        '🔈' => &[SPEAKER],
        '🔊' => &[SPEAKER, WAVE],
        _ => return None,
    };
    let mut outline = Outline::default();
    for polygon in polygons {
        let [x, y] = polygon[0];
        outline.move_to(x.into(), y.into());
        for &[x, y] in &polygon[1..] {
            outline.line_to(x.into(), y.into());
        }
        outline.close();
    }
    Some(outline)
}
