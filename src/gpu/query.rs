//! Asking the GPU whether any of some drawing showed.

use super::Gpu;
use super::object::Object;
use glow::HasContext;

impl Gpu {
    /// Runs `draw` and waits to learn whether any fragment passed the depth test.
    pub fn anything_shows(&self, draw: impl FnOnce()) -> Result<bool, String> {
        let query = Object::new(self, |gl| unsafe { gl.create_query() }, glow::Context::delete_query)?;
        unsafe { self.gl.begin_query(glow::ANY_SAMPLES_PASSED, query.name) };
        draw();
        let mut passed = 0;
        // SAFETY: every desktop GL has this function, with this type. Below GL 4.5 glow would call an alias that macOS lacks.
        unsafe {
            self.gl.end_query(glow::ANY_SAMPLES_PASSED);
            let get: Option<unsafe extern "system" fn(u32, u32, *mut u32)> =
                std::mem::transmute(self.context.address_of(c"glGetQueryObjectuiv"));
            get.ok_or("the driver has no occlusion queries")?(query.name.0.get(), glow::QUERY_RESULT, &mut passed);
        }
        Ok(passed != 0)
    }
}
