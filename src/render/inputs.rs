//! All that varies from one run of a plan to the next, and the uniform values that come of it.

use super::Renderer;
use super::programs::Feed;
use crate::glsl::Type;
use crate::scene::{Automatic, Call, Camera, Draw, Matrices, MatrixKind, Pass, Values};
use glam::{Mat3, Mat4, Vec2};

#[derive(Debug, Clone, PartialEq)]
pub struct Inputs {
    pub frame: u64,
    pub seconds: f64,
    pub delta: f64,
    /// The nominal rate, which image sequences follow.
    pub fps: f64,
    pub pointer: Pointer,
    pub values: Values,
    pub camera: Camera,
    /// Where the screen texture lies in the whole picture.
    pub tile_origin: [i32; 2],
    /// Never wait for a clip, at the price of showing an older picture.
    pub is_live: bool,
}

impl Default for Inputs {
    fn default() -> Self {
        let (pointer, values, camera) = Default::default();
        Self {
            frame: 0,
            seconds: 0.0,
            delta: 1.0 / 60.0,
            fps: 60.0,
            pointer,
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
}

impl Renderer {
    /// The size of what a pass draws into as its shaders know it: the whole, even when that is made in tiles.
    pub(super) fn size_of(&self, pass: &Pass) -> [u32; 2] {
        let Some(&id) = pass.writes.first().filter(|_| !pass.is_on_screen()) else { return self.output.size };
        let [width, height, _] = self.output.nominal_size(&self.plan, id);
        [width, height]
    }

    /// The size of the texture that a pass draws into.
    pub(super) fn real_size_of(&self, pass: &Pass) -> [u32; 2] {
        pass.writes.first().map_or([1, 1], |&id| self.texture(id).sides())
    }

    pub(super) fn call_values(&self, pass: &Pass, inputs: &Inputs) -> Vec<CallValues> {
        let size = self.size_of(pass);
        let values =
            |(index, call)| self.uniform_values(&Site { pass, call, draw: pass.draws().get(index), inputs, size });
        pass.calls().enumerate().map(values).collect()
    }

    /// The value of each of the program's uniforms; empty for units and tiling, which are set while drawing.
    fn uniform_values(&self, site: &Site<'_>) -> CallValues {
        let Some(wiring) = self.programs.wiring(site.call) else { return Vec::new() };
        let matrices =
            site.draw.map(|draw| Matrices::new(site.pass, draw, &site.inputs.camera, site.size)).unwrap_or_default();
        let value = |(uniform, feed): (&crate::gpu::Uniform, &Feed)| {
            let (Some(ty), Feed::Parameters(parameters)) = (uniform.ty, feed) else { return Vec::new() };
            // Programs are shared between `Program` lines, so what one line leaves out is set back too.
            let mut numbers = uniform.initial.clone();
            for &(index, element) in parameters {
                let parameter = &self.plan.parameters[index];
                let given = match (site.inputs.values.get(parameter), parameter.automatic) {
                    (Some(&[only]), _) if !ty.is_matrix() => vec![only; ty.components()],
                    (Some(&[red, green, blue]), _) if ty.rows == 4 => vec![red, green, blue, 1.0],
                    (Some(given), _) => given.to_vec(),
                    (None, Some(automatic)) => self.automatic_value(automatic, ty, site, &matrices),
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

    fn automatic_value(&self, automatic: Automatic, ty: Type, site: &Site<'_>, matrices: &Matrices) -> Vec<f64> {
        let Inputs { frame, seconds, delta, fps, pointer, .. } = *site.inputs;
        let [width, height] = site.size.map(f64::from);
        let pixels = |at: Vec2| [f64::from(at.x) * width, f64::from(at.y) * height];
        match automatic {
            Automatic::Seconds => vec![seconds],
            Automatic::Sawtooth(period) => vec![(seconds / period).rem_euclid(1.0)],
            Automatic::Delta => vec![delta],
            Automatic::FrameRate => vec![fps],
            Automatic::Frame => vec![frame as f64],
            // A fixed day keeps every render the same.
            Automatic::Date => vec![2000.0, 0.0, 1.0, seconds],
            Automatic::Resolution => vec![width, height, 1.0],
            Automatic::Pointer => [pixels(pointer.position), pointer.buttons.map(f64::from)].concat(),
            Automatic::ShadertoyPointer => {
                let ([x, y], sign) = (pixels(pointer.pressed_at), |positive: bool| if positive { 1.0 } else { -1.0 });
                [pixels(pointer.dragged_to), [x * sign(pointer.buttons[0]), y * sign(pointer.just_pressed)]].concat()
            }
            Automatic::ChannelResolution => (0..4).flat_map(|channel| self.channel_size(site.call, channel)).collect(),
            Automatic::ChannelTime => vec![seconds; 4],
            Automatic::SampleRate => vec![44100.0],
            Automatic::FaceIndex => vec![site.draw.map_or(0, |draw| draw.face_index).into()],
            Automatic::Matrix { kind, inverse, transpose } => {
                let matrix = match kind {
                    MatrixKind::ModelView => matrices.model_view,
                    MatrixKind::Projection => matrices.projection,
                    MatrixKind::ModelViewProjection => matrices.projection * matrices.model_view,
                    MatrixKind::Texture => matrices.texture,
                    MatrixKind::Normal => Mat4::from_mat3(normal_matrix(Mat3::from_mat4(matrices.model_view))),
                };
                let matrix = if inverse { matrix.inverse() } else { matrix };
                let matrix = if transpose { matrix.transpose() } else { matrix };
                // The other seven texture matrices are never changed.
                let all = std::iter::once(matrix)
                    .chain([Mat4::IDENTITY; 7].into_iter().filter(|_| kind == MatrixKind::Texture));
                let columns = all.flat_map(|matrix| matrix.to_cols_array_2d().into_iter().take(ty.columns));
                columns.flat_map(|column| column.into_iter().take(ty.rows).map(f64::from)).collect()
            }
        }
    }

    fn channel_size(&self, call: &Call, channel: u32) -> [f64; 3] {
        let binding = call.bindings.iter().find(|binding| binding.name == format!("iChannel{channel}"));
        let texture = binding.and_then(|binding| binding.texture);
        texture.map_or([0; 3], |id| self.output.nominal_size(&self.plan, id)).map(f64::from)
    }
}

/// A model that is scaled flat has no inverse, and its normals must not become NaN.
fn normal_matrix(model_view: Mat3) -> Mat3 {
    Some(model_view.inverse().transpose()).filter(Mat3::is_finite).unwrap_or(model_view)
}
