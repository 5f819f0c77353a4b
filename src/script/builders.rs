//! The argument checks that do not fit on one line of the command table.

use super::arguments::Arguments;
use super::items::Parsed;
use super::{Command, ModelForm, Projection, TextureOptions};
use crate::base::{Stage, limits};
use crate::diagnostic::Diagnostic;
use crate::mesh::{Axis, Primitive, Shape};
use crate::picture::{Filter, Wrap};
use glam::{Mat4, Vec3, Vec4};

pub fn window_size(arguments: &mut Arguments<'_>) -> Parsed<Command> {
    let width = arguments.whole_or(600, "a width", 1..=limits::TEXTURE_SIDE)?;
    Ok(Command::WindowSize([width, arguments.whole_or(600, "a height", 1..=limits::TEXTURE_SIDE)?]))
}

pub fn perspective(arguments: &mut Arguments<'_>) -> Parsed<Command> {
    let degrees = arguments.number(50.0)?;
    if degrees <= 0.0 || degrees >= 180.0 {
        return Err(Diagnostic::error(&arguments.span(), "the field of view must be between 0 and 180 degrees"));
    }
    Ok(Command::Projection(Projection::Perspective(degrees)))
}

pub fn ortho(arguments: &mut Arguments<'_>) -> Parsed<Command> {
    let mut sides = arguments.numbers([-3.0, 3.0, -3.0, 3.0])?;
    if sides[0] == sides[1] || sides[2] == sides[3] {
        if sides != [0.0; 4] {
            let warning =
                Diagnostic::warning(&arguments.span(), "this view has no width or no height; -1 to 1 is used");
            arguments.report.add(warning.hint("the order is left, right, bottom, top"));
        }
        sides = [-1.0, 1.0, -1.0, 1.0];
    }
    Ok(Command::Projection(Projection::Ortho(sides)))
}

pub fn look_at(arguments: &mut Arguments<'_>) -> Parsed<Command> {
    let eye = Vec3::from(arguments.numbers([0.0, 0.0, 3.0])?);
    let mut center = Vec3::from(arguments.numbers([0.0; 3])?);
    let mut up = Vec3::from(arguments.numbers([0.0, 1.0, 0.0])?);
    let mut problem = None;
    if (center - eye).try_normalize().is_none() {
        center = eye + Vec3::NEG_Z * eye.length().max(1.0);
        problem = Some("the eye is at the point that it looks at; it looks along -Z instead");
    }
    let forward = (center - eye).normalize_or(Vec3::NEG_Z);
    if forward.cross(up).try_normalize().is_none() {
        up = if forward.y.abs() < 0.9 { Vec3::Y } else { Vec3::NEG_Z };
        problem = Some("the up vector is zero or along the line of sight; another is used");
    }
    if let Some(problem) = problem {
        let warning = Diagnostic::warning(&arguments.span(), problem);
        arguments.report.add(warning.hint("a usual view is `LookAt 0 0 3  0 0 0  0 1 0`"));
    }
    Ok(Command::LookAt { eye, center, up })
}

pub fn rotate(arguments: &mut Arguments<'_>) -> Parsed<Command> {
    let angle = arguments.number(0.0)?.to_radians();
    let default_z = if arguments.remaining() == 0 { 1.0 } else { 0.0 };
    let axis = Vec3::from(arguments.numbers([0.0, 0.0, default_z])?).try_normalize();
    Ok(Command::Transform(axis.map_or(Mat4::IDENTITY, |axis| Mat4::from_axis_angle(axis, angle))))
}

pub fn scale(arguments: &mut Arguments<'_>) -> Parsed<Command> {
    let even = arguments.remaining() == 1;
    let [x, y, z] = arguments.numbers([1.0; 3])?;
    Ok(Command::Transform(Mat4::from_scale(if even { Vec3::splat(x) } else { Vec3::new(x, y, z) })))
}

pub fn shape(shape: Shape, arguments: &Arguments<'_>) -> Parsed<Command> {
    Ok(Command::Shape { shape, wire: arguments.name().text().to_lowercase().starts_with("wire") })
}

pub fn quad(arguments: &mut Arguments<'_>, facing: Axis) -> Parsed<Command> {
    let [offset, size] = arguments.numbers([0.0, 1.0])?;
    let cells = [arguments.divisions(1, 1)?, arguments.divisions(1, 1)?];
    shape(Shape::Quad { facing, offset, size, cells, is_far_wall: false }, arguments)
}

pub fn cloud(arguments: &mut Arguments<'_>, jitter: bool) -> Parsed<Command> {
    let counts = [arguments.divisions(10, 1)?, arguments.divisions(10, 1)?, arguments.divisions(10, 1)?];
    shape(Shape::Cloud { counts, jitter }, arguments)
}

pub fn model(arguments: &mut Arguments<'_>, form: ModelForm) -> Parsed<Command> {
    Ok(Command::Model { file: arguments.file()?, form })
}

pub fn vertices(arguments: &mut Arguments<'_>, primitive: Primitive, count: usize) -> Parsed<Command> {
    if arguments.remaining() < count * 3 {
        let message = format!("expected {count} vertices of 3 numbers each, found {} numbers", arguments.remaining());
        return Err(Diagnostic::error(&arguments.span(), message));
    }
    let vertex = |_| Ok(Vec3::from(arguments.numbers([0.0; 3])?).extend(1.0));
    Ok(Command::Vertices(primitive, (0..count).map(vertex).collect::<Parsed<Vec<Vec4>>>()?))
}

pub fn sampling(filter: Option<Filter>, wrap: Option<Wrap>) -> Parsed<Command> {
    Ok(Command::Sampling(TextureOptions { filter, wrap, ..TextureOptions::default() }))
}

pub fn shader(arguments: &mut Arguments<'_>, stage: Stage) -> Parsed<Command> {
    Ok(Command::Shader(stage, arguments.file_if_any()?))
}

pub fn macro_name(arguments: &mut Arguments<'_>) -> Parsed<String> {
    let name = arguments.next_item("a macro's name")?;
    if !super::is_identifier(name.text()) {
        let error = Diagnostic::error(&name.span, format!("`{}` cannot be a macro's name", name.text()));
        return Err(error.hint("a space comes between the name and its value"));
    }
    Ok(name.text().to_owned())
}

pub fn define(arguments: &mut Arguments<'_>) -> Parsed<Command> {
    let name = macro_name(arguments)?;
    let value = arguments.text_from(1);
    Ok(Command::Define(name, Some(if value.is_empty() { "1".into() } else { value })))
}

pub fn sound_track(arguments: &mut Arguments<'_>) -> Parsed<Command> {
    let seconds = f64::from(arguments.positive(180.0, "the length")?);
    if seconds > limits::SOUND_SECONDS {
        let message = format!("the limit for a sound is {} seconds", limits::SOUND_SECONDS);
        return Err(Diagnostic::error(&arguments.span(), message));
    }
    Ok(Command::SoundTrack(seconds))
}

pub fn layout(arguments: &mut Arguments<'_>, names: &[&'static str]) -> Parsed<&'static str> {
    arguments.keyword("a primitive", &names.iter().map(|name| (*name, *name)).collect::<Vec<_>>())
}

pub fn dispatch(arguments: &mut Arguments<'_>) -> Parsed<Command> {
    let mut groups = || arguments.whole_or(1, "a number of work groups", 1..=limits::WORK_GROUPS);
    Ok(Command::Dispatch([groups()?, groups()?, groups()?]))
}
