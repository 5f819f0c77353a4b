//! The values of the uniforms that are set without being asked for.

use super::inputs::Site;
use super::{Inputs, Renderer};
use crate::base::Type;
use crate::glsl::CHANNELS;
use crate::picture::Kind;
use crate::scene::{Automatic, Call, Content, Fact, Matrices, MatrixKind, SoundTrack, Texture, TextureId, cube_face};
use crate::sound;
use chrono::{Datelike, NaiveDateTime, TimeDelta, Timelike};
use glam::{Mat3, Mat4, Vec2};

impl Renderer {
    pub(super) fn automatic_value(
        &self,
        automatic: Automatic,
        name: &str,
        ty: Type,
        site: &Site<'_>,
        matrices: &Matrices,
    ) -> Vec<f64> {
        let Inputs { frame, seconds, delta, fps, start, pointer, .. } = *site.inputs;
        let camera = &site.inputs.camera;
        let [width, height] = site.size.map(f64::from);
        let pixels = |at: Vec2| [f64::from(at.x) * width, f64::from(at.y) * height];
        match automatic {
            Automatic::Seconds => vec![seconds],
            Automatic::Sawtooth(period) => vec![(seconds / period).rem_euclid(1.0)],
            Automatic::Delta => vec![delta],
            Automatic::FrameRate => vec![fps],
            Automatic::Frame => vec![frame as f64],
            Automatic::Date => date(start, seconds),
            Automatic::Resolution => vec![width, height, 1.0],
            Automatic::PixelSize => vec![width.recip(), height.recip()],
            Automatic::Pointer => [pixels(pointer.position), pointer.buttons.map(f64::from)].concat(),
            Automatic::Hover if pointer == Default::default() => vec![0.5; 2],
            Automatic::Hover => widen(pointer.position.to_array()),
            Automatic::FramesSinceChange => vec![site.inputs.frames_since_change as f64],
            Automatic::RepeatIndex => vec![site.turn as f64],
            Automatic::SurfaceCenter => widen(camera.surface(site.size).0.to_array()),
            Automatic::SurfaceSize => widen(camera.surface(site.size).1.to_array()),
            Automatic::FlatView => {
                let (center, size) = camera.surface(site.size);
                let zoom = camera.scene.scale.recip();
                let shift = (center / size - 0.5) * zoom + 0.5;
                widen(Mat3::from_scale_angle_translation(Vec2::splat(zoom), 0.0, shift).to_cols_array())
            }
            Automatic::Eye => {
                widen(camera.eye(&site.draw.and_then(|draw| draw.lens).unwrap_or(self.plan.lens)).to_array())
            }
            Automatic::Constant(number) => vec![number],
            Automatic::OfTexture(fact) => {
                let texture = Fact::in_name(name).and_then(|(sampler, _)| site.call.texture_of(sampler));
                texture.map(|id| self.fact(fact, id, site.inputs)).unwrap_or_default()
            }
            Automatic::Drag => {
                let picture = if site.pass.faces() > 1 { self.output.size } else { site.size };
                let pixel =
                    |at: Vec2| (at * Vec2::from(picture.map(|side| side as f32))).floor().to_array().map(f64::from);
                let sign = |positive: bool| if positive { 1.0 } else { -1.0 };
                let ([x, y], [from_x, from_y]) = (pixel(pointer.dragged_to), pixel(pointer.pressed_at));
                // Adding zero turns -0 into 0.
                vec![x, y, from_x * sign(pointer.buttons[0]) + 0.0, from_y * sign(pointer.just_pressed) + 0.0]
            }
            Automatic::ChannelResolution => channels(site.call).flat_map(|id| self.channel_size(id)).collect(),
            Automatic::ChannelTime => self.channel_times(site.call, site.inputs),
            Automatic::SampleRate => vec![sound::RATE.into()],
            Automatic::CubeFace => widen(cube_face(site.face).to_cols_array()),
            Automatic::FirstSample => vec![(frame * SoundTrack::BLOCK) as f64],
            Automatic::FaceIndex => vec![site.draw.map_or(0, |draw| draw.face_index).into()],
            Automatic::Matrix { kind, inverse, transpose } => {
                let matrix = match kind {
                    MatrixKind::Model => matrices.view.inverse() * matrices.model_view,
                    MatrixKind::View => matrices.view,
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

    /// Only a clip has more than a size.
    fn fact(&self, fact: Fact, id: TextureId, inputs: &Inputs) -> Vec<f64> {
        let size = widen(self.textures.nominal_sizes[id]);
        let Content::Clip { clip, rate, .. } = &self.plan.textures[id].content else {
            return if fact == Fact::Resolution { size } else { Vec::new() };
        };
        let seconds = clip.seconds(*rate, inputs.fps);
        match fact {
            Fact::Resolution => size,
            Fact::Time => vec![inputs.seconds % seconds],
            Fact::Fps => vec![clip.length() as f64 / seconds],
            Fact::Duration => vec![seconds],
            Fact::CurrentFrame => vec![clip.index_at(inputs.seconds, *rate, inputs.fps) as f64],
            Fact::TotalFrames => vec![clip.length() as f64],
        }
    }

    /// Zero for an empty channel and, as shaders from the web expect, for a cube map from files.
    fn channel_size(&self, texture: Option<TextureId>) -> [f64; 3] {
        let has_size = |&id: &TextureId| {
            let Texture { kind, content, .. } = &self.plan.textures[id];
            *kind != Kind::Cube || matches!(content, Content::Zero)
        };
        texture.filter(has_size).map_or([0; 3], |id| self.textures.nominal_sizes[id]).map(f64::from)
    }

    /// A shader that was written for music still moves when it is given nothing that plays.
    fn channel_times(&self, call: &Call, inputs: &Inputs) -> Vec<f64> {
        let position = |id: Option<TextureId>| match &self.plan.textures[id?].content {
            Content::Clip { clip, rate, .. } => Some(inputs.seconds % clip.seconds(*rate, inputs.fps)),
            Content::Sound(track, _) => Some(track.as_ref().map_or(0.0, |track| inputs.seconds % track.seconds())),
            _ => None,
        };
        let positions: Vec<Option<f64>> = channels(call).map(position).collect();
        let otherwise = if positions.iter().any(Option::is_some) { 0.0 } else { inputs.seconds };
        positions.into_iter().map(|position| position.unwrap_or(otherwise)).collect()
    }
}

fn widen<const N: usize>(numbers: [impl Into<f64>; N]) -> Vec<f64> {
    numbers.map(Into::into).into()
}

fn channels(call: &Call) -> impl Iterator<Item = Option<TextureId>> {
    (0..CHANNELS).map(|number| call.texture_of(&format!("iChannel{number}")))
}

/// The year, the month from 0, the day from 1, and the seconds since midnight.
fn date(start: NaiveDateTime, seconds: f64) -> Vec<f64> {
    const DAY: f64 = 86_400.0;
    let since_midnight = f64::from(start.num_seconds_from_midnight()) + f64::from(start.nanosecond()) * 1e-9 + seconds;
    let days = TimeDelta::try_days((since_midnight / DAY) as i64);
    let day = days.and_then(|days| start.checked_add_signed(days)).unwrap_or(start);
    vec![day.year().into(), day.month0().into(), day.day().into(), since_midnight % DAY]
}

/// A model that is scaled flat has no inverse, and its normals must not become NaN.
fn normal_matrix(model_view: Mat3) -> Mat3 {
    Some(model_view.inverse().transpose()).filter(Mat3::is_finite).unwrap_or(model_view)
}
