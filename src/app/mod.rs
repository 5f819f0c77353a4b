//! The window. Each part uses only those below it.
//!
//! | Part | Its job |
//! |---|---|
//! | `shell` | The event loop, and painting |
//! | `controller` | Applies actions and news to the state, and gives the render thread its orders |
//! | `panels` | Functions from a view of the state to actions |
//! | `action` | What the user can ask for |
//! | `state` | What the window knows |
//! | `text` | A text being edited |
//! | `stage` | The render thread |

mod action;
mod controller;
mod panels;
mod shell;
mod stage;
mod state;
#[cfg(test)]
mod tests;
mod text;

pub use controller::Launch;
pub use shell::run;
pub use state::remembered_media;
