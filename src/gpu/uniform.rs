//! A linked program's uniforms, set from plain numbers whatever their type.

use super::Gpu;
use crate::base::{Base, Type};
use glow::HasContext;

pub struct Uniform {
    /// Without the `[0]` of an array.
    pub name: String,
    /// None for a sampler or an image, which is set like an `int`.
    pub ty: Option<Type>,
    /// Every component of every element, as the shader initialises them.
    pub initial: Vec<f64>,
    location: glow::UniformLocation,
}

fn numeric_type(code: u32) -> Option<Type> {
    use glow::*;
    const VECTORS: [(Base, [u32; 4]); 5] = [
        (Base::Float, [FLOAT, FLOAT_VEC2, FLOAT_VEC3, FLOAT_VEC4]),
        (Base::Int, [INT, INT_VEC2, INT_VEC3, INT_VEC4]),
        (Base::Uint, [UNSIGNED_INT, UNSIGNED_INT_VEC2, UNSIGNED_INT_VEC3, UNSIGNED_INT_VEC4]),
        (Base::Bool, [BOOL, BOOL_VEC2, BOOL_VEC3, BOOL_VEC4]),
        (Base::Double, [DOUBLE, DOUBLE_VEC2, DOUBLE_VEC3, DOUBLE_VEC4]),
    ];
    const MATRICES: [u32; 9] = [
        FLOAT_MAT2,
        FLOAT_MAT2x3,
        FLOAT_MAT2x4,
        FLOAT_MAT3x2,
        FLOAT_MAT3,
        FLOAT_MAT3x4,
        FLOAT_MAT4x2,
        FLOAT_MAT4x3,
        FLOAT_MAT4,
    ];
    let vector = VECTORS
        .iter()
        .find_map(|(base, codes)| Some(Type::vector(*base, 1 + codes.iter().position(|&known| known == code)?)));
    vector.or(MATRICES.iter().position(|&known| known == code).map(|at| Type {
        base: Base::Float,
        columns: 2 + at / 3,
        rows: 2 + at % 3,
    }))
}

impl Uniform {
    pub(super) fn list(gl: &glow::Context, program: glow::Program) -> Vec<Self> {
        let describe = |index: u32| unsafe {
            let active = gl.get_active_uniform(program, index)?;
            let is_double_matrix = (glow::DOUBLE_MAT2..=glow::DOUBLE_MAT4x3).contains(&active.utype);
            let location = gl.get_uniform_location(program, &active.name).filter(|_| !is_double_matrix)?;
            let (name, ty) =
                (active.name.strip_suffix("[0]").unwrap_or(&active.name).to_owned(), numeric_type(active.utype));
            let mut initial = Vec::new();
            for element in 0..active.size {
                // Room for the largest type, a 4x4 matrix.
                let mut values = [0.0; 16];
                let at = if element == 0 {
                    Some(location)
                } else {
                    gl.get_uniform_location(program, &format!("{name}[{element}]"))
                };
                at.iter().for_each(|at| gl.get_uniform_f32(program, at, &mut values));
                initial.extend(values[..ty.map_or(1, Type::components)].iter().map(|&value| f64::from(value)));
            }
            Some(Self { name, ty, initial, location })
        };
        (0..unsafe { gl.get_active_uniforms(program) }).filter_map(describe).collect()
    }

    /// Its program must be active. `values` holds whole elements.
    pub(super) fn set(&self, gpu: &Gpu, values: &[f64]) {
        let at = Some(&self.location);
        let gl = &gpu.gl;
        let Type { base, rows, columns } = self.ty.unwrap_or(Type::vector(Base::Int, 1));
        type Setter<T> = unsafe fn(&glow::Context, Option<&glow::UniformLocation>, &[T]);
        type Gl = glow::Context;
        let floats = || values.iter().map(|&value| value as f32).collect::<Vec<_>>();
        unsafe {
            match base {
                Base::Float if columns > 1 => {
                    let setters = [
                        [
                            Gl::uniform_matrix_2_f32_slice,
                            Gl::uniform_matrix_2x3_f32_slice,
                            Gl::uniform_matrix_2x4_f32_slice,
                        ],
                        [
                            Gl::uniform_matrix_3x2_f32_slice,
                            Gl::uniform_matrix_3_f32_slice,
                            Gl::uniform_matrix_3x4_f32_slice,
                        ],
                        [
                            Gl::uniform_matrix_4x2_f32_slice,
                            Gl::uniform_matrix_4x3_f32_slice,
                            Gl::uniform_matrix_4_f32_slice,
                        ],
                    ];
                    setters[columns - 2][rows - 2](gl, at, false, &floats());
                }
                // GL turns any float but zero into true.
                Base::Float | Base::Bool => {
                    let setters: [Setter<f32>; 4] = [
                        Gl::uniform_1_f32_slice,
                        Gl::uniform_2_f32_slice,
                        Gl::uniform_3_f32_slice,
                        Gl::uniform_4_f32_slice,
                    ];
                    setters[rows - 1](gl, at, &floats());
                }
                Base::Int => {
                    let setters: [Setter<i32>; 4] = [
                        Gl::uniform_1_i32_slice,
                        Gl::uniform_2_i32_slice,
                        Gl::uniform_3_i32_slice,
                        Gl::uniform_4_i32_slice,
                    ];
                    setters[rows - 1](gl, at, &values.iter().map(|&value| value as i32).collect::<Vec<_>>());
                }
                Base::Uint => {
                    let setters: [Setter<u32>; 4] = [
                        Gl::uniform_1_u32_slice,
                        Gl::uniform_2_u32_slice,
                        Gl::uniform_3_u32_slice,
                        Gl::uniform_4_u32_slice,
                    ];
                    setters[rows - 1](gl, at, &values.iter().map(|&value| value as u32).collect::<Vec<_>>());
                }
                // glow has no double uniforms. Only a GL 4 context can have linked one, and it has these functions.
                Base::Double => {
                    let address = gpu
                        .context
                        .address_of([c"glUniform1dv", c"glUniform2dv", c"glUniform3dv", c"glUniform4dv"][rows - 1]);
                    let setter: Option<unsafe extern "system" fn(i32, i32, *const f64)> = std::mem::transmute(address);
                    setter
                        .into_iter()
                        .for_each(|set| set(self.location.0 as i32, (values.len() / rows) as i32, values.as_ptr()));
                }
            }
        }
    }
}
