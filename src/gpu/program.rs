//! Compiling and linking.

use super::object::Object;
use super::{Gpu, Uniform};
use crate::base::Stage;
use glow::HasContext;

pub struct Program {
    pub(super) object: Object<glow::Program>,
    /// The ones that survived optimisation.
    pub uniforms: Vec<Uniform>,
}

#[derive(Debug)]
pub enum BuildError {
    /// The driver's log for each shader that failed, by its place in the list.
    Compile(Vec<(usize, String)>),
    Link(String),
}

impl From<String> for BuildError {
    fn from(cause: String) -> Self {
        Self::Link(cause)
    }
}

impl Program {
    pub fn new(gpu: &Gpu, sources: &[(Stage, String)]) -> Result<Self, BuildError> {
        use glow::*;
        let gl = &gpu.gl;
        let object = Object::new(gpu, |gl| unsafe { gl.create_program() }, Context::delete_program)?;
        let (mut shaders, mut failures) = (Vec::new(), Vec::new());
        unsafe {
            for (index, (stage, text)) in sources.iter().enumerate() {
                let kinds = [
                    VERTEX_SHADER,
                    TESS_CONTROL_SHADER,
                    TESS_EVALUATION_SHADER,
                    GEOMETRY_SHADER,
                    FRAGMENT_SHADER,
                    COMPUTE_SHADER,
                ];
                let shader = Object::new(gpu, |gl| gl.create_shader(kinds[*stage as usize]), Context::delete_shader)?;
                gl.shader_source(shader.name, text);
                gl.compile_shader(shader.name);
                if !gl.get_shader_compile_status(shader.name) {
                    failures.push((index, gl.get_shader_info_log(shader.name)));
                }
                gl.attach_shader(object.name, shader.name);
                shaders.push(shader);
            }
            if !failures.is_empty() {
                return Err(BuildError::Compile(failures));
            }
            gl.link_program(object.name);
            shaders.iter().for_each(|shader| gl.detach_shader(object.name, shader.name));
            if !gl.get_program_link_status(object.name) {
                return Err(BuildError::Link(gl.get_program_info_log(object.name)));
            }
        }
        Ok(Self { uniforms: Uniform::list(gl, object.name), object })
    }

    /// One of our own fragment shaders, to be drawn over the whole viewport.
    pub fn fullscreen(gpu: &Gpu, fragment: &str) -> Result<Self, String> {
        const VERTEX: &str = "out vec2 vST;
            void main() {
                vST = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
                gl_Position = vec4(vST * 2.0 - 1.0, 0.0, 1.0);
            }";
        let sources = [(Stage::Vertex, VERTEX), (Stage::Fragment, fragment)]
            .map(|(stage, text)| (stage, format!("#version 330 core\n{text}")));
        Self::new(gpu, &sources).map_err(|error| format!("the driver refuses a built-in shader: {error:?}"))
    }

    /// Of a compute program.
    pub fn group_size(&self) -> [u32; 3] {
        let mut size = [1; 3];
        // SAFETY: every desktop GL has this function, with this type. glow's own form has room for one number only.
        unsafe {
            let get: Option<unsafe extern "system" fn(u32, u32, *mut i32)> =
                std::mem::transmute(self.object.gpu.context.address_of(c"glGetProgramiv"));
            if let Some(get) = get {
                get(self.object.name.0.get(), glow::COMPUTE_WORK_GROUP_SIZE, size.as_mut_ptr());
            }
        }
        size.map(|side| side.max(1) as u32)
    }

    pub fn activate(&self) {
        unsafe { self.object.gpu.gl.use_program(Some(self.object.name)) }
    }

    /// The program must be active. `values` holds whole elements.
    pub fn set(&self, uniform: &Uniform, values: &[f64]) {
        uniform.set(&self.object.gpu, values);
    }

    /// The program must be active. A name that it lacks is passed over.
    pub fn set_by_name(&self, values: &[(&str, &[f64])]) {
        for (name, value) in values {
            self.uniforms.iter().filter(|uniform| uniform.name == *name).for_each(|uniform| self.set(uniform, value));
        }
    }

    /// Draws a program from [`Self::fullscreen`] with these uniforms.
    pub fn cover(&self, values: &[(&str, &[f64])]) {
        self.activate();
        self.set_by_name(values);
        let gpu = &self.object.gpu;
        unsafe {
            gpu.gl.bind_vertex_array(Some(gpu.empty_vertex_array));
            gpu.gl.draw_arrays(glow::TRIANGLES, 0, 3);
        }
    }
}
