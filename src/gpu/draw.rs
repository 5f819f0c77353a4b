//! Meshes on the GPU, and the calls that draw and dispatch.

use super::object::Object;
use super::{Feature, Gpu};
use crate::base::BlendFactor;
use crate::mesh::{self, Primitive, Vertex};
use glow::HasContext;
use std::mem::offset_of;
use std::ops::Range;

/// The locations that `glsl` gives the built-in attributes, with their sizes and offsets.
const ATTRIBUTES: [(u32, i32, usize); 4] = [
    (0, 4, offset_of!(Vertex, position)),
    (1, 3, offset_of!(Vertex, normal)),
    (2, 3, offset_of!(Vertex, texcoord)),
    (4, 3, offset_of!(Vertex, tangent)),
];
const COLOR_LOCATION: u32 = 3;

pub struct Mesh {
    array: Object<glow::VertexArray>,
    _buffers: Vec<Object<glow::Buffer>>,
    /// None for a mesh with no vertices, of which any number can be drawn.
    index_count: Option<u32>,
    vertex_count: usize,
}

pub struct DrawState {
    pub primitive: Primitive,
    pub patch_vertices: u32,
    pub instances: u32,
    pub color: [f32; 4],
    pub blend: Option<[BlendFactor; 2]>,
    /// Alpha adds up as coverage, rather than by the colour's factors.
    pub alpha_is_coverage: bool,
    pub depth_test: bool,
    pub cull: bool,
    pub line_width: f32,
    pub point_size: Option<f32>,
    /// A bit for each output that the shader writes. The rest are left as they are.
    pub outputs: u8,
}

impl Mesh {
    pub fn new(gpu: &Gpu, mesh: &mesh::Mesh) -> Result<Self, String> {
        let gl = &gpu.gl;
        let array = Object::new(gpu, |gl| unsafe { gl.create_vertex_array() }, glow::Context::delete_vertex_array)?;
        let mut buffers = Vec::new();
        if mesh.vertices.is_empty() {
            return Ok(Self { array, _buffers: buffers, index_count: None, vertex_count: 0 });
        }
        let mut fill = |target: u32, bytes: &[u8]| -> Result<(), String> {
            buffers.push(Object::buffer(gpu, target)?);
            unsafe { gl.buffer_data_u8_slice(target, bytes, glow::STATIC_DRAW) };
            Ok(())
        };
        unsafe {
            let point = |location: u32, size: i32, stride: usize, offset: usize| {
                gl.enable_vertex_attrib_array(location);
                gl.vertex_attrib_pointer_f32(location, size, glow::FLOAT, false, stride as i32, offset as i32);
            };
            gl.bind_vertex_array(Some(array.name));
            fill(glow::ELEMENT_ARRAY_BUFFER, bytemuck::cast_slice(&mesh.indices))?;
            fill(glow::ARRAY_BUFFER, bytemuck::cast_slice(&mesh.vertices))?;
            ATTRIBUTES
                .into_iter()
                .for_each(|(location, size, offset)| point(location, size, size_of::<Vertex>(), offset));
            if !mesh.colors.is_empty() {
                fill(glow::ARRAY_BUFFER, bytemuck::cast_slice(&mesh.colors))?;
                point(COLOR_LOCATION, 4, 0, 0);
            }
            gl.bind_vertex_array(None);
        }
        gpu.check_allocation()?;
        let index_count = Some(mesh.indices.len() as u32);
        Ok(Self { array, _buffers: buffers, index_count, vertex_count: mesh.vertices.len() })
    }

    /// Draws one vertex as a point of one pixel, this many times, with the active program.
    pub fn draw_vertex(&self, vertex: u32, times: u32, [red, green, blue, alpha]: [f32; 4]) {
        assert!(self.index_count.is_none() || (vertex as usize) < self.vertex_count);
        let gpu = &self.array.gpu;
        gpu.switch(glow::PROGRAM_POINT_SIZE, false);
        gpu.set_point_size(1.0);
        unsafe {
            gpu.gl.bind_vertex_array(Some(self.array.name));
            gpu.gl.vertex_attrib_4_f32(COLOR_LOCATION, red, green, blue, alpha);
            gpu.gl.draw_arrays_instanced(glow::POINTS, vertex as i32, 1, times as i32);
        }
    }

    /// Draws with the active program.
    pub fn draw(&self, indices: Range<u32>, state: &DrawState) {
        use glow::*;
        assert!(self.index_count.is_none_or(|count| indices.end <= count));
        const MODES: [u32; 12] = [
            POINTS,
            LINES,
            LINE_STRIP,
            LINE_LOOP,
            LINES_ADJACENCY,
            LINE_STRIP_ADJACENCY,
            TRIANGLES,
            TRIANGLE_STRIP,
            TRIANGLE_FAN,
            TRIANGLES_ADJACENCY,
            TRIANGLE_STRIP_ADJACENCY,
            PATCHES,
        ];
        let gpu = &self.array.gpu;
        let gl = &gpu.gl;
        gpu.switch(BLEND, state.blend.is_some());
        gpu.switch(DEPTH_TEST, state.depth_test);
        gpu.switch(CULL_FACE, state.cull);
        gpu.switch(PROGRAM_POINT_SIZE, state.point_size.is_none());
        unsafe {
            if let Some(factors) = state.blend {
                let [source, destination] = factors.map(blend_factor);
                let covers = state.alpha_is_coverage && source == SRC_ALPHA;
                gl.blend_equation(FUNC_ADD);
                gl.blend_func_separate(source, destination, if covers { ONE } else { source }, destination);
            }
            for index in 0..gpu.attached_colors.get() as u32 {
                let on = state.outputs >> index & 1 == 1;
                gl.color_mask_draw_buffer(index, on, on, on, on);
            }
            if state.primitive == Primitive::Patches {
                gl.patch_parameter_i32(PATCH_VERTICES, state.patch_vertices as i32);
            }
            gl.line_width(if gpu.draws_lines_of(state.line_width) { state.line_width } else { 1.0 });
            gpu.set_point_size(state.point_size.unwrap_or(1.0));
            gl.bind_vertex_array(Some(self.array.name));
            let [red, green, blue, alpha] = state.color;
            gl.vertex_attrib_4_f32(COLOR_LOCATION, red, green, blue, alpha);
            let mode = MODES[state.primitive as usize];
            let [first, count, instances] =
                [indices.start, indices.len() as u32, state.instances].map(|number| number as i32);
            match self.index_count {
                Some(_) => gl.draw_elements_instanced(mode, count, UNSIGNED_INT, first * 4, instances),
                None => gl.draw_arrays_instanced(mode, first, count, instances),
            }
        }
    }
}

fn blend_factor(factor: BlendFactor) -> u32 {
    match factor {
        BlendFactor::Zero => glow::ZERO,
        BlendFactor::One => glow::ONE,
        BlendFactor::SrcColor => glow::SRC_COLOR,
        BlendFactor::OneMinusSrcColor => glow::ONE_MINUS_SRC_COLOR,
        BlendFactor::DstColor => glow::DST_COLOR,
        BlendFactor::OneMinusDstColor => glow::ONE_MINUS_DST_COLOR,
        BlendFactor::SrcAlpha => glow::SRC_ALPHA,
        BlendFactor::OneMinusSrcAlpha => glow::ONE_MINUS_SRC_ALPHA,
        BlendFactor::DstAlpha => glow::DST_ALPHA,
        BlendFactor::OneMinusDstAlpha => glow::ONE_MINUS_DST_ALPHA,
        BlendFactor::SrcAlphaSaturate => glow::SRC_ALPHA_SATURATE,
    }
}

impl Gpu {
    /// Whether the driver itself can draw lines this wide.
    pub fn draws_lines_of(&self, width: f32) -> bool {
        width <= 1.0 || self.has(Feature::WideLines) && width <= self.capabilities.line_width
    }

    /// Runs the active compute program.
    pub fn dispatch(&self, [x, y, z]: [u32; 3]) {
        unsafe { self.gl.dispatch_compute(x, y, z) }
    }

    /// Goes on both sides of a shader that stores, so that earlier work sees none of it and later work all.
    pub fn await_stores(&self) {
        unsafe { self.gl.memory_barrier(glow::ALL_BARRIER_BITS) }
    }

    fn set_point_size(&self, size: f32) {
        if self.point_size.replace(size) != size {
            // SAFETY: glow lacks it, but every desktop GL has `glPointSize` with this type.
            unsafe {
                let set: Option<unsafe extern "system" fn(f32)> =
                    std::mem::transmute(self.context.address_of(c"glPointSize"));
                set.into_iter().for_each(|set| set(size));
            }
        }
    }
}
