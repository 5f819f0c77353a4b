//! Shows any texture, of any kind and format, and reads single texels of it.

use crate::gpu::{Gpu, Program, Texture};
use crate::picture::{Filter, Format, Kind, Sampling, Texels, Wrap};
use std::cell::OnceCell;

const SHADER: &str = include_str!("viewer.frag");

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Channel {
    Color,
    Red,
    Green,
    Blue,
    Alpha,
}

impl Channel {
    /// The least and greatest finite value that it shows of a texture, or 0 and 1 if they are the same.
    pub fn extremes(self, texture: &Texture) -> [f32; 2] {
        let Texels::Floats(floats) = texture.read(true).texels else { return [0.0, 1.0] };
        let shown = match self {
            Self::Color => 0..texture.format.channels().min(3),
            _ => self as usize - 1..self as usize,
        };
        let values = floats.chunks(4).flat_map(|texel| &texel[shown.clone()]).filter(|value| value.is_finite());
        let [least, greatest] =
            values.fold([f32::MAX, f32::MIN], |[least, greatest], &value| [least.min(value), greatest.max(value)]);
        if least < greatest { [least, greatest] } else { [0.0, 1.0] }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Look {
    pub channel: Channel,
    /// The values shown as black and as white.
    pub range: [f32; 2],
    pub marks_non_finite: bool,
    pub marks_negative: bool,
    /// The slice of a 3D texture, or the face of a cube map.
    pub layer: u32,
}

impl Default for Look {
    fn default() -> Self {
        Self { channel: Channel::Color, range: [0.0, 1.0], marks_non_finite: true, marks_negative: false, layer: 0 }
    }
}

pub struct Viewer {
    gpu: Gpu,
    /// One for each kind, built when first needed.
    programs: [OnceCell<Result<Program, String>>; 3],
}

impl Viewer {
    pub fn new(gpu: &Gpu) -> Self {
        Self { gpu: gpu.clone(), programs: Default::default() }
    }

    /// Fills the viewport with `area`: left, bottom, width and height, in texels.
    pub fn draw(&self, texture: &Texture, area: [f64; 4], look: &Look) -> Result<(), String> {
        self.run(texture, area, look, false)
    }

    /// The exact value of one texel.
    pub fn read(&self, texture: &Texture, [x, y]: [u32; 2], layer: u32) -> Result<[f32; 4], String> {
        let sample = Texture::flat(&self.gpu, [1, 1], Format::Rgba32f)?;
        self.gpu.draw_into_texture(&sample)?;
        self.run(texture, [x.into(), y.into(), 1.0, 1.0], &Look { layer, ..Look::default() }, true)?;
        match sample.read(true).texels {
            Texels::Floats(floats) => floats.try_into().map_err(|_| "the texel did not come back whole".into()),
            Texels::Bytes(_) => Err("the texel did not come back as floats".into()),
        }
    }

    fn run(&self, texture: &Texture, area: [f64; 4], look: &Look, is_raw: bool) -> Result<(), String> {
        let build = || Program::fullscreen(&self.gpu, &format!("#define KIND {}\n{SHADER}", texture.kind as usize));
        let program = self.programs[texture.kind as usize].get_or_init(build).as_ref()?;
        let is_grey = look.channel == Channel::Color && texture.format.channels() == 1;
        let last_layer = if texture.kind == Kind::Cube { 5 } else { texture.size[2] - 1 };
        texture.bind(0, Sampling::new(Filter::Nearest, Wrap::Clamp), false);
        program.cover(&[
            ("uArea", &area),
            ("uLayer", &[look.layer.min(last_layer).into()]),
            ("uChannel", &[f64::from(if is_grey { Channel::Red } else { look.channel } as u8)]),
            ("uRange", &look.range.map(f64::from)),
            ("uMarks", &[look.marks_non_finite.into()]),
            ("uSigns", &[look.marks_negative.into()]),
            ("uRaw", &[is_raw.into()]),
        ]);
        Ok(())
    }
}
