//! A tortoise at a trot: six frames, 40 texels apart, on clear white.

use super::canvas::{opaque_texel, picture, rgb};
use crate::picture::Picture;

const FRAME_WIDTH: usize = 40;

const BODY: &[&str] = &[
    "        ########         ",
    "      ##yyyyyyyy##       ",
    "     #yyoorooooroo#      ",
    "    #yoooorooooroOo#     ",
    "   #yooooorooooroOOo#    ",
    "   #yoooorrrrrrrrooo#    ",
    "  #yrrrrrooyyooorrrrr#   ",
    "  #yooorooyooooooroOO#   ",
    "  #ooooroooooooooroOO#   ",
    "  #oooorooooooooOroOO#   ",
    "# #OooorrOOOOOOOrrOOO#   ",
    "###OOOrOOrrrrrrrOOrOO#   ",
    "#g#####################  ",
    "#g#cccccccccccccccccc#   ",
    " ##cccccccccccccccccc#   ",
    "   ##################    ",
];
const HEAD: &[&str] = &[
    "    ######  ",
    "   #gggggg# ",
    "  #gggww#gg#",
    "  #gggw##gg#",
    "  #gggw##gg#",
    " #ggppggggg#",
    "#gggpp#gggg#",
    "#gggggg####",
    "#GGGGGGGG#",
    " ########",
];
const LEG: &[&str] = &["#ggg#", "#ggg#", "#ggg#", "#GGGg#", "######"];

/// For each frame, how far the body sinks and how far a leg swings forward.
const BOB: [usize; 6] = [0, 0, 1, 1, 1, 0];
const SWING: [usize; 6] = [0, 1, 2, 3, 2, 1];

pub fn strip() -> Picture {
    picture(256, 32, |x, y| match letter(x / FRAME_WIDTH, x % FRAME_WIDTH, y) {
        Some(letter) => opaque_texel(rgb(paint(letter))),
        None => [255, 255, 255, 0],
    })
}

fn letter(frame: usize, x: usize, y: usize) -> Option<u8> {
    let bob = *BOB.get(frame)?;
    let part = |art: &[&str], left: usize, top: usize| {
        let row = art.get(y.checked_sub(top)?)?;
        row.as_bytes().get(x.checked_sub(left)?).copied().filter(|&letter| letter != b' ')
    };
    part(HEAD, 23, 10 + BOB[(frame + 5) % 6])
        .or_else(|| part(BODY, 3, 6 + bob))
        .or_else(|| part(LEG, 6 + SWING[frame], 21))
        .or_else(|| part(LEG, 19 - SWING[frame], 21))
}

fn paint(letter: u8) -> u32 {
    match letter {
        b'y' => 0xffd966,
        b'o' => 0xff9f38,
        b'O' => 0xe67e22,
        b'r' => 0xa84a1c,
        b'c' => 0xffeebb,
        b'g' => 0x70d890,
        b'G' => 0x44a868,
        b'p' => 0xff9999,
        b'w' => 0xffffff,
        _ => 0x000000,
    }
}
