//! Tiny scenes for the unit tests.

use crate::diagnostic::Report;
use crate::files::Files;
use crate::gpu::Gpu;
use crate::picture::Texels;
use crate::render::{self, Inputs, Mode, Output, Renderer};
use crate::scene::{self, Loaded, Plan};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn load(&self) -> Loaded {
        scene::load(&self.path("s.glib"), &Default::default(), &mut Files::default())
    }

    pub fn plan(&self) -> Arc<Plan> {
        let Loaded { plan, report, .. } = self.load();
        assert!(!report.has_errors(), "{}", text(&report));
        plan.unwrap()
    }

    pub fn renderer(&self, size: [u32; 2]) -> Renderer {
        Renderer::new(&gpu(), self.plan(), Output::plain(size)).unwrap_or_else(|report| panic!("{}", text(&report)))
    }
}

/// A test that finds no context fails.
pub fn gpu() -> Gpu {
    Gpu::headless().unwrap_or_else(|why| panic!("{why}"))
}

pub fn text(report: &Report) -> String {
    report.all().iter().map(|diagnostic| diagnostic.render(false)).collect()
}

/// Every diagnostic of a scene, the driver's included, as `file:line:column: severity: message (hint)`.
pub fn diagnose(path: &Path) -> Vec<String> {
    let gpu = gpu();
    let report = match render::accept(&gpu, scene::load(path, &Default::default(), &mut Files::default())) {
        Ok((plan, warnings)) => Renderer::new(&gpu, plan, Output::plain([4, 4])).err().unwrap_or(warnings),
        Err(report) => report,
    };
    let folder = format!("{}/", path.parent().unwrap().display());
    report.all().iter().map(|diagnostic| diagnostic.one_line().replace(&folder, "")).collect()
}

/// Draws these frames in turn, and fails on any GL error.
pub fn run(renderer: &mut Renderer, frames: std::ops::Range<u64>) {
    let mut inputs = Inputs::default();
    for frame in frames {
        inputs.go_to(frame);
        renderer.render(&inputs, Mode::Advance).unwrap();
    }
    assert!(renderer.check().is_ok(), "{}", text(renderer.problems()));
}

/// Bottom row first.
pub fn floats(texture: &crate::gpu::Texture) -> Vec<[f32; 4]> {
    let Texels::Floats(floats) = texture.read(true).texels else { unreachable!() };
    floats.as_chunks().0.to_vec()
}

pub fn unit(renderer: &Renderer, unit: u32) -> Vec<[f32; 4]> {
    floats(renderer.texture(renderer.plan().texture_on(&unit.to_string()).unwrap()))
}

pub fn pixel(renderer: &Renderer, x: u32, y: u32) -> [u8; 3] {
    let picture = renderer.screen().read(false);
    picture.bytes()[(y * picture.size[0] + x) as usize * 4..][..3].try_into().unwrap()
}

#[track_caller]
pub fn eventually(what: &str, mut is_so: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < Duration::from_secs(60), "never happened: {what}");
        std::thread::sleep(Duration::from_millis(2));
    }
}

pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(0x676c_6962);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
