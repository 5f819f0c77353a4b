//! Textures, and binding them for a shader.

use super::object::Object;
use super::{Feature, Gpu};
use crate::picture::{Filter, Format, Kind, Picture, Sampling, Texels};
use glow::{HasContext, PixelPackData, PixelUnpackData};

pub struct Texture {
    pub(super) object: Object<glow::Texture>,
    pub kind: Kind,
    pub size: [u32; 3],
    pub format: Format,
}

pub(super) fn internal_format(format: Format) -> u32 {
    use glow::*;
    [RGBA8, SRGB8_ALPHA8, R8, R16F, RG16F, RGBA16F, R32F, RG32F, RGBA32F, DEPTH_COMPONENT32F][format as usize]
}

pub(super) fn texel_type(is_float: bool) -> u32 {
    if is_float { glow::FLOAT } else { glow::UNSIGNED_BYTE }
}

impl Texture {
    /// Its contents are undefined until it is cleared, drawn or uploaded to.
    pub fn new(gpu: &Gpu, kind: Kind, size: [u32; 3], format: Format) -> Result<Self, String> {
        let most = if kind == Kind::Volume { gpu.capabilities.volume_side } else { gpu.capabilities.texture_side };
        if size.iter().any(|&side| side > most) {
            return Err(format!("this driver's limit for a side is {most}"));
        }
        let object = Object::new(gpu, |gl| unsafe { gl.create_texture() }, glow::Context::delete_texture)?;
        let texture = Self { object, kind, size, format };
        let gl = texture.edit();
        let ([width, height, depth], internal, layout) =
            (size.map(|side| side as i32), internal_format(format) as i32, texture.layout());
        unsafe {
            // Samplers do the filtering; this only keeps the texture complete without mip levels.
            gl.tex_parameter_i32(texture.target(), glow::TEXTURE_MIN_FILTER, glow::NEAREST as i32);
            for face in 0..texture.face_count() {
                let (target, nothing) = (texture.face_target(face), PixelUnpackData::Slice(None));
                match kind {
                    Kind::Volume => {
                        gl.tex_image_3d(target, 0, internal, width, height, depth, 0, layout, glow::FLOAT, nothing)
                    }
                    _ => gl.tex_image_2d(target, 0, internal, width, height, 0, layout, glow::FLOAT, nothing),
                }
            }
        }
        gpu.check_allocation().map(|()| texture)
    }

    pub fn flat(gpu: &Gpu, [width, height]: [u32; 2], format: Format) -> Result<Self, String> {
        Self::new(gpu, Kind::Flat, [width, height, 1], format)
    }

    /// Another of the same kind, size and format.
    pub fn twin(&self) -> Result<Self, String> {
        Self::new(&self.object.gpu, self.kind, self.size, self.format)
    }

    /// Whether it could be the other's twin.
    pub fn is_like(&self, other: &Self) -> bool {
        (self.kind, self.size, self.format) == (other.kind, other.size, other.format)
    }

    pub(super) fn face_count(&self) -> u32 {
        if self.kind == Kind::Cube { 6 } else { 1 }
    }

    pub fn sides(&self) -> [u32; 2] {
        [self.size[0], self.size[1]]
    }

    pub(super) fn target(&self) -> u32 {
        [glow::TEXTURE_2D, glow::TEXTURE_3D, glow::TEXTURE_CUBE_MAP][self.kind as usize]
    }

    pub(super) fn face_target(&self, face: u32) -> u32 {
        if self.kind == Kind::Cube { glow::TEXTURE_CUBE_MAP_POSITIVE_X + face } else { self.target() }
    }

    pub(super) fn layout(&self) -> u32 {
        if self.format == Format::Depth { glow::DEPTH_COMPONENT } else { glow::RGBA }
    }

    /// Binds it on a unit that no draw uses.
    pub(super) fn edit(&self) -> &glow::Context {
        let gpu = &self.object.gpu;
        unsafe {
            gpu.gl.active_texture(glow::TEXTURE0 + gpu.capabilities.texture_units - 1);
            gpu.gl.bind_texture(self.target(), Some(self.object.name));
            gpu.gl.pixel_store_i32(glow::UNPACK_ALIGNMENT, 1);
        }
        &gpu.gl
    }

    pub fn upload(&self, picture: &Picture, face: u32, level: u32) {
        let texels: usize = picture.size.iter().map(|&side| side as usize).product();
        assert_eq!(picture.bytes().len(), texels * if picture.is_float() { 16 } else { 4 });
        self.write(
            face,
            level,
            picture.size,
            glow::RGBA,
            texel_type(picture.is_float()),
            PixelUnpackData::Slice(Some(picture.bytes())),
        );
    }

    pub(super) fn write(&self, face: u32, level: u32, size: [u32; 3], layout: u32, ty: u32, data: PixelUnpackData<'_>) {
        let (gl, target, level, [width, height, depth]) =
            (self.edit(), self.face_target(face), level as i32, size.map(|side| side as i32));
        unsafe {
            match self.kind {
                Kind::Volume => gl.tex_sub_image_3d(target, level, 0, 0, 0, width, height, depth, layout, ty, data),
                _ => gl.tex_sub_image_2d(target, level, 0, 0, width, height, layout, ty, data),
            }
        }
    }

    pub fn rebuild_levels(&self) {
        unsafe { self.edit().generate_mipmap(self.target()) }
    }

    /// Reads all of level 0, or a cube map's first face, and waits for it. Depth comes as grey.
    pub fn read(&self, as_floats: bool) -> Picture {
        self.read_face(0, as_floats)
    }

    pub fn read_face(&self, face: u32, as_floats: bool) -> Picture {
        let count = self.size.iter().map(|&side| side as usize).product::<usize>();
        let is_depth = self.format == Format::Depth;
        let read = |bytes: &mut [u8]| unsafe {
            self.edit().get_tex_image(
                self.face_target(face),
                0,
                self.layout(),
                texel_type(as_floats),
                PixelPackData::Slice(Some(bytes)),
            );
        };
        fn fetch<T: bytemuck::Pod>(count: usize, is_depth: bool, one: T, read: impl Fn(&mut [u8])) -> Vec<T> {
            let mut values = vec![T::zeroed(); if is_depth { count } else { count * 4 }];
            read(bytemuck::cast_slice_mut(&mut values));
            if is_depth { values.into_iter().flat_map(|depth| [depth, depth, depth, one]).collect() } else { values }
        }
        let texels = if as_floats {
            Texels::Floats(fetch(count, is_depth, 1.0, read))
        } else {
            Texels::Bytes(fetch(count, is_depth, 255, read))
        };
        Picture { size: self.size, texels }
    }

    /// With `compares`, it is read through a shadow sampler.
    pub fn bind(&self, unit: u32, sampling: Sampling, compares: bool) {
        let gpu = &self.object.gpu;
        unsafe {
            gpu.gl.active_texture(glow::TEXTURE0 + unit);
            gpu.gl.bind_texture(self.target(), Some(self.object.name));
            gpu.gl.bind_sampler(unit, gpu.sampler(sampling, compares));
        }
    }

    pub fn bind_image(&self, unit: u32) {
        let (gl, layered) = (&self.object.gpu.gl, self.kind != Kind::Flat);
        unsafe {
            gl.bind_image_texture(
                unit,
                Some(self.object.name),
                0,
                layered,
                0,
                glow::READ_WRITE,
                internal_format(self.format),
            )
        }
    }
}

impl Gpu {
    /// Leaves a unit empty, which samples as opaque black.
    pub fn unbind(&self, unit: u32, is_image: bool) {
        unsafe {
            if is_image {
                return self.gl.bind_image_texture(unit, None, 0, false, 0, glow::READ_ONLY, glow::RGBA8);
            }
            self.gl.active_texture(glow::TEXTURE0 + unit);
            self.gl.bind_sampler(unit, None);
            [glow::TEXTURE_2D, glow::TEXTURE_3D, glow::TEXTURE_CUBE_MAP]
                .into_iter()
                .for_each(|target| self.gl.bind_texture(target, None));
        }
    }

    fn sampler(&self, sampling: Sampling, compares: bool) -> Option<glow::Sampler> {
        use glow::*;
        if let Some(&sampler) = self.samplers.borrow().get(&(sampling, compares)) {
            return Some(sampler);
        }
        let wrap = [REPEAT, CLAMP_TO_EDGE, MIRRORED_REPEAT][sampling.wrap as usize];
        let settings = [
            (
                TEXTURE_MIN_FILTER,
                [NEAREST, LINEAR, LINEAR_MIPMAP_NEAREST, LINEAR_MIPMAP_LINEAR][sampling.filter as usize],
            ),
            (TEXTURE_MAG_FILTER, if sampling.filter == Filter::Nearest { NEAREST } else { LINEAR }),
            (TEXTURE_WRAP_S, wrap),
            (TEXTURE_WRAP_T, wrap),
            (TEXTURE_WRAP_R, wrap),
            (TEXTURE_COMPARE_MODE, if compares { COMPARE_REF_TO_TEXTURE } else { NONE }),
        ];
        unsafe {
            let sampler = self.gl.create_sampler().ok()?;
            settings.into_iter().for_each(|(name, value)| self.gl.sampler_parameter_i32(sampler, name, value as i32));
            if self.has(Feature::Anisotropy) {
                self.gl.sampler_parameter_f32(
                    sampler,
                    TEXTURE_MAX_ANISOTROPY,
                    self.capabilities.anisotropy.min(sampling.anisotropy as f32),
                );
            }
            self.samplers.borrow_mut().insert((sampling, compares), sampler);
            Some(sampler)
        }
    }
}
