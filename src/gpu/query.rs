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
        unsafe {
            self.gl.end_query(glow::ANY_SAMPLES_PASSED);
            Ok(self.gl.get_query_parameter_u32(query.name, glow::QUERY_RESULT) != 0)
        }
    }
}
