//! Which properties of an element hold what, under the many names that programs give them.

use super::body::Record;
use super::header::Element;
use crate::mesh::assembly::Corner;
use glam::{Vec3, Vec4};

const NORMALS: &[[&str; 3]] = &[["nx", "ny", "nz"], ["normal_x", "normal_y", "normal_z"]];
const TEXCOORDS: &[[&str; 2]] = &[["s", "t"], ["u", "v"], ["texture_u", "texture_v"], ["texture_s", "texture_t"]];
const COLORS: &[[&str; 3]] =
    &[["red", "green", "blue"], ["diffuse_red", "diffuse_green", "diffuse_blue"], ["r", "g", "b"]];
const ALPHAS: &[[&str; 1]] = &[["alpha"], ["diffuse_alpha"], ["a"]];

impl Element {
    /// The places of the first set of names that the element has in full.
    pub fn find<const N: usize>(&self, choices: &[[&str; N]]) -> Option<[usize; N]> {
        choices.iter().find_map(|names| {
            let mut places = [0; N];
            for (place, name) in places.iter_mut().zip(names) {
                *place = self.properties.iter().position(|property| property.name == *name)?;
            }
            Some(places)
        })
    }
}

pub struct VertexLayout {
    position: [usize; 2],
    depth: Option<[usize; 1]>,
    normal: Option<[usize; 3]>,
    texcoord: Option<[usize; 2]>,
    color: ColorLayout,
}

impl VertexLayout {
    pub fn of(element: &Element) -> Result<Self, String> {
        Ok(Self {
            position: element.find(&[["x", "y"]]).ok_or("its vertices have no `x` and `y` properties")?,
            depth: element.find(&[["z"]]),
            normal: element.find(NORMALS),
            texcoord: element.find(TEXCOORDS),
            color: ColorLayout::of(element),
        })
    }

    pub fn read(&self, record: &Record) -> Corner {
        let value = |place: usize| record.value(place) as f32;
        let [x, y] = self.position.map(value);
        let [z] = self.depth.map_or([0.0], |place| place.map(value));
        let [s, t] = self.texcoord.map_or([0.0; 2], |places| places.map(value));
        Corner {
            position: Vec3::new(x, y, z),
            normal: self.normal.and_then(|places| Vec3::from_array(places.map(value)).try_normalize()),
            texcoord: Vec3::new(s, t, 0.0),
            color: self.color.read(record),
        }
    }
}

#[derive(Clone, Copy)]
struct Channel {
    place: usize,
    full_scale: f32,
}

pub struct ColorLayout {
    rgb: Option<[Channel; 3]>,
    alpha: Option<Channel>,
}

impl ColorLayout {
    pub fn of(element: &Element) -> Self {
        let channel = |place: usize| Channel { place, full_scale: element.properties[place].scalar.full_scale() };
        Self {
            rgb: element.find(COLORS).map(|places| places.map(channel)),
            alpha: element.find(ALPHAS).map(|[place]| channel(place)),
        }
    }

    pub fn read(&self, record: &Record) -> Option<Vec4> {
        let level = |channel: Channel| record.value(channel.place) as f32 / channel.full_scale;
        let color = Vec3::from_array(self.rgb?.map(level)).extend(self.alpha.map_or(1.0, level));
        color.is_finite().then_some(color)
    }
}
