//! The panels. Each reads a view of the state and returns actions; `layout` gives each its view and its place.

mod banners;
mod bindings;
mod buffer;
mod camera;
mod chooser;
mod color;
mod controls;
mod crosshair;
mod dialogs;
mod editor;
mod export_form;
mod guides;
mod handles;
mod help;
mod highlight;
mod inputs;
mod inspector;
mod inspector_tools;
mod keyboard;
mod layout;
mod open;
mod overlays;
mod path_field;
mod picture;
mod problems;
mod shortcuts;
mod shown;
mod slider;
mod strip;
pub mod theme;
mod top_bar;
mod transport;
mod widgets;

pub use layout::show;
pub use shortcuts::keys;
pub use shown::Shown;
