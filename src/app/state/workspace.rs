//! The state of the panels that is not remembered between runs.

use super::dialog::Dialog;
use super::{Editor, Tracing};
use crate::app::stage::Shot;
use crate::render::tracing::{Question, Selection, Spot};
use crate::render::{Look, Rows, Subject};
use crate::scene::{Adjustment, Camera, Pass, SCREEN};
use egui::Vec2;

#[derive(Default)]
pub struct Workspace {
    pub dialog: Option<Dialog>,
    pub hides_panels: bool,
    /// The user has given the keyboard to the scene.
    pub gives_keys: bool,
    pub inspection: Option<Inspection>,
    /// The storage buffer that is inspected, in place of any texture.
    pub rows: Option<Rows>,
    /// The expression that is inspected, in place of the inspection's subject.
    pub expression: Option<Selection>,
    pub editor: Editor,
    pub tracing: Option<Tracing>,
    /// What dragging the picture moves.
    pub mover: Mover,
    pub picked: Option<usize>,
    pub shows_warnings: bool,
    /// The `MessageBox` texts that have been closed.
    pub dismissed: Vec<String>,
}

impl Workspace {
    pub fn is_inspecting(&self) -> bool {
        self.inspection.is_some() || self.rows.is_some()
    }

    pub fn inspect(&mut self, inspection: Option<Inspection>) {
        if inspection.map(|new| new.subject) != self.inspection.map(|old| old.subject) {
            self.expression = None;
        }
        self.inspection = inspection;
        self.rows = None;
    }

    pub fn forget_scene(&mut self) {
        *self = Self { hides_panels: self.hides_panels, ..Self::default() };
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Inspection {
    pub subject: Subject,
    pub look: Look,
    /// 1 fits the whole texture.
    pub zoom: f32,
    /// The point in the middle of the view, from 0 to 1 across the texture and down it.
    pub center: Vec2,
    /// The texel that was last under the pointer.
    pub texel: Option<[u32; 2]>,
}

impl Inspection {
    pub fn new(subject: Subject) -> Self {
        Self { subject, look: Look::default(), zoom: 1.0, center: Vec2::splat(0.5), texel: None }
    }

    /// What to trace for a texel of what it shows, or for the middle one. None if no shader makes it.
    pub fn question(&self, shot: &Shot, texel: Option<[u32; 2]>) -> Option<Question> {
        let (plan, id) = (&shot.plan, self.subject.texture(&shot.plan)?);
        let writes_it = |pass: &&Pass| pass.writes.contains(&id) && pass.calls().next().is_some();
        let pass = match self.subject {
            Subject::Output { pass, .. } => Some(&plan.passes[pass]).filter(writes_it)?,
            Subject::Texture(_) => {
                plan.frame(shot.moment.frame).passes.iter().map(|&index| &plan.passes[index]).rfind(writes_it)?
            }
        };
        let [x, y] = texel.unwrap_or([shot.sizes[id][0] / 2, shot.sizes[id][1] / 2]);
        let spot =
            if pass.draws().is_empty() { Spot::Invocation([x, y, self.look.layer]) } else { Spot::Pixel([x, y]) };
        let name = (self.subject != Subject::Texture(SCREEN)).then(|| pass.name.clone());
        Some(Question { pass: name, draw: None, face: self.look.layer, spot })
    }

    /// Whether it shows this texture, or any output of this pass.
    pub fn is_of(&self, subject: Subject) -> bool {
        match (self.subject, subject) {
            (Subject::Output { pass, .. }, Subject::Output { pass: other, .. }) => pass == other,
            (own, other) => own == other,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Mover {
    #[default]
    Scene,
    Eye,
    Texture,
    Object,
}

impl Mover {
    /// None if no object is picked.
    pub fn adjustment(self, camera: &Camera, picked: Option<usize>) -> Option<Adjustment> {
        Some(match self {
            Self::Scene => camera.scene,
            Self::Eye => camera.eye,
            Self::Texture => camera.texture,
            Self::Object => camera.objects.get(&picked?).copied().unwrap_or_default(),
        })
    }

    pub fn adjust(self, camera: &mut Camera, picked: Option<usize>, adjustment: Adjustment) {
        match self {
            Self::Scene => camera.scene = adjustment,
            Self::Eye => camera.eye = adjustment,
            Self::Texture => camera.texture = adjustment,
            Self::Object => camera.objects.extend(picked.map(|object| (object, adjustment))),
        }
    }
}
