//! What a material gives to vertices: a colour, and the texture coordinates of its main picture.

use super::buffers::{file_name, scheme};
use super::schema::{Document, Material, Surface, TextureUse};
use crate::mesh::Omission;
use crate::mesh::assembly::Assembly;
use crate::mesh::words::quote;
use glam::{Affine2, Vec2, Vec3, Vec4};

#[derive(Clone, Copy, Default)]
enum Alpha {
    #[default]
    Opaque,
    Mask {
        cutoff: f32,
    },
    Blend,
}

#[derive(Default)]
pub struct Paint {
    factor: Option<Vec4>,
    alpha: Alpha,
    pub texcoord_set: u32,
    texcoord_transform: Affine2,
}

impl Paint {
    pub fn new(material: &Material, document: &Document, assembly: &mut Assembly) -> Self {
        let surface = material.extensions.specular_glossiness.as_deref().or(material.pbr_metallic_roughness.as_deref());
        note_omissions(material, surface, document, assembly);
        let mut paint = Self {
            factor: surface.and_then(|surface| surface.base_color_factor).map(Vec4::from_array),
            alpha: match material.alpha_mode.as_deref() {
                Some("BLEND") => Alpha::Blend,
                Some("MASK") => Alpha::Mask { cutoff: material.alpha_cutoff.unwrap_or(0.5) },
                _ => Alpha::Opaque,
            },
            ..Self::default()
        };
        if let Some(texture) = surface.and_then(|surface| surface.base_color_texture.as_ref()) {
            paint.texcoord_set = texture.tex_coord;
            if let Some(transform) = &texture.extensions.transform {
                let scale = transform.scale.map_or(Vec2::ONE, Vec2::from_array);
                paint.texcoord_set = transform.tex_coord.unwrap_or(texture.tex_coord);
                paint.texcoord_transform =
                    Affine2::from_scale_angle_translation(scale, -transform.rotation, transform.offset.into());
            }
        }
        paint
    }

    pub fn color(&self, vertex_color: Option<Vec4>) -> Option<Vec4> {
        let color = match (vertex_color, self.factor) {
            (Some(color), Some(factor)) => color * factor,
            (color, factor) => color.or(factor)?,
        };
        let alpha = match self.alpha {
            Alpha::Opaque => 1.0,
            Alpha::Mask { cutoff } => f32::from(color.w >= cutoff),
            Alpha::Blend => color.w,
        };
        Some(color.with_w(alpha)).filter(|color| color.is_finite())
    }

    /// glTF has t = 0 at the top of a picture, and GL at the bottom.
    pub fn texcoord(&self, stored: Vec4) -> Vec3 {
        let placed = self.texcoord_transform.transform_point2(Vec2::new(stored.x, stored.y));
        Vec3::new(placed.x, 1.0 - placed.y, 0.0)
    }
}

fn note_omissions(material: &Material, surface: Option<&Surface>, document: &Document, assembly: &mut Assembly) {
    let main_texture = surface.and_then(|surface| surface.base_color_texture.as_ref());
    let other_textures = [
        surface.and_then(|surface| surface.metallic_roughness_texture),
        material.normal_texture,
        material.occlusion_texture,
        material.emissive_texture,
    ];
    if main_texture.is_some() || other_textures.iter().any(Option::is_some) {
        assembly.omit(Omission::Textures(main_texture.and_then(|texture| picture_name(texture, document))));
    }
    // With a texture the factor only scales it, and textures have their own warning.
    if material.emissive_texture.is_none() && material.emissive_factor.iter().any(|&part| part > 0.0) {
        assembly.omit(Omission::Emission);
    }
    if material.extensions.transmission.is_some() {
        assembly.omit(Omission::Opacity);
    }
}

fn picture_name(texture: &TextureUse, document: &Document) -> Option<String> {
    const LONGEST: usize = 1024;
    let image = document.images.get(document.textures.get(texture.index)?.source?)?;
    let uri = image.uri.as_deref().filter(|uri| uri.len() <= LONGEST && scheme(uri).is_none())?;
    Some(quote(&file_name(uri)))
}
