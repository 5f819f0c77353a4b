//! All that varies from one run of a plan to the next, and the uniform values that come of it.

use super::programs::Feed;
use super::{Keys, Presses, Renderer};
use crate::base::digest::Digest;
use crate::scene::{Call, Camera, Draw, Matrices, Pass, Values};
use glam::Vec2;

#[derive(Debug, Clone, PartialEq)]
pub struct Inputs {
    pub frame: u64,
    pub seconds: f64,
    pub delta: f64,
    /// The nominal rate, which image sequences follow.
    pub fps: f64,
    /// The local time at second 0.
    pub start: chrono::NaiveDateTime,
    pub pointer: Pointer,
    pub keys: Keys,
    /// By their parameters' keys.
    pub buttons: Presses<Digest>,
    /// The renderer counts this itself.
    pub frames_since_change: u64,
    pub values: Values,
    pub camera: Camera,
    /// Where the screen texture lies in the whole picture.
    pub tile_origin: [i32; 2],
    /// Never wait for a clip, at the price of showing an older picture.
    pub is_live: bool,
}

impl Default for Inputs {
    fn default() -> Self {
        let (pointer, keys, values, camera) = Default::default();
        Self {
            frame: 0,
            seconds: 0.0,
            delta: 1.0 / 60.0,
            fps: 60.0,
            // A fixed day keeps every render the same.
            start: chrono::NaiveDate::from_ymd_opt(2000, 1, 1).unwrap_or_default().into(),
            pointer,
            keys,
            buttons: Presses::default(),
            frames_since_change: 0,
            values,
            camera,
            tile_origin: [0; 2],
            is_live: false,
        }
    }
}

impl Inputs {
    /// Frame N is at time N / fps, exactly.
    pub fn go_to(&mut self, frame: u64) {
        (self.frame, self.seconds, self.delta) = (frame, frame as f64 / self.fps, 1.0 / self.fps);
    }
}

/// Positions run from 0 to 1 across the picture, from the bottom left.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Pointer {
    pub position: Vec2,
    /// Left, right.
    pub buttons: [bool; 2],
    pub pressed_at: Vec2,
    /// Where it was when the left button was last down.
    pub dragged_to: Vec2,
    pub just_pressed: bool,
}

/// The numbers in each of a program's uniforms.
pub type CallValues = Vec<Vec<f64>>;

/// A call in the pass that makes it.
pub struct Site<'a> {
    pub pass: &'a Pass,
    pub call: &'a Call,
    pub draw: Option<&'a Draw>,
    pub inputs: &'a Inputs,
    /// The whole size of what is drawn into.
    pub size: [u32; 2],
    pub face: u32,
    pub turn: u64,
}

impl Renderer {
    /// The size of what a pass draws into as its shaders know it: the whole, even when that is made in tiles.
    pub(super) fn size_of(&self, pass: &Pass) -> [u32; 2] {
        let Some(&id) = pass.writes.first().filter(|_| !pass.is_on_screen()) else { return self.output.size };
        let [width, height, _] = self.textures.nominal_sizes[id];
        [width, height]
    }

    /// The size of the texture that a pass draws into.
    pub(super) fn real_size_of(&self, pass: &Pass) -> [u32; 2] {
        pass.writes.first().map_or([1, 1], |&id| self.texture(id).sides())
    }

    pub(super) fn call_values(&self, pass: &Pass, inputs: &Inputs, turn: u64, face: u32) -> Vec<CallValues> {
        let size = self.size_of(pass);
        let values = |(index, call)| {
            self.uniform_values(&Site { pass, call, draw: pass.draws().get(index), inputs, size, face, turn })
        };
        pass.calls().enumerate().map(values).collect()
    }

    /// The value of each of the program's uniforms; empty for units and tiling, which are set while drawing.
    pub(super) fn uniform_values(&self, site: &Site<'_>) -> CallValues {
        let Some(wiring) = self.programs.wiring(site.call) else { return Vec::new() };
        let matrices = match site.draw {
            Some(draw) if site.pass.faces() > 1 => Matrices::of_cube_face(draw, site.face),
            Some(draw) => Matrices::new(site.pass, draw, &site.inputs.camera, site.size),
            None => Matrices::default(),
        };
        let value = |(uniform, feed): (&crate::gpu::Uniform, &Feed)| {
            let (Some(ty), Feed::Parameters(parameters)) = (uniform.ty, feed) else { return Vec::new() };
            // Programs are shared between `Program` lines, so what one line leaves out is set back too.
            let mut numbers = uniform.initial.clone();
            for &(index, element) in parameters {
                let parameter = &self.plan.parameters[index];
                let pressed = site.inputs.buttons.new.contains(&parameter.key).then_some(1.0);
                let computed =
                    pressed.or_else(|| self.plan.worked_out(parameter, self.output.size, &site.inputs.values));
                let given = computed.as_ref().map(std::slice::from_ref).or(site.inputs.values.get(parameter));
                let given = match (given, parameter.automatic) {
                    (Some(&[only]), _) if !ty.is_matrix() => vec![only; ty.components()],
                    (Some(&[red, green, blue]), _) if ty.rows == 4 => vec![red, green, blue, 1.0],
                    (Some(given), _) => given.to_vec(),
                    (None, Some(automatic)) => self.automatic_value(automatic, &parameter.name, ty, site, &matrices),
                    (None, None) => continue,
                };
                numbers
                    .iter_mut()
                    .skip(element.saturating_mul(ty.components()))
                    .zip(given)
                    .for_each(|(number, given)| *number = given);
            }
            numbers
        };
        wiring.program.uniforms.iter().zip(&wiring.sources).map(value).collect()
    }
}
