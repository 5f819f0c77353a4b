//! The script's view, the user's adjustments to it, and the matrices that come of both.

use super::{Draw, Pass};
use crate::script::Projection;
use glam::camera::rh::{proj::opengl, view::look_at_mat4};
use glam::{Mat3, Mat4, Quat, Vec2, Vec3};
use std::collections::HashMap;

pub const NEAR: f32 = 0.1;
pub const FAR: f32 = 1000.0;

#[derive(Debug, Clone, Copy)]
pub struct Lens {
    pub projection: Projection,
    pub view: Mat4,
    /// How far in front of the eye the scene turns.
    pub distance: f32,
    /// The axis that it turns about, in eye space.
    pub up: Vec3,
    /// A step back that is part of the projection, so that eye space is unchanged.
    pub setback: f32,
}

impl Default for Lens {
    fn default() -> Self {
        Self {
            projection: Projection::Perspective(50.0),
            view: Mat4::IDENTITY,
            distance: 0.0,
            up: Vec3::Y,
            setback: 0.0,
        }
    }
}

impl Lens {
    pub fn look_at(&mut self, eye: Vec3, center: Vec3, up: Vec3) {
        self.view = look_at_mat4(eye, center, up);
        self.distance = eye.distance(center);
        self.up = self.view.transform_vector3(up).normalize_or(Vec3::Y);
    }

    /// Half the height of the view where the scene turns. Moves are measured in it, so a drag keeps up with the pointer.
    fn reach(&self) -> f32 {
        match self.projection {
            Projection::Perspective(degrees) => {
                (self.distance + self.setback).max(NEAR) * (degrees / 2.0).to_radians().tan()
            }
            Projection::Ortho([_, _, bottom, top]) => (top - bottom).abs() / 2.0,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Adjustment {
    /// About X, Y and Z, in degrees.
    pub rotation: Vec3,
    pub translation: Vec3,
    pub scale: f32,
}

impl Default for Adjustment {
    fn default() -> Self {
        Self { rotation: Vec3::ZERO, translation: Vec3::ZERO, scale: 1.0 }
    }
}

impl Adjustment {
    /// None at rest, so that an untouched camera changes no bit of any matrix.
    fn about(&self, pivot: Vec3, up: Vec3, reach: f32) -> Option<Mat4> {
        let [pitch, yaw, roll] = self.rotation.to_array().map(f32::to_radians);
        let turn = Quat::from_rotation_z(roll) * Quat::from_rotation_x(pitch) * Quat::from_axis_angle(up, yaw);
        let moved =
            Mat4::from_scale_rotation_translation(Vec3::splat(self.scale), turn, pivot + self.translation * reach);
        (*self != Self::default()).then(|| moved * Mat4::from_translation(-pivot))
    }
}

/// What the user has done to the view. As in glman, `scene` goes into the projection, where shaders
/// that work in eye space do not feel it, and `eye` goes into the model-view matrix, where they do.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Camera {
    pub scene: Adjustment,
    pub eye: Adjustment,
    pub texture: Adjustment,
    pub objects: HashMap<usize, Adjustment>,
    /// Passes, by name, that the user has attached to the camera or freed from it.
    pub followers: HashMap<String, bool>,
}

impl Camera {
    /// Where the eye is in the world, once the user has turned and moved the scene.
    pub fn eye(&self, lens: &Lens) -> Vec3 {
        let moved = |adjustment: &Adjustment| adjustment.about(Vec3::NEG_Z * lens.distance, lens.up, lens.reach());
        let view = moved(&self.scene).unwrap_or_default() * moved(&self.eye).unwrap_or_default() * lens.view;
        view.inverse().transform_point3(Vec3::Z * lens.setback)
    }

    /// The centre and the size of what a picture of this size shows of a flat plane. At rest that is 1 high.
    pub fn surface(&self, [width, height]: [u32; 2]) -> (Vec2, Vec2) {
        let size = Vec2::new(width as f32 / height as f32, 1.0) / self.scene.scale;
        (Vec2::ZERO - self.scene.translation.truncate() * size.min_element() / 2.0, size)
    }

    pub fn moves(&self, pass: &Pass) -> bool {
        self.followers.get(&pass.name).copied().unwrap_or(pass.follows_camera)
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Matrices {
    pub projection: Mat4,
    /// Without the model's transform.
    pub view: Mat4,
    pub model_view: Mat4,
    pub texture: Mat4,
}

/// The directions of the x, the y and the centre of a cube map's face, in GL's order.
pub fn cube_face(face: u32) -> Mat3 {
    let centre = [Vec3::X, Vec3::NEG_X, Vec3::Y, Vec3::NEG_Y, Vec3::Z, Vec3::NEG_Z][face as usize];
    let y = [Vec3::NEG_Y, Vec3::NEG_Y, Vec3::Z, Vec3::NEG_Z, Vec3::NEG_Y, Vec3::NEG_Y][face as usize];
    Mat3::from_cols(centre.cross(y), y, centre)
}

impl Matrices {
    /// Looks from the draw's eye through one face of a cube map, whose axes are the world's.
    pub fn of_cube_face(draw: &Draw, face: u32) -> Self {
        let Some(lens) = draw.lens else { return Self { texture: draw.texture_matrix, ..Self::default() } };
        let eye = lens.view.inverse().w_axis.truncate();
        let axes = cube_face(face);
        let turn = Mat3::from_cols(axes.x_axis, axes.y_axis, -axes.z_axis).transpose();
        let view = Mat4::from_mat3(turn) * Mat4::from_translation(-eye);
        let projection = opengl::perspective(90_f32.to_radians(), 1.0, NEAR, FAR);
        Self { projection, view, model_view: view * draw.model, texture: draw.texture_matrix }
    }

    pub fn new(pass: &Pass, draw: &Draw, camera: &Camera, [width, height]: [u32; 2]) -> Self {
        let Some(lens) = draw.lens else { return Self { texture: draw.texture_matrix, ..Self::default() } };
        let (projection, keeps_shape) = match lens.projection {
            // A filter's quad must cover its texture, whatever the texture's shape.
            Projection::Perspective(degrees) => {
                (opengl::perspective(degrees.to_radians(), 1.0, NEAR, FAR), pass.follows_camera)
            }
            Projection::Ortho([left, right, bottom, top]) => {
                (opengl::orthographic(left, right, bottom, top, -FAR, FAR), false)
            }
        };
        let size = Vec2::new(width as f32, height as f32);
        let fit = if keeps_shape || pass.is_on_screen() { size.min_element() / size } else { Vec2::ONE };
        let projection =
            Mat4::from_scale(fit.extend(1.0)) * projection * Mat4::from_translation(Vec3::NEG_Z * lens.setback);
        let mut matrices =
            Self { projection, view: lens.view, model_view: lens.view * draw.model, texture: draw.texture_matrix };
        if camera.moves(pass) {
            matrices.adjust(draw, &lens, camera);
        }
        matrices
    }

    fn adjust(&mut self, draw: &Draw, lens: &Lens, camera: &Camera) {
        let in_eye_space = |adjustment: &Adjustment, pivot: Vec3| adjustment.about(pivot, lens.up, lens.reach());
        let pivot = Vec3::NEG_Z * lens.distance;
        let center = self.model_view.transform_point3(draw.geometry.mesh.bounds.iter().sum::<Vec3>() / 2.0);
        if let Some(moved) = camera.objects.get(&draw.object).and_then(|object| in_eye_space(object, center)) {
            self.model_view = moved * self.model_view;
        }
        if let Some(moved) = in_eye_space(&camera.eye, pivot) {
            (self.view, self.model_view) = (moved * self.view, moved * self.model_view);
        }
        if let Some(moved) = in_eye_space(&camera.scene, pivot) {
            self.projection *= moved;
        }
        if let Some(moved) = camera.texture.about(Vec3::ZERO, Vec3::Y, 1.0) {
            self.texture = moved * self.texture;
        }
    }
}
