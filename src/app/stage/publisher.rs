//! Makes a shot of each finished frame, and answers the inspector's questions from the last one.

use super::messages::{Inspected, Reading, Shot, Texel};
use super::player::Player;
use crate::base::digest::Digest;
use crate::gpu::{Gpu, Lender, Loan, Texture};
use crate::render::tracing::{Painted, Painting};
use crate::render::{Channel, Sight, Subject, Viewer};
use crate::scene::SCREEN;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    Thumbnail(Subject),
    Inspected,
}

pub struct Publisher {
    gpu: Gpu,
    viewer: Rc<Viewer>,
    lender: Lender,
    /// What the last shot holds, by stamp, so that what has not changed is not copied again.
    lent: HashMap<(Role, Digest), Loan>,
    last: Option<Shot>,
    /// The latest picture of the expression that is inspected.
    painted: Option<Result<(Painted, Loan), String>>,
}

impl Publisher {
    pub fn new(gpu: &Gpu, viewer: Rc<Viewer>, shares: bool) -> Self {
        Self { gpu: gpu.clone(), viewer, lender: Lender::new(shares), lent: HashMap::new(), last: None, painted: None }
    }

    pub fn forget_scene(&mut self) {
        self.lent.clear();
        self.last = None;
        self.painted = None;
        self.lender.tidy();
    }

    pub fn shoot(&mut self, player: &mut Player, texel: Option<Texel>) -> Result<Shot, String> {
        let mut earlier = std::mem::take(&mut self.lent);
        let renderer = &mut player.renderer;
        let mut thumbnails = HashMap::new();
        for (subject, sight) in renderer.thumbnails() {
            thumbnails.insert(subject, self.lend(Role::Thumbnail(subject), &sight, &mut earlier)?);
        }
        let mut inspected = None;
        if let Some(subject) = renderer.probe.as_ref().and_then(|probe| probe.watch.inspected) {
            let texture = renderer.view(subject).map(|sight| self.lend(Role::Inspected, &sight, &mut earlier));
            inspected = Some(Inspected { subject, texture: texture.transpose()?, reading: None });
        }
        let rows = renderer.probe.as_ref().and_then(|probe| probe.watch.rows);
        let plan = renderer.plan().clone();
        let mut shot = Shot {
            screen: self.lender.lend_copy(renderer.screen())?,
            size: renderer.size(),
            excerpt: rows.and_then(|rows| renderer.excerpt(rows)).map(Arc::new),
            sizes: (0..plan.textures.len()).map(|id| renderer.texture(id).size).collect(),
            pass_seconds: (0..plan.passes.len()).map(|pass| renderer.pass_seconds(pass)).collect(),
            scale: player.scale,
            moment: player.moment(),
            plan,
            thumbnails,
            inspected,
            painted: None,
        };
        self.add_painting(&mut shot);
        self.take_reading(&mut shot, texel);
        self.gpu.finish();
        self.lender.tidy();
        Ok(self.last.insert(shot).clone())
    }

    /// The last shot, with a new picture of the expression.
    pub fn paint(&mut self, painting: Result<Painting, String>, texel: Option<Texel>) -> Option<Shot> {
        self.painted = Some(painting.and_then(|it| Ok((it.painted, self.lend_finished(&it.texture)?))));
        let mut shot = self.last.take()?;
        self.add_painting(&mut shot);
        self.take_reading(&mut shot, texel);
        Some(self.last.insert(shot).clone())
    }

    pub fn forget_painting(&mut self) {
        self.painted = None;
    }

    fn add_painting(&self, shot: &mut Shot) {
        let Some(painted) = self.painted.clone() else { return };
        let texture = painted.as_ref().ok().map(|(_, loan)| loan.clone());
        shot.inspected = Some(Inspected { subject: Subject::Texture(SCREEN), texture, reading: None });
        shot.painted = Some(painted.map(|(painted, _)| painted));
    }

    /// For a picture that is no part of a shot.
    pub fn lend_finished(&mut self, texture: &Texture) -> Result<Loan, String> {
        let loan = self.lender.lend_copy(texture)?;
        self.gpu.finish();
        Ok(loan)
    }

    fn lend(&mut self, role: Role, sight: &Sight, earlier: &mut HashMap<(Role, Digest), Loan>) -> Result<Loan, String> {
        let loan = match earlier.remove(&(role, sight.stamp)) {
            Some(loan) => loan,
            None if sight.is_constant => self.lender.lend_constant(&sight.texture),
            None => self.lender.lend_copy(&sight.texture)?,
        };
        self.lent.insert((role, sight.stamp), loan.clone());
        Ok(loan)
    }

    /// The last shot with another texel read, if it has anything to read.
    pub fn read_again(&mut self, texel: Option<Texel>) -> Option<Shot> {
        let mut shot = self.last.clone().filter(|shot| shot.inspected.is_some())?;
        self.take_reading(&mut shot, texel);
        Some(shot)
    }

    fn take_reading(&self, shot: &mut Shot, texel: Option<Texel>) {
        let Some(inspected) = &mut shot.inspected else { return };
        let texture = inspected.texture.as_ref().and_then(|loan| self.lender.texture(loan));
        inspected.reading = match (texture, texel) {
            (Some(texture), Some(texel)) if texel.at[0] < texture.size[0] && texel.at[1] < texture.size[1] => {
                Some(Reading { texel, value: self.viewer.read(texture, texel.at, texel.layer) })
            }
            _ => None,
        };
    }

    pub fn fit(&self, channel: Channel) -> Option<[f32; 2]> {
        let loan = self.last.as_ref()?.inspected.as_ref()?.texture.as_ref()?;
        Some(channel.extremes(self.lender.texture(loan)?))
    }
}
