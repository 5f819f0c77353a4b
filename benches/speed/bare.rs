//! The least GL that draws a shader and reads it back: a yardstick that shares no code with what it measures.
#![allow(unsafe_code)]

use glow::HasContext;
use glutin::api::egl;
use glutin::config::{Api, ConfigSurfaceTypes, ConfigTemplateBuilder};
use glutin::context::{ContextApi, ContextAttributesBuilder, GlProfile, Version};
use glutin::display::GlDisplay;

pub struct Bare {
    gl: glow::Context,
    size: [i32; 2],
    textures: [glow::Texture; 2],
    _context: egl::context::PossiblyCurrentContext,
}

impl Bare {
    pub fn new([width, height]: [i32; 2]) -> Self {
        unsafe {
            let device = egl::device::Device::query_devices().unwrap().next().unwrap();
            let display = egl::display::Display::with_device(&device, None).unwrap();
            let template =
                ConfigTemplateBuilder::new().with_api(Api::OPENGL).with_surface_type(ConfigSurfaceTypes::empty());
            let config = display.find_configs(template.build()).unwrap().next().unwrap();
            let attributes = ContextAttributesBuilder::new()
                .with_profile(GlProfile::Core)
                .with_context_api(ContextApi::OpenGl(Some(Version::new(3, 3))));
            let context =
                display.create_context(&config, &attributes.build(None)).unwrap().make_current_surfaceless().unwrap();
            let gl = glow::Context::from_loader_function_cstr(|name| display.get_proc_address(name));
            gl.bind_vertex_array(gl.create_vertex_array().ok());
            gl.bind_framebuffer(glow::FRAMEBUFFER, gl.create_framebuffer().ok());
            gl.viewport(0, 0, width, height);
            let textures = [(); 2].map(|()| gl.create_texture().unwrap());
            let bare = Self { gl, size: [width, height], textures, _context: context };
            bare.allocate(0);
            bare.attach();
            bare
        }
    }

    /// Only texture 0 exists until this is called for texture 1.
    pub fn allocate(&self, index: usize) {
        let ([width, height], nothing) = (self.size, glow::PixelUnpackData::Slice(None));
        unsafe {
            self.gl.bind_texture(glow::TEXTURE_2D, Some(self.textures[index]));
            self.gl.tex_image_2d(
                glow::TEXTURE_2D,
                0,
                glow::RGBA8 as i32,
                width,
                height,
                0,
                glow::RGBA,
                glow::UNSIGNED_BYTE,
                nothing,
            );
            self.gl.tex_parameter_i32(glow::TEXTURE_2D, glow::TEXTURE_MIN_FILTER, glow::NEAREST as i32);
        }
    }

    fn attach(&self) {
        unsafe { self.gl.framebuffer_texture(glow::FRAMEBUFFER, glow::COLOR_ATTACHMENT0, Some(self.textures[0]), 0) }
    }

    /// Links a shader that writes `gl_FragColor`, and leaves it in use.
    pub fn program(&self, fragment: &str) -> glow::Program {
        let vertex = "void main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4. - 1., 0, 1); }";
        let fragment = format!("out vec4 color;\n{}", fragment.replace("gl_FragColor", "color"));
        unsafe {
            let program = self.gl.create_program().unwrap();
            for (kind, text) in [(glow::VERTEX_SHADER, vertex), (glow::FRAGMENT_SHADER, &fragment)] {
                let shader = self.gl.create_shader(kind).unwrap();
                self.gl.shader_source(shader, &format!("#version 330 core\n{text}"));
                self.gl.compile_shader(shader);
                self.gl.attach_shader(program, shader);
            }
            self.gl.link_program(program);
            assert!(self.gl.get_program_link_status(program), "{}", self.gl.get_program_info_log(program));
            self.gl.use_program(Some(program));
            self.gl.uniform_2_f32(
                self.gl.get_uniform_location(program, "u_resolution").as_ref(),
                self.size[0] as f32,
                self.size[1] as f32,
            );
            program
        }
    }

    pub fn draw(&self, program: glow::Program, seconds: f32) {
        unsafe {
            self.gl.uniform_1_f32(self.gl.get_uniform_location(program, "u_time").as_ref(), seconds);
            self.gl.draw_arrays(glow::TRIANGLES, 0, 3);
        }
    }

    /// What was drawn becomes the input, and the other texture the output.
    pub fn swap(&mut self) {
        self.textures.swap(0, 1);
        self.attach();
        unsafe { self.gl.bind_texture(glow::TEXTURE_2D, Some(self.textures[1])) }
    }

    pub fn read(&self, pixels: &mut Vec<u8>) {
        let [width, height] = self.size;
        pixels.resize((width * height * 4) as usize, 0);
        unsafe {
            self.gl.read_pixels(
                0,
                0,
                width,
                height,
                glow::RGBA,
                glow::UNSIGNED_BYTE,
                glow::PixelPackData::Slice(Some(pixels)),
            )
        }
    }
}
