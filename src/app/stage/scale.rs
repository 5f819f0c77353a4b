//! The resolution that the window's picture is drawn at.

use crate::render::{Cost, Output};
use crate::scene::{Pass, Plan, Texture};
use serde::{Deserialize, Serialize};

/// A scene whose frames take less, in seconds, is fast enough.
const SLOW: f64 = 1.0 / 15.0;
/// What a lowered frame should take.
const AIM: f64 = 0.045;
const COARSEST_LEVEL: i32 = 3;

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum RenderScale {
    #[serde(rename = "2")]
    Double,
    #[serde(rename = "1")]
    Full,
    #[serde(rename = "1/2")]
    Half,
    #[serde(rename = "1/4")]
    Quarter,
    #[serde(rename = "1/8")]
    Eighth,
    #[default]
    #[serde(rename = "auto", other)]
    Auto,
}

impl RenderScale {
    pub const ALL: [Self; 6] = [Self::Auto, Self::Full, Self::Half, Self::Quarter, Self::Eighth, Self::Double];

    pub fn factor(self) -> Option<f32> {
        match self {
            Self::Auto => None,
            Self::Double => Some(2.0),
            Self::Full => Some(1.0),
            Self::Half => Some(0.5),
            Self::Quarter => Some(0.25),
            Self::Eighth => Some(0.125),
        }
    }
}

/// How a scale is brought about.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Method {
    /// The shaders are told the window's size, so the picture keeps its look. Only some targets can take part.
    Coarsen,
    /// The scene runs as it would in a window of another size.
    Resize,
}

impl Method {
    pub fn choose(plan: &Plan, scale: RenderScale) -> Self {
        let following = || plan.textures.iter().filter(|texture| texture.follows_window());
        let would_suffer =
            following().any(|texture| texture.holds_history) || plan.passes.iter().any(Pass::draws_points);
        if scale == RenderScale::Auto && would_suffer || following().all(|texture| texture.can_coarsen) {
            Self::Coarsen
        } else {
            Self::Resize
        }
    }

    pub fn changes(self, texture: &Texture) -> bool {
        match self {
            Self::Coarsen => texture.can_coarsen,
            Self::Resize => texture.follows_window(),
        }
    }

    pub fn output(self, window: [u32; 2], factor: f32) -> Output {
        match self {
            Self::Coarsen => Output { density: factor, ..Output::plain(window) },
            Self::Resize => {
                let size = window.map(|side| ((side as f32 * factor).round() as u32).max(1));
                Output { supersample: factor.ceil() as u32, ..Output::plain(size) }
            }
        }
    }
}

/// Chooses a scale from what frames cost.
#[derive(Default)]
pub struct AutoScale {
    /// Each halves the sides.
    level: i32,
    slow_frames: u32,
}

impl AutoScale {
    pub fn factor(&self) -> f32 {
        0.5_f32.powi(self.level)
    }

    /// Judges a frame that is under way, and says whether to start it again at a lower scale.
    pub fn judge_outlook(&mut self, cost: Cost) -> bool {
        // An outlook is rough, so it must be plain.
        cost.total() > SLOW * 3.0 && self.lower(cost)
    }

    pub fn judge_frame(&mut self, cost: Cost) {
        self.slow_frames = if cost.total() > SLOW { self.slow_frames + 1 } else { 0 };
        // One slow frame may be the machine's fault.
        if self.slow_frames >= 2 && self.lower(cost) {
            return;
        }
        // A change of scale draws every pass again.
        let unskipped = Cost { scalable: cost.scalable + cost.skipped, ..cost };
        self.level =
            if self.expects(unskipped, 0) < SLOW * 0.9 { 0 } else { self.level.min(self.finest_fit(unskipped)) };
    }

    fn lower(&mut self, cost: Cost) -> bool {
        let level = self.finest_fit(cost);
        let is_worthwhile = level > self.level && cost.scalable > cost.fixed;
        if is_worthwhile {
            *self = Self { level, slow_frames: 0 };
        }
        is_worthwhile
    }

    /// Where most of the time does not depend on the pixels, fewer would only blur the picture.
    fn finest_fit(&self, cost: Cost) -> i32 {
        let fits = |level: &i32| self.expects(cost, *level) <= AIM.max(cost.fixed * 1.5);
        (0..COARSEST_LEVEL).find(fits).unwrap_or(COARSEST_LEVEL)
    }

    fn expects(&self, cost: Cost, level: i32) -> f64 {
        cost.fixed + cost.scalable * 4_f64.powi(self.level - level)
    }
}
