//! An export that takes its steps between the window's frames.

use super::App;
use super::ui::{Dialog, ExportForm};
use crate::export::{Destination, Job, Request};
use crate::failure::Failure;
use std::path::Path;
use std::time::{Duration, Instant};

/// The share of each frame that exporting may take.
const SLICE: Duration = Duration::from_millis(12);

pub struct Export {
    pub job: Job,
    pub name: String,
    is_clip: bool,
    is_drawn: bool,
}

impl App {
    pub(super) fn ask_about_export(&mut self, is_clip: bool) {
        match (&self.player.renderer, &self.export) {
            (Some(renderer), None) => {
                self.view.dialog =
                    Some(Dialog::Export(ExportForm::new(&self.player.path, renderer.output().size, is_clip)))
            }
            (None, _) => self.report(Err("there is no picture yet".into())),
            (_, Some(export)) => self.report(Err(format!("{} is still being written", export.name))),
        }
    }

    pub(super) fn start_export(&mut self, form: &ExportForm) -> Result<(), String> {
        let renderer = self.player.renderer.as_ref().ok_or("there is no picture yet")?;
        let frames = if form.is_clip { (form.seconds * form.fps).round().max(1.0) as u64 } else { 1 };
        let destination = Destination::parse(Path::new(&form.path.text))?;
        if matches!(destination, Destination::StandardOutput) {
            return Err("name a file to write".into());
        }
        let request = Request {
            supersample: form.supersample,
            alpha: form.alpha,
            ..Request::new(destination, form.size, 0..frames, form.fps)
        };
        let job = Job::continuing(&self.gpu, renderer, request, self.player.inputs.clone(), &self.player.files)
            .map_err(summarise)?;
        job.caveat().into_iter().for_each(|caveat| self.report(Err(caveat)));
        self.export = Some(Export { job, name: form.path.text.clone(), is_clip: form.is_clip, is_drawn: false });
        Ok(())
    }

    pub(super) fn continue_export(&mut self) {
        let Some(mut export) = self.export.take() else { return };
        if export.is_clip {
            let (recorded, live) = (&mut export.job.inputs, &self.player.inputs);
            (recorded.values, recorded.camera, recorded.pointer) =
                (live.values.clone(), live.camera.clone(), live.pointer);
        }
        let start = Instant::now();
        while !export.is_drawn && !export.job.is_waiting() && start.elapsed() < SLICE {
            match export.job.step() {
                Ok(has_more) => export.is_drawn = !has_more,
                Err(failure) => return self.report(Err(summarise(failure))),
            }
        }
        if export.is_drawn && export.job.is_encoded() {
            self.report(export.job.finish().map(|()| format!("Wrote {}", export.name)).map_err(summarise));
            self.wake_by(start);
        } else {
            self.wake_by(start + SLICE);
            self.export = Some(export);
        }
    }
}

fn summarise(failure: Failure) -> String {
    failure.into_report().shown().map(|diagnostic| diagnostic.message.clone()).collect::<Vec<_>>().join("; ")
}
