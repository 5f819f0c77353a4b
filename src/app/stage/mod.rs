//! The render thread, which runs the scene, the probes, the gallery and exports. The window only sends it orders.

mod agenda;
mod clock;
mod compilers;
mod courtesy;
mod crew;
mod exporting;
mod gallery;
mod messages;
mod player;
mod publisher;
mod scale;
mod session;
mod sound;
#[cfg(test)]
mod tests;
mod tracer;
mod worker;

pub use courtesy::Claim;
pub use gallery::THUMBNAIL_SIZE;
pub use messages::{
    Activity, ExportNews, Inspected, Moment, News, Order, Reading, SceneId, SceneNews, Shot, Texel, Wishes,
};
pub use scale::RenderScale;

use crate::base::threads;
use crate::gpu::{Companion, Gpu};
use crate::render::Pace;
use compilers::Compilers;
use crew::Roll;
use std::sync::mpsc::{Sender, channel};
use std::time::Duration;
use worker::{Letter, Worker};

/// Sends orders from any thread.
#[derive(Clone)]
pub struct Orders(Sender<Letter>);

impl Orders {
    pub fn send(&self, order: Order) {
        // A thread that has ended has said why.
        let _ = self.0.send(Letter::Order(order));
    }
}

pub struct Stage {
    pub orders: Orders,
    roll: Roll,
}

impl Stage {
    /// It does not wait for the threads, which on macOS need this one to take up their contexts.
    pub fn start(
        companion: impl Fn() -> Result<Companion, String>,
        pace: Pace,
        send: impl Fn(News) + Clone + Send + 'static,
    ) -> Result<Self, String> {
        let context = companion();
        let shares = context.as_ref().is_ok_and(|context| context.shares);
        let for_compilers = std::iter::repeat_with(companion).take(if shares { compilers::COUNT } else { 0 });
        let for_compilers: Vec<Companion> = for_compilers.flatten().filter(|context| context.shares).collect();
        let (letters, inbox) = channel();
        let orders = Orders(letters.clone());
        let (crew, roll) = crew::gather();
        let helpers = crew.clone();
        crew.spawn("render", move || {
            let deliver = move |compiled| drop(letters.send(Letter::Compiled(compiled)));
            let run = || {
                let (gpu, compilers, shares) = match context.and_then(Companion::enter) {
                    Ok(gpu) => (gpu, Compilers::start(for_compilers, &helpers, deliver), shares),
                    Err(_) => (Gpu::headless()?, Compilers::default(), false),
                };
                Worker::new(gpu.clone(), shares, pace, compilers, Box::new(send.clone())).run(&inbox);
                helpers.retire(gpu);
                Ok(())
            };
            if let Err(cause) = threads::catch(run).flatten() {
                send(News::Fatal(format!("the render thread cannot go on: {cause}")));
            }
        })?;
        Ok(Self { orders, roll })
    }

    /// False if a thread is still inside the driver when patience runs out.
    pub fn stop(&self, patience: Duration) -> bool {
        self.orders.send(Order::Stop);
        self.roll.all_end_within(patience)
    }
}

impl Drop for Stage {
    fn drop(&mut self) {
        self.orders.send(Order::Stop);
    }
}
