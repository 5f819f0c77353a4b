//! The commands that take `key=value` options: textures and `RenderToTexture`.

use super::arguments::{Arguments, Parsed, choose, whole_in};
use super::items::Item;
use super::{Command, Content, TextureOptions};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::picture::{Filter, Format, Kind, Wrap};
use crate::source::Span;

const FILTERS: &[(&str, Filter)] = &[
    ("nearest", Filter::Nearest),
    ("linear", Filter::Linear),
    ("bilinear", Filter::Linear),
    ("mipmap", Filter::Mipmap),
    ("trilinear", Filter::Trilinear),
];
const WRAPS: &[(&str, Wrap)] = &[("repeat", Wrap::Repeat), ("clamp", Wrap::Clamp), ("mirror", Wrap::Mirror)];
const BOOLEANS: &[(&str, bool)] = &[("true", true), ("false", false), ("1", true), ("0", false)];

fn read_option(item: &Item, options: &mut TextureOptions) -> Parsed<()> {
    let (key, span) = split(item, &["format", "filter", "wrap", "anisotropy", "flip", "level", "fps"])?;
    let (word, number) = (span.text(), span.text().parse().unwrap_or(f64::NAN));
    match key {
        "format" => options.format = Some(choose(word, &span, "a format", &Format::ALL.map(|f| (f.name(), f)))?),
        "filter" => options.filter = Some(choose(word, &span, "a filter", FILTERS)?),
        "wrap" => options.wrap = Some(choose(word, &span, "a wrap mode", WRAPS)?),
        "flip" => options.flip = choose(word, &span, "true or false", BOOLEANS)?,
        "anisotropy" => options.anisotropy = Some(whole_in(number, &span, "an anisotropy", 1..=64)?),
        "level" => options.level = whole_in(number, &span, "a mip level", 0..=limits::TEXTURE_SIDE.ilog2())?,
        _ if number > 0.0 && number.is_finite() => options.fps = Some(number),
        _ => return Err(Diagnostic::error(&span, "`fps` must be a number above 0")),
    }
    Ok(())
}

pub fn texture(arguments: &mut Arguments<'_>, kind: Kind) -> Parsed<Command> {
    let mut options = TextureOptions::default();
    for item in arguments.take_options()? {
        arguments.report.take(read_option(item, &mut options));
    }
    let unit = arguments.unit()?;
    Ok(Command::Texture { unit, kind, content: content(arguments, kind)?, options })
}

fn content(arguments: &mut Arguments<'_>, kind: Kind) -> Parsed<Content> {
    if kind == Kind::Cube {
        return cube_files(arguments);
    }
    let Some(first) = arguments.peek() else {
        return Err(Diagnostic::error(&arguments.span(), "a texture needs a file or a size after its unit"));
    };
    let names_a_file = arguments.line[2..]
        .iter()
        .any(|item| !item.is_number() && item.text().contains('.') && !item.text().contains('='));
    if kind == Kind::Flat && first.is_word() && first.text().eq_ignore_ascii_case("window") && !names_a_file {
        arguments.next_item("a size")?;
        Ok(Content::Window(arguments.positive(1.0, "the scale")?))
    } else if first.is_number() && !names_a_file {
        let side = 1..=kind.longest_side();
        let (width, height) = (arguments.whole("a width", side.clone())?, arguments.whole("a height", side.clone())?);
        Ok(Content::Empty([width, height, if kind == Kind::Volume { arguments.whole("a depth", side)? } else { 1 }]))
    } else {
        Ok(Content::Files(vec![arguments.file()?]))
    }
}

fn cube_files(arguments: &mut Arguments<'_>) -> Parsed<Content> {
    let mut names = Vec::new();
    while names.len() < 6 && arguments.remaining() > 0 {
        names.push(arguments.file()?);
    }
    if !matches!(names.len(), 1 | 6) {
        let message = format!("a cube map needs 1 file or 6 files, and this one has {}", names.len());
        let hint = "name one panorama, cross or DDS cube map, or the faces in the order +x -x +y -y +z -z";
        return Err(Diagnostic::error(&arguments.span(), message).hint(hint));
    }
    Ok(Content::Files(names))
}

pub fn render_to_texture(arguments: &mut Arguments<'_>) -> Parsed<Command> {
    let mut depth = None;
    for item in arguments.take_options()? {
        let (_, span) = split(item, &["depth"])?;
        let number = span.text().parse().unwrap_or(f64::NAN);
        depth = Some(whole_in(number, &span, "a texture unit", 0..=limits::TEXTURE_UNITS - 1)?);
    }
    if arguments.remaining() > limits::OUTPUTS {
        return Err(Diagnostic::error(
            &arguments.span(),
            format!("the limit is {} outputs in a pass", limits::OUTPUTS),
        ));
    }
    let colors = (0..arguments.remaining()).map(|_| arguments.unit()).collect::<Parsed<_>>()?;
    Ok(Command::RenderTo { colors, depth })
}

/// An option's key, which must be one of `keys`, and where its value is.
fn split(item: &Item, keys: &[&'static str]) -> Parsed<(&'static str, Span)> {
    let (range, source) = (&item.span.range, &item.span.source);
    let equals = range.start + item.text().find('=').unwrap_or(0);
    let key = source.span(range.start..equals);
    let choices: Vec<(&str, &'static str)> = keys.iter().map(|key| (*key, *key)).collect();
    Ok((choose(key.text(), &key, "an option of this command", &choices)?, source.span(equals + 1..range.end)))
}
