//! The commands that take `key=value` options: textures and `RenderToTexture`.

use super::arguments::{Arguments, choose, whole_in};
use super::items::{Item, Parsed};
use super::{Command, Content, Formula, Resizing, SoundView, TextureOptions, Unit, is_identifier};
use crate::base::limits;
use crate::diagnostic::Diagnostic;
use crate::glsl::{Calling, Entry};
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

const RESIZINGS: &[(&str, Resizing)] = &[("stretch", Resizing::Stretch), ("keep", Resizing::Keep)];
const SOUND_VIEWS: &[(&str, SoundView)] = &[("spectrum", SoundView::Spectrum), ("wave", SoundView::Wave)];
const TEXTURE_KEYS: &[&str] = &["format", "filter", "wrap", "anisotropy", "flip", "level", "fps", "resize", "unit"];
/// Those that one use of a texture can choose for itself.
pub const SAMPLING_KEYS: &[&str] = &["filter", "wrap", "anisotropy"];

/// The one that declares a texture of this kind.
pub fn texture_command(kind: Kind) -> &'static str {
    ["Texture2D", "Texture3D", "CubeMap"][kind as usize]
}

/// The options that ask for this.
pub fn sampling_words(filter: Filter, wrap: Wrap) -> String {
    fn word<T: PartialEq>(choices: &[(&'static str, T)], chosen: T) -> &'static str {
        choices.iter().find(|(_, choice)| *choice == chosen).map_or("", |(word, _)| word)
    }
    format!("filter={} wrap={}", word(FILTERS, filter), word(WRAPS, wrap))
}

/// Each option of a texture, with its value where there are only a few.
pub fn texture_keywords() -> Vec<String> {
    let values = |key: &str| -> Vec<&str> {
        match key {
            "format" => Format::ALL.map(Format::name).into(),
            "filter" => FILTERS.iter().map(|(name, _)| *name).collect(),
            "wrap" => WRAPS.iter().map(|(name, _)| *name).collect(),
            "resize" => RESIZINGS.iter().map(|(name, _)| *name).collect(),
            "flip" => vec!["true"],
            _ => vec![""],
        }
    };
    TEXTURE_KEYS.iter().flat_map(|key| values(key).into_iter().map(move |value| format!("{key}={value}"))).collect()
}

pub fn read_option(item: &Item, keys: &[&'static str], options: &mut TextureOptions) -> Parsed<()> {
    let (key, span) = split(item, keys)?;
    let (word, number) = (span.text(), span.text().parse().unwrap_or(f64::NAN));
    match key {
        "format" => options.format = Some(choose(word, &span, "a format", &Format::ALL.map(|f| (f.name(), f)))?),
        "filter" => options.filter = Some(choose(word, &span, "a filter", FILTERS)?),
        "wrap" => options.wrap = Some(choose(word, &span, "a wrap mode", WRAPS)?),
        "flip" => options.flip = choose(word, &span, "true or false", BOOLEANS)?,
        "anisotropy" => options.anisotropy = Some(whole_in(number, &span, "an anisotropy", 1..=64)?),
        "level" => options.level = whole_in(number, &span, "a mip level", 0..=limits::TEXTURE_SIDE.ilog2())?,
        "resize" => options.resizing = Some(choose(word, &span, "a way to resize", RESIZINGS)?),
        "holds" => options.sound.only = Some(choose(word, &span, "a view of sound", SOUND_VIEWS)?),
        "width" => options.sound.width = whole_in(number, &span, "a width", 1..=limits::TEXTURE_SIDE)?,
        // The names were given their units before any line was read.
        "unit" => _ = unit_number(&span)?,
        _ if number > 0.0 && number.is_finite() => options.fps = Some(number),
        _ => return Err(Diagnostic::error(&span, "`fps` must be a number above 0")),
    }
    Ok(())
}

fn unit_number(span: &Span) -> Parsed<u32> {
    whole_in(span.text().parse().unwrap_or(f64::NAN), span, "a texture unit", 0..=limits::TEXTURE_UNITS - 1)
}

fn unit_and_options(arguments: &mut Arguments<'_>, keys: &[&'static str]) -> Parsed<(Unit, TextureOptions)> {
    let mut options = TextureOptions::default();
    let given = arguments.take_options()?;
    for item in &given {
        arguments.report.take(read_option(item, keys, &mut options));
    }
    let unit = arguments.unit()?;
    if let Some(item) = given.iter().find(|item| unit.name.is_none() && split(item, &["unit"]).is_ok()) {
        arguments.report.add(Diagnostic::warning(&item.span, "`unit=` is for a texture with a name, and is ignored"));
    }
    Ok((unit, options))
}

pub fn texture(arguments: &mut Arguments<'_>, kind: Kind) -> Parsed<Command> {
    let (unit, options) = unit_and_options(arguments, TEXTURE_KEYS)?;
    let can_be_input = kind == Kind::Flat && unit.name.is_some() && arguments.remaining() == 1;
    let content = match can_be_input.then(|| arguments.take_word("input")).flatten() {
        Some(word) => Content::Input(word.span.clone()),
        None if kind == Kind::Flat && unit.name.is_some() => {
            computed_size(arguments).unwrap_or_else(|| content(arguments, kind))?
        }
        None => content(arguments, kind)?,
    };
    Ok(Command::Texture { unit, kind, content, options })
}

pub fn keyboard(arguments: &mut Arguments<'_>) -> Parsed<Command> {
    let (unit, options) = unit_and_options(arguments, &["filter", "wrap", "unit"])?;
    Ok(Command::Texture { unit, kind: Kind::Flat, content: Content::Keyboard, options })
}

pub fn sound(arguments: &mut Arguments<'_>) -> Parsed<Command> {
    let (unit, options) = unit_and_options(arguments, &["filter", "wrap", "holds", "width", "unit"])?;
    let content = Content::Sound(arguments.file_if_any()?, options.sound);
    Ok(Command::Texture { unit, kind: Kind::Flat, content, options })
}

pub fn storage_buffer(arguments: &mut Arguments<'_>) -> Parsed<Command> {
    let unit = arguments.unit()?;
    let has_rows = arguments.peek().is_some_and(Item::is_number);
    let rows = has_rows.then(|| arguments.whole("a number of rows", 1..=limits::BUFFER_BYTES as u32)).transpose()?;
    Ok(Command::StorageBuffer { unit, rows, file: arguments.file_if_any()? })
}

/// Two sides, of which one at least is in quotes.
fn computed_size(arguments: &mut Arguments<'_>) -> Option<Parsed<Content>> {
    let [_, _, width, height, ..] = arguments.line else { return None };
    let is_side = |item: &Item| item.is_quoted() || item.is_number();
    let is_size =
        arguments.remaining() == 2 && is_side(width) && is_side(height) && (width.is_quoted() || height.is_quoted());
    is_size.then(|| {
        let mut side = || Formula::parse(&arguments.next_item("a side")?.span);
        Ok(Content::Computed([side()?, side()?].into()))
    })
}

pub fn fragment(arguments: &mut Arguments<'_>) -> Parsed<Command> {
    let mut calling = Calling::default();
    let has_options = arguments.line.iter().skip(2).any(|item| split(item, &["entry", "opaque"]).is_ok());
    for item in if has_options { arguments.take_options()? } else { Vec::new() } {
        let entries = Entry::ALL.map(|entry| (entry.function(), entry));
        match split(item, &["entry", "opaque"])? {
            ("entry", span) => calling.entry = Some(choose(span.text(), &span, "an entry point", &entries)?),
            (_, span) => calling.is_opaque = choose(span.text(), &span, "true or false", BOOLEANS)?,
        }
    }
    Ok(Command::Fragment(arguments.file_if_any()?, calling))
}

fn content(arguments: &mut Arguments<'_>, kind: Kind) -> Parsed<Content> {
    if kind == Kind::Cube && arguments.remaining() == 1 && arguments.peek().is_some_and(Item::is_number) {
        let side = arguments.whole("a side", 1..=kind.longest_side())?;
        return Ok(Content::Empty([side, side, 1]));
    } else if kind == Kind::Cube {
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
        let is_name = is_identifier(span.text());
        depth = Some(if is_name { arguments.names.unit(&span)? } else { Unit::numbered(unit_number(&span)?) });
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
    let equals = range.start + item.span.text().find('=').unwrap_or(0);
    let key = source.span(range.start..equals);
    let choices: Vec<(&str, &'static str)> = keys.iter().map(|key| (*key, *key)).collect();
    Ok((choose(key.text(), &key, "an option of this command", &choices)?, source.span(equals + 1..range.end)))
}
