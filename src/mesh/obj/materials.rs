//! The colours in the MTL files that an OBJ file names.

use super::contents::Contents;
use super::text::{argument, statements};
use crate::mesh::assembly::Assembly;
use crate::mesh::words::quote;
use crate::mesh::{Omission, ReadSideFile};
use crate::source::encoding;
use glam::Vec4;
use std::collections::HashMap;

/// The colour of each material, by its number.
pub fn palette(contents: &Contents, side_file: &mut ReadSideFile<'_>, assembly: &mut Assembly) -> Vec<Option<Vec4>> {
    let mut states = vec![State::Unused; contents.materials.len() + 1];
    for element in contents.elements.iter().filter(|element| element.material != 0) {
        states[element.material as usize] = State::Wanted;
    }
    let mut libraries = Libraries { contents, assembly, colors: vec![None; states.len()], states };
    if libraries.states.contains(&State::Wanted) {
        libraries.read_all(side_file);
    }
    libraries.colors
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unused,
    Wanted,
    Defined,
}

struct Libraries<'a> {
    contents: &'a Contents,
    assembly: &'a mut Assembly,
    states: Vec<State>,
    colors: Vec<Option<Vec4>>,
}

impl Libraries<'_> {
    fn read_all(&mut self, side_file: &mut ReadSideFile<'_>) {
        let (mut tried, mut missing) = (HashMap::new(), None);
        for written in &self.contents.libraries {
            let mut find = |name: String| *tried.entry(name).or_insert_with_key(|name| self.read(name, side_file));
            // The format parts names with spaces, but exporters also write one name with spaces in it.
            let is_found =
                find(written.clone()) || split_names(written).into_iter().map(find).filter(|&it| it).count() > 0;
            missing = missing.or((!is_found).then_some(written));
        }
        let undefined =
            self.contents.materials.iter().filter(|(_, number)| self.states[**number as usize] == State::Wanted);
        match (missing, undefined.min_by_key(|(_, number)| **number)) {
            (Some(library), Some(_)) => self.assembly.omit(Omission::MissingLibrary(quote(library))),
            // With no library named, `usemtl` only labels groups.
            (None, Some((name, _))) if !self.contents.libraries.is_empty() => {
                self.assembly.omit(Omission::MissingMaterial(quote(name)));
            }
            _ => {}
        }
    }

    /// Says whether there is such a file.
    fn read(&mut self, name: &str, side_file: &mut ReadSideFile<'_>) -> bool {
        match side_file(name) {
            Ok(None) => return false,
            Ok(Some(bytes)) => self.parse(name, &encoding::decode(&bytes)),
            Err(cause) => self.assembly.omit(Omission::Materials(format!("{}: {cause}", quote(name)))),
        }
        true
    }

    fn parse(&mut self, library: &str, text: &str) {
        let mut current = None;
        for (statement, line) in statements(text) {
            let keyword = statement.split_ascii_whitespace().next().unwrap_or_default().to_ascii_lowercase();
            let argument = argument(&statement);
            if keyword == "newmtl" {
                current = self.begin(argument);
            }
            let Some(material) = current else { continue };
            let numbers = numbers(argument);
            match (keyword.as_str(), numbers.as_slice()) {
                ("kd", &[grey]) => self.colors[material] = Some(Vec4::new(grey, grey, grey, 1.0)),
                ("kd", &[red, green, blue, ..]) => self.colors[material] = Some(Vec4::new(red, green, blue, 1.0)),
                ("kd", _) => {
                    let cause =
                        format!("{} on line {line} of {} is not an RGB colour", quote(argument), quote(library));
                    self.assembly.omit(Omission::Materials(cause));
                }
                ("d", &[opacity]) if opacity < 1.0 => self.assembly.omit(Omission::Opacity),
                // Exporters disagree on whether `Tr 1` is clear or opaque.
                ("tr", &[clarity]) if clarity > 0.0 && clarity < 1.0 => self.assembly.omit(Omission::Opacity),
                ("ke", glow) if glow.iter().any(|&part| part > 0.0) => self.assembly.omit(Omission::Emission),
                _ if is_texture(&keyword) && !argument.is_empty() => {
                    self.assembly.omit(Omission::Textures(Some(quote(picture_name(argument)))));
                }
                _ => {}
            }
        }
    }

    /// The number of a material, if the model uses it. The first definition of a name holds.
    fn begin(&mut self, name: &str) -> Option<usize> {
        let material = *self.contents.materials.get(name)? as usize;
        if self.states[material] != State::Wanted {
            return None;
        }
        self.states[material] = State::Defined;
        Some(material)
    }
}

fn numbers(argument: &str) -> Vec<f32> {
    let finite = |word: &str| word.parse::<f32>().ok().filter(|number| number.is_finite());
    argument.split_ascii_whitespace().take(3).map_while(finite).collect()
}

fn is_texture(keyword: &str) -> bool {
    keyword.starts_with("map_") || matches!(keyword, "bump" | "norm" | "disp" | "decal" | "refl")
}

/// Options such as `-s 2 2 1` come before the name.
fn picture_name(argument: &str) -> &str {
    if argument.starts_with('-') { argument.rsplit(' ').next().unwrap_or(argument) } else { argument }
}

/// Parts names at spaces that have no backslash before them.
fn split_names(written: &str) -> Vec<String> {
    let protected = written.replace("\\ ", "\0");
    protected.split_ascii_whitespace().map(|name| name.replace('\0', " ")).collect()
}
