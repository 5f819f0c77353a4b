//! GL contexts, and handles that own what they name. The only module with `unsafe`.
//!
//! Every call here is sound for the same reasons. A [`Gpu`] is not `Send`, and its context is made
//! current on its thread when it is created. Each handle keeps its `Gpu` alive. Wherever GL is given
//! a slice, the function checks its length against what GL will read or write.
#![allow(unsafe_code)]

mod buffer;
mod capabilities;
mod companion;
mod context;
mod copy;
mod core_only;
mod download;
mod draw;
mod errors;
mod exit;
mod fence;
mod framebuffer;
mod handover;
mod headless;
mod hidden;
mod lending;
mod multisample;
mod object;
mod program;
mod query;
mod tape;
mod texture;
mod uniform;
mod upload;
mod window;

pub use buffer::Buffer;
pub use capabilities::{Capabilities, Feature};
pub use companion::Companion;
pub use download::{Download, Pixels};
pub use draw::{DrawState, Mesh};
pub use errors::LOST;
pub use exit::exit_at_once;
pub use framebuffer::{DepthAttachment, DepthBuffer, Rect};
pub use handover::{Giver, Handover};
pub use lending::{Borrower, Lender, Loan};
pub use multisample::Multisampled;
pub use program::{BuildError, Program};
pub use tape::Tape;
pub use texture::Texture;
pub use uniform::Uniform;
pub use upload::Upload;
pub use window::Surface;

use glow::HasContext;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone)]
pub struct Gpu(Rc<Device>);

pub struct Device {
    gl: Arc<glow::Context>,
    pub capabilities: Capabilities,
    errors: errors::Errors,
    /// For drawing and for reading. Each use attaches what it needs.
    framebuffers: [glow::Framebuffer; 2],
    attached_colors: Cell<usize>,
    point_size: Cell<f32>,
    samplers: RefCell<HashMap<(crate::picture::Sampling, bool), glow::Sampler>>,
    empty_vertex_array: glow::VertexArray,
    // Last, since `gl` calls into it when dropped. It takes the objects above with it.
    context: context::Context,
}

impl std::ops::Deref for Gpu {
    type Target = Device;

    fn deref(&self) -> &Device {
        &self.0
    }
}

impl Gpu {
    /// `context` must be current.
    fn new(context: context::Context, route: String) -> Result<Self, String> {
        let mut gl = unsafe { glow::Context::from_loader_function_cstr(|name| context.address_of(name)) };
        let capabilities = Capabilities::detect(&gl, route, context.recipe.core_only)?;
        let errors = errors::Errors::new(&mut gl, &capabilities, &context);
        let (framebuffers, empty_vertex_array) = unsafe {
            gl.enable(glow::TEXTURE_CUBE_MAP_SEAMLESS);
            gl.pixel_store_i32(glow::PACK_ALIGNMENT, 1);
            ([gl.create_framebuffer()?, gl.create_framebuffer()?], gl.create_vertex_array()?)
        };
        // One that is only read from may hold depth alone, and would be incomplete if it still drew to a colour.
        unsafe {
            gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, Some(framebuffers[1]));
            gl.draw_buffers(&[glow::NONE]);
            gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, None);
        }
        let (attached_colors, point_size, samplers) = Default::default();
        Ok(Self(Rc::new(Device {
            gl: Arc::new(gl),
            capabilities,
            errors,
            framebuffers,
            attached_colors,
            point_size,
            samplers,
            empty_vertex_array,
            context,
        })))
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.capabilities.has(feature)
    }

    /// Sets the driver to work on what has been asked so far.
    pub fn flush(&self) {
        unsafe { self.gl.flush() }
    }

    /// Waits until all drawing is done.
    pub fn finish(&self) {
        unsafe { self.gl.finish() }
    }

    /// For egui's painter, which makes its own GL calls.
    pub fn for_egui(&self) -> Arc<glow::Context> {
        self.gl.clone()
    }
}
