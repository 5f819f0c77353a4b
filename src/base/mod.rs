//! What any module may use. It uses none of them.

mod blending;
pub mod digest;
pub mod limits;
mod numeric;
mod stage;
pub mod threads;

pub use blending::BlendFactor;
pub use numeric::{Base, Type};
pub use stage::Stage;
