//! What the driver can do beyond GL 3.3.

use super::core_only::CoreOnly;
use glow::HasContext;
use std::cell::Cell;

/// A fast path or extra that has a fallback. `GLIBPAD_DISABLE` turns any of them off by name.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Feature {
    CopyImage,
    Blit,
    AsyncReadback,
    PersistentMap,
    DebugOutput,
    Anisotropy,
    WideLines,
    PassSkipping,
    Slices,
    SharedContext,
}

impl Feature {
    pub const ALL: [(Self, &str); 10] = [
        (Self::CopyImage, "copy-image"),
        (Self::Blit, "blit"),
        (Self::AsyncReadback, "async-readback"),
        (Self::PersistentMap, "persistent-map"),
        (Self::DebugOutput, "debug-output"),
        (Self::Anisotropy, "anisotropy"),
        (Self::WideLines, "wide-lines"),
        (Self::PassSkipping, "pass-skipping"),
        (Self::Slices, "slices"),
        (Self::SharedContext, "shared-context"),
    ];
}

pub struct Capabilities {
    /// How the context was made.
    pub route: String,
    pub vendor: String,
    pub renderer: String,
    pub version: String,
    /// As in `#version`: 330 to 460.
    pub glsl: u32,
    pub texture_side: u32,
    pub volume_side: u32,
    pub texture_units: u32,
    /// The most in a storage buffer.
    pub storage_bytes: u64,
    /// The most in a pixel of a multisampled target.
    pub samples: u32,
    pub(super) anisotropy: f32,
    pub(super) line_width: f32,
    features: [Cell<bool>; Feature::ALL.len()],
}

impl Capabilities {
    pub(super) fn detect(gl: &glow::Context, route: String, core_only: Option<CoreOnly>) -> Result<Self, String> {
        let text = |name: u32| unsafe { gl.get_parameter_string(name) };
        let integer = |name: u32| unsafe { gl.get_parameter_i32(name) } as u32;
        let version = gl.version().major * 100 + gl.version().minor * 10;
        if version < 330 {
            return Err(format!("it gives OpenGL {}, and 3.3 is the least that works", text(glow::VERSION)));
        }
        let version = core_only.map_or(version, |core| core.version.min(version));
        let language: String =
            text(glow::SHADING_LANGUAGE_VERSION).chars().filter(char::is_ascii_digit).take(3).collect();
        let has = |extension: &str| core_only.is_none() && gl.supported_extensions().contains(extension);
        // It needs no function of its own.
        let has_anisotropy = gl.supported_extensions().iter().any(|name| name.ends_with("_texture_filter_anisotropic"));
        let mut line_widths = [1.0; 2];
        if integer(glow::CONTEXT_FLAGS) & glow::CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT == 0 {
            unsafe { gl.get_parameter_f32_slice(glow::ALIASED_LINE_WIDTH_RANGE, &mut line_widths) };
        }
        let disabled = std::env::var("GLIBPAD_DISABLE").unwrap_or_default();
        let features = Feature::ALL.map(|(feature, name)| {
            let is_there = match feature {
                Feature::CopyImage => has("GL_ARB_copy_image"),
                Feature::PersistentMap => has("GL_ARB_buffer_storage"),
                Feature::DebugOutput => has("GL_KHR_debug"),
                Feature::Anisotropy => has_anisotropy,
                Feature::WideLines => line_widths[1] > 1.0,
                Feature::Blit | Feature::AsyncReadback | Feature::PassSkipping | Feature::Slices => true,
                // Only trying tells.
                Feature::SharedContext => true,
            };
            Cell::new(is_there && !disabled.split(',').any(|word| word.trim() == name))
        });
        let viewport = unsafe {
            let mut sides = [0; 2];
            gl.get_parameter_i32_slice(glow::MAX_VIEWPORT_DIMS, &mut sides);
            sides[0].min(sides[1]) as u32
        };
        Ok(Self {
            route,
            vendor: text(glow::VENDOR),
            renderer: text(glow::RENDERER),
            version: text(glow::VERSION),
            glsl: language.parse().unwrap_or(version).clamp(330, version),
            texture_side: integer(glow::MAX_TEXTURE_SIZE).min(viewport),
            volume_side: integer(glow::MAX_3D_TEXTURE_SIZE),
            texture_units: integer(glow::MAX_COMBINED_TEXTURE_IMAGE_UNITS),
            storage_bytes: if version >= 430 { integer(glow::MAX_SHADER_STORAGE_BLOCK_SIZE).into() } else { u64::MAX },
            samples: integer(glow::MAX_SAMPLES).max(1),
            anisotropy: if has_anisotropy {
                unsafe { gl.get_parameter_f32(glow::MAX_TEXTURE_MAX_ANISOTROPY) }
            } else {
                1.0
            },
            line_width: line_widths[1],
            features,
        })
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.features[feature as usize].get()
    }

    #[cfg(test)]
    pub fn set(&self, feature: Feature, on: bool) {
        self.features[feature as usize].set(on);
    }
}
