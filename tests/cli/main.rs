//! The program as its users run it.

mod buffers;
mod commands;
mod drivers;
mod exporting;
mod filtering;
mod glman;
mod glsl_viewer;
mod inputs;
mod isf;
mod language_server;
mod life;
mod limits;
mod models;
mod pictures;
mod promises;
mod safety;
mod sandbox;
mod shaders;
mod shadertoy;
mod slips;
mod sound;
mod streaming;
#[path = "../support/mod.rs"]
mod support;
mod tracing;
mod tutorial;
mod vs_code;
mod window;

use image::RgbaImage;
use support::Project;

impl Project {
    /// A project whose `s.glib` is this, with `;` between its lines.
    fn script(script: &str, others: &[(&str, &str)]) -> Self {
        let project = Self::new(others);
        project.write("s.glib", script.replace("; ", "\n"));
        project
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    fn image(&self, name: &str) -> RgbaImage {
        image::load_from_memory(&self.read(name)).unwrap().into_rgba8()
    }

    #[track_caller]
    fn render(&self, arguments: &str) -> RgbaImage {
        self.succeeds(&format!("render {arguments} -o out.png"));
        self.image("out.png")
    }

    /// The four numbers of the bottom left texel, with nothing rounded.
    #[track_caller]
    fn texel(&self, arguments: &str) -> [f32; 4] {
        self.succeeds(&format!("render {arguments} --size 4x4 -o out.tex"));
        let bytes = self.read("out.tex");
        std::array::from_fn(|channel| f32::from_le_bytes(bytes[8 + 4 * channel..][..4].try_into().unwrap()))
    }

    /// Returns what it says on standard error.
    #[track_caller]
    fn says(&self, arguments: &str) -> String {
        String::from_utf8_lossy(&self.succeeds(arguments).stderr).into_owned()
    }

    /// Its pixels are given row by row from the top.
    fn write_image(&self, name: &str, width: u32, pixels: &[[u8; 3]]) {
        let image = image::RgbImage::from_raw(width, pixels.len() as u32 / width, pixels.concat()).unwrap();
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        image.save(self.path(name)).unwrap();
    }

    /// The scene is written out as a GLIB folder, which must give the same bytes wherever it is put.
    #[track_caller]
    fn assert_converts(&self, scene: &str, flags: &str) {
        let original = self.render(&format!("{scene} {flags}"));
        self.succeeds(&format!("new converted --from {scene}"));
        let elsewhere = Self::new(&[]);
        std::fs::rename(self.path("converted"), elsewhere.path("converted")).unwrap();
        assert!(elsewhere.render(&format!("converted {flags}")) == original);
    }

    /// Returns what it says on standard error, which must hold `words`.
    #[track_caller]
    fn fails(&self, arguments: &str, status: i32, words: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr).into_owned();
        assert!(output.status.code() == Some(status) && said.contains(words), "{arguments}: {}\n{said}", output.status);
        said
    }

    /// Holds Mesa to an older GL, without the extensions that would stand in for a newer one.
    fn on_gl(mut self, version: &str) -> Self {
        let newer = "copy_image buffer_storage compute_shader shading_language_420pack shader_image_load_store explicit_uniform_location";
        let off: Vec<String> = newer.split(' ').map(|name| format!("-GL_ARB_{name}")).collect();
        let glsl = format!("{}0", version.replace('.', ""));
        self.environment = vec![
            ("MESA_GL_VERSION_OVERRIDE", version.into()),
            ("MESA_GLSL_VERSION_OVERRIDE", glsl),
            ("MESA_EXTENSION_OVERRIDE", off.join(" ")),
        ];
        self
    }

    /// As on macOS: an old GL, with no function but its own and nothing from OpenGL ES.
    fn core_only(self, version: &str) -> Self {
        let mut held = self.on_gl(version);
        held.environment[2].1 += " -GL_ARB_ES2_compatibility";
        held.environment.push(("GLIBPAD_CORE_ONLY", version.into()));
        held
    }

    fn names_in(&self, folder: &str) -> Vec<String> {
        let mut names: Vec<_> = std::fs::read_dir(self.path(folder))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }
}

fn rgb(image: &RgbaImage, x: u32, y: u32) -> [u8; 3] {
    let [red, green, blue, _] = image.get_pixel(x, y).0;
    [red, green, blue]
}

fn center(image: &RgbaImage) -> [u8; 3] {
    rgb(image, image.width() / 2, image.height() / 2)
}

#[track_caller]
fn assert_near(found: [u8; 3], expected: [u8; 3], tolerance: u8) {
    assert!(
        found.iter().zip(expected).all(|(found, expected)| found.abs_diff(expected) <= tolerance),
        "{found:?} is not {expected:?}"
    );
}

const BACKGROUND: [u8; 3] = [18, 27, 33];
