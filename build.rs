//! Rebuilds when a bundled scene is added or edited, which the embedding macro cannot see for itself.

fn main() {
    for folder in ["scenes", "shaders", "grammar"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
