//! A GL name that deletes itself.

use super::Gpu;
use glow::HasContext;

pub struct Object<T: Copy> {
    pub gpu: Gpu,
    pub name: T,
    delete: unsafe fn(&glow::Context, T),
}

impl<T: Copy> Object<T> {
    pub fn new(
        gpu: &Gpu,
        create: impl FnOnce(&glow::Context) -> Result<T, String>,
        delete: unsafe fn(&glow::Context, T),
    ) -> Result<Self, String> {
        Ok(Self { name: create(&gpu.gl)?, gpu: gpu.clone(), delete })
    }

    /// A name that another context of the same share group owns.
    pub fn borrowed(gpu: &Gpu, name: T) -> Self {
        Self { gpu: gpu.clone(), name, delete: |_, _| {} }
    }

    /// Leaves the object for another context to own.
    pub fn release(mut self) -> T {
        self.delete = |_, _| {};
        self.name
    }

    pub fn adopt(gpu: &Gpu, name: T, delete: unsafe fn(&glow::Context, T)) -> Self {
        Self { gpu: gpu.clone(), name, delete }
    }
}

impl Object<glow::Buffer> {
    /// Leaves the new buffer bound to `target`.
    pub fn buffer(gpu: &Gpu, target: u32) -> Result<Self, String> {
        let buffer = Self::new(gpu, |gl| unsafe { gl.create_buffer() }, glow::Context::delete_buffer)?;
        unsafe { gpu.gl.bind_buffer(target, Some(buffer.name)) };
        Ok(buffer)
    }
}

impl<T: Copy> Drop for Object<T> {
    fn drop(&mut self) {
        unsafe { (self.delete)(&self.gpu.gl, self.name) }
    }
}

#[cfg(test)]
impl Gpu {
    /// Asks the driver which names are in use, so it also sees objects that no handle owns.
    pub fn count_objects(&self) -> usize {
        let gl = &self.gl;
        let count = |name: std::num::NonZeroU32| unsafe {
            let kinds = [
                gl.is_texture(glow::NativeTexture(name)),
                gl.is_buffer(glow::NativeBuffer(name)),
                gl.is_program(glow::NativeProgram(name)),
                gl.is_shader(glow::NativeShader(name)),
                gl.is_renderbuffer(glow::NativeRenderbuffer(name)),
                gl.is_framebuffer(glow::NativeFramebuffer(name)),
            ];
            kinds.into_iter().filter(|&is| is).count()
        };
        (1..50_000).filter_map(std::num::NonZeroU32::new).map(count).sum()
    }
}
