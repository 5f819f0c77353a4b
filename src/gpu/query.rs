//! Asking the GPU how long some drawing took, or whether any of it showed.

use super::Gpu;
use super::object::Object;
use glow::HasContext;
use std::time::Duration;

pub struct Query(Object<glow::Query>);

impl Query {
    fn begin(gpu: &Gpu, target: u32) -> Result<Self, String> {
        let object = Object::new(gpu, |gl| unsafe { gl.create_query() }, glow::Context::delete_query)?;
        unsafe { gpu.gl.begin_query(target, object.name) };
        Ok(Self(object))
    }

    pub fn start_timer(gpu: &Gpu) -> Result<Self, String> {
        Self::begin(gpu, glow::TIME_ELAPSED)
    }

    pub fn stop_timer(&self) {
        unsafe { self.0.gpu.gl.end_query(glow::TIME_ELAPSED) }
    }

    /// None until the GPU has got that far. It never waits.
    pub fn elapsed(&self) -> Option<Duration> {
        let (gl, name) = (&self.0.gpu.gl, self.0.name);
        unsafe {
            let is_ready = gl.get_query_parameter_u32(name, glow::QUERY_RESULT_AVAILABLE) != 0;
            is_ready.then(|| Duration::from_nanos(gl.get_query_parameter_u64(name, glow::QUERY_RESULT)))
        }
    }

    /// Runs `draw` and waits to learn whether any fragment passed the depth test.
    pub fn anything_shows(gpu: &Gpu, draw: impl FnOnce()) -> Result<bool, String> {
        let query = Self::begin(gpu, glow::ANY_SAMPLES_PASSED)?;
        draw();
        unsafe {
            gpu.gl.end_query(glow::ANY_SAMPLES_PASSED);
            Ok(gpu.gl.get_query_parameter_u32(query.0.name, glow::QUERY_RESULT) != 0)
        }
    }
}
