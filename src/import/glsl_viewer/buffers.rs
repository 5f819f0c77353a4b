//! The passes that run before the picture: buffers, pyramids and floods.

use super::Importer;
use super::branches::{Family, Pass};
use crate::diagnostic::{Diagnostic, Report};
use crate::source::Span;

const MOST_HALVINGS: u32 = 12;
const FILTER: &str = include_str!("pyramid.frag");
const FLOOD_STEP: &str = include_str!("flood.frag");

/// Of a buffer, as the comment after its sampler gives it.
enum Size {
    Window,
    Share(f64),
    Fixed([u32; 2]),
}

impl Size {
    fn read(comment: &str) -> Option<Self> {
        let words = comment.to_lowercase().replace(" x ", "x");
        let word = words.split_whitespace().next()?;
        match word.split_once('x') {
            Some((width, height)) => Some(Self::Fixed([width.parse().ok()?, height.parse().ok()?])),
            None => word.parse().ok().filter(|share: &f64| share.is_finite() && *share > 0.0).map(Self::Share),
        }
    }

    /// As formulas.
    fn sides(&self) -> [String; 2] {
        match self {
            Self::Window => ["width", "height"].map(str::to_owned),
            Self::Share(share) => ["width", "height"].map(|side| format!("floor({side} * {share})")),
            Self::Fixed(sides) => sides.map(|side| side.to_string()),
        }
    }

    fn in_glib(&self) -> String {
        match self {
            Self::Window => "window".into(),
            Self::Share(_) => self.sides().map(|side| format!("\"{side}\"")).join(" "),
            Self::Fixed(_) => self.sides().join(" "),
        }
    }
}

impl Importer<'_> {
    pub(super) fn write_buffer(&mut self, pass: &Pass, report: &mut Report) {
        let at = &pass.define;
        let (size, size_at) = self.size_of(pass, report);
        let sampling =
            if matches!(pass.family, Family::Pyramid | Family::Flood) { "filter=nearest" } else { "wrap=repeat" };
        let content = format!("{} format=rgba32f {sampling}", size.in_glib());
        self.writer.declare("Texture2D", &pass.texture(), &content, &size_at);
        self.begin(&pass.texture(), at);
        if self.survey.mentions("discard") {
            self.writer.passes.line("Clear", at);
        }
        self.link(at.text(), &pass.program(), at);
        self.writer.passes.line("FullscreenQuad", at);
        match pass.family {
            Family::Pyramid => self.write_pyramid(pass, &size),
            Family::Flood => self.write_flood(pass, &size),
            _ => {}
        }
    }

    fn size_of(&self, pass: &Pass, report: &mut Report) -> (Size, Span) {
        let comment = self.survey.uniform(&pass.texture()).and_then(|sampler| sampler.comment.as_ref());
        let starts_with_number =
            |comment: &&Span| comment.text().trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '.');
        let Some(comment) = comment.filter(starts_with_number) else { return (Size::Window, pass.define.clone()) };
        let size = Size::read(comment.text()).unwrap_or_else(|| {
            let warning = Diagnostic::warning(comment, "this is not a size, so the buffer has the picture's");
            report.add(warning.hint("write `// 512x256`, or `// 0.25` for a share of the picture"));
            Size::Window
        });
        (size, comment.clone())
    }

    /// One texture serves for a level on the way down and on the way up, since a pass reads what it held before.
    fn write_pyramid(&mut self, pass: &Pass, size: &Size) {
        let at = &pass.define;
        let [width, height] = size.sides();
        let halvings = format!("min({MOST_HALVINGS}, floor(log2(min({width}, {height}))) - 1)");
        let mut levels = vec![pass.texture()];
        for level in 1..=MOST_HALVINGS {
            let name = self.writer.texture_name(&format!("pyramid{}_{level}", pass.number));
            let [width, height] = size.sides().map(|side| format!("\"floor({side} / {})\"", 1 << level));
            self.writer.textures.line(format!("Texture2D {name} {width} {height} format=rgba32f filter=nearest"), at);
            levels.push(name);
        }
        let algorithm = self.choose_algorithm("PYRAMID_ALGORITHM", ("pyramid.frag", FILTER), at);
        let down = (0..MOST_HALVINGS as usize).map(|depth| (depth, false));
        for (depth, is_rising) in down.clone().chain(down.rev().map(|(depth, _)| (depth, true))) {
            let [finer, coarser] = [&levels[depth], &levels[depth + 1]];
            let (way, target) = if is_rising { ("Up", finer) } else { ("Down", coarser) };
            let as_drawn = if depth == 0 && !is_rising { " filter=linear wrap=repeat" } else { "" };
            let uniforms = [
                ("u_pyramidTex0", format!("{finer}{as_drawn}")),
                ("u_pyramidTex1", if is_rising { coarser } else { finer }.clone()),
                ("u_pyramidUpscaling", is_rising.to_string()),
                ("u_pyramidDepth", depth.to_string()),
                ("u_pyramidTotalDepth", format!("\"{halvings}\"")),
                ("u_pixel", "@uPixelSize".into()),
            ];
            let program = format!("{}{way}{depth}", pass.program());
            self.repeat(&format!("{halvings} > {depth}"), target, &program, &uniforms, &algorithm);
        }
        self.end_algorithm(&algorithm);
    }

    fn write_flood(&mut self, pass: &Pass, size: &Size) {
        let [width, height] = size.sides();
        let steps = format!("ceil(log2(max({width}, {height}))) + 1");
        let algorithm = self.choose_algorithm("FLOOD_ALGORITHM", ("flood.frag", FLOOD_STEP), &pass.define);
        let uniforms = [
            ("u_floodSrc", pass.texture()),
            ("u_floodIndex", "@uRepeatIndex".into()),
            ("u_floodTotal", format!("\"{steps}\"")),
        ];
        self.repeat(&steps, &pass.texture(), &format!("{}Step", pass.program()), &uniforms, &algorithm);
        self.end_algorithm(&algorithm);
    }

    /// The user's branch of this name, or else a shader of ours.
    fn choose_algorithm(&mut self, define: &str, (file, text): (&str, &'static str), at: &Span) -> Algorithm {
        self.writer.passes.blank_line();
        let Some(branch) = self.branches.named(define) else {
            let file = self.writer.own_shader(file, text, at);
            self.writer.passes.line(format!("Fragment {file}"), at);
            return Algorithm { at: at.clone(), built_in: Some(text) };
        };
        self.writer.passes.line(format!("Define {define}\nEnable blend"), branch);
        Algorithm { at: branch.clone(), built_in: None }
    }

    fn end_algorithm(&mut self, Algorithm { at, built_in }: &Algorithm) {
        if built_in.is_none() {
            self.writer.passes.line(format!("Disable blend\nUndefine {}", at.text()), at);
        }
    }

    /// Of `uniforms`, the algorithm is given those that it declares.
    fn repeat(&mut self, count: &str, target: &str, program: &str, uniforms: &[(&str, String)], algorithm: &Algorithm) {
        let is_declared = |name: &str| {
            algorithm.built_in.map_or_else(|| self.survey.uniform(name).is_some(), |text| text.contains(name))
        };
        let given: String = uniforms
            .iter()
            .filter(|(name, _)| is_declared(name))
            .map(|(name, value)| format!("  {name} {value}"))
            .collect();
        let clear = if algorithm.built_in.is_none() { "\n    Clear" } else { "" };
        let block = format!(
            "Repeat \"{count}\"\n    RenderToTexture {target}{clear}\n    Program {program}{given}\n    FullscreenQuad\nEnd"
        );
        self.writer.passes.line(block, &algorithm.at);
    }
}

/// What makes the steps of a pyramid or a flood. The user's own is blended onto zero.
struct Algorithm {
    /// For the user's own, its macro.
    at: Span,
    built_in: Option<&'static str>,
}
