mod bundled;
mod reloads;
mod skipping;
mod slicing;
mod targets;
