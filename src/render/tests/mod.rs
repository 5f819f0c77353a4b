mod bundled;
mod reloads;
mod skipping;
mod targets;
