//! Every stock file, and what makes its stand-in.

use super::{Recipe, Stock, blue_noise, cube, font, noise, scattered, skies, sprite, street, surfaces, tiles};
use crate::picture::{Kind, Picture};

pub static ALL: [Stock; 30] = [
    flat("noise-rgba-256", "f735bee5", noise::shifted).formerly("tex16"),
    flat("noise-rgba-64", "3083c722", || noise::coloured([64, 64, 1])).formerly("tex11"),
    flat("noise-grey-256", "0c7bf5fe", || noise::grey([256, 256, 1])).formerly("tex12").one_channel(),
    flat("noise-grey-64", "0a405623", || noise::grey([64, 64, 1])).formerly("tex10").one_channel(),
    flat("blue-noise", "cb49c003", blue_noise::generate),
    flat("bayer", "85a6d686", noise::bayer).formerly("tex15").one_channel(),
    flat("font", "08b42b43", font::atlas).formerly("tex21"),
    flat("sprite", "cbcbb5a6", sprite::strip).formerly("tex14"),
    flat("pebbles", "ad56fba9", scattered::pebbles).formerly("tex19").one_channel(),
    flat("tiles", "10eb4fe0", tiles::stone_wall).formerly("tex00"),
    flat("bark", "cd4c518b", surfaces::bark).formerly("tex01"),
    flat("rusty-metal", "95b90082", surfaces::rusty_metal).formerly("tex02"),
    flat("stars", "e6e5631c", scattered::stars).formerly("tex03"),
    flat("street", "8de3a392", street::scene).formerly("tex04"),
    flat("wood", "1f7dca9c", surfaces::wood).formerly("tex05"),
    flat("lichen", "fb918796", surfaces::lichen).formerly("tex06"),
    flat("glass-cells", "52d2a8f5", scattered::glass_cells).formerly("tex07"),
    flat("straw", "bd646477", scattered::straw).formerly("tex08"),
    flat("corrosion", "92d7758c", surfaces::corrosion).formerly("tex09"),
    flat("pink-stone", "3871e838", surfaces::pink_stone).formerly("tex17"),
    flat("grey-stone", "79520a3d", surfaces::grey_stone).formerly("tex18"),
    flat("blotches", "8979352a", surfaces::blotches).formerly("tex20"),
    sky("sky-courtyard", "585f9546", || cube::sharp(&skies::Courtyard::new(), 512)).formerly("cube00"),
    sky("sky-courtyard-blurred", "793a1056", || cube::blurred(&skies::Courtyard::new())).formerly("cube01"),
    sky("sky-basilica", "488bd403", || cube::sharp(&skies::Basilica::new(), 256)).formerly("cube02"),
    sky("sky-basilica-blurred", "550a8cce", || cube::blurred(&skies::Basilica::new())).formerly("cube03"),
    sky("sky-forest", "94284d43", || cube::sharp(&skies::Forest::new(), 256)).formerly("cube04"),
    sky("sky-forest-blurred", "0681c014", || cube::blurred(&skies::Forest::new())).formerly("cube05"),
    volume("noise-grey-volume", "27012b4e", || noise::grey([32; 3])).one_channel(),
    volume("noise-rgba-volume", "aea6b99d", || noise::coloured([32; 3])),
];

const fn flat(name: &'static str, prefix: &'static str, make: fn() -> Picture) -> Stock {
    Stock { name, prefix, old_name: None, kind: Kind::Flat, is_one_channel: false, recipe: Recipe::Single(make) }
}

const fn volume(name: &'static str, prefix: &'static str, make: fn() -> Picture) -> Stock {
    Stock { kind: Kind::Volume, ..flat(name, prefix, make) }
}

const fn sky(name: &'static str, prefix: &'static str, make: fn() -> Vec<Picture>) -> Stock {
    Stock { name, prefix, old_name: None, kind: Kind::Cube, is_one_channel: false, recipe: Recipe::Faces(make) }
}

impl Stock {
    const fn formerly(self, old_name: &'static str) -> Self {
        Self { old_name: Some(old_name), ..self }
    }

    const fn one_channel(self) -> Self {
        Self { is_one_channel: true, ..self }
    }
}
