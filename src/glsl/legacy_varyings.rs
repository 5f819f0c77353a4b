//! Carries `gl_TexCoord`, `gl_FrontColor` and their kin from stage to stage, in one interface block.

use super::builtins::meaning;
use super::{Stage, Unit};

pub fn connect(units: &mut [Unit], mut flat: bool) {
    const VARYINGS: [&str; 6] =
        ["TexCoord", "FrontColor", "BackColor", "FrontSecondaryColor", "BackSecondaryColor", "FogFragCoord"];
    let member = |stage: Stage, name: &str| match (stage, name) {
        (Stage::Fragment, "Color") => Some("FrontColor"),
        (Stage::Fragment, "SecondaryColor") => Some("FrontSecondaryColor"),
        _ => VARYINGS.into_iter().find(|known| *known == name.strip_suffix("In").unwrap_or(name)),
    };
    let mut used = std::collections::BTreeSet::new();
    let mut texcoords = 1;
    for unit in units.iter_mut() {
        for word in unit.tokens.words() {
            let Some(name) = meaning(unit, word).and_then(|name| member(unit.stage, name)) else { continue };
            used.insert(name);
            flat |= unit.outline.variables_named(word).any(|variable| variable.has(&unit.tokens, "flat"));
            let (tokens, edits) = (&unit.tokens, &mut unit.edits);
            for &at in tokens.uses(word) {
                let mut after = at + 1;
                if word.ends_with("In") && tokens.text(at + 1) == "[" {
                    after = tokens.skip(at + 1);
                    edits.replace(at, "glib_in");
                    edits.append(after - 1, &format!(".glib_{name}"));
                } else {
                    edits.replace(at, format!("glib_{name}"));
                    // `gl_in[i].gl_TexCoord` and `gl_out[i].gl_TexCoord`
                    let array = tokens
                        .partner(at.wrapping_sub(2))
                        .filter(|_| tokens.before(at) == ".")
                        .and_then(|open| open.checked_sub(1));
                    array
                        .into_iter()
                        .for_each(|array| edits.replace(array, tokens.text(array).replace("gl_", "glib_")));
                }
                if name == "TexCoord" {
                    texcoords =
                        texcoords.max(tokens.resolved(after + 1).parse().map_or(8, |index: u32| index.min(7) + 1));
                }
            }
        }
    }
    if used.is_empty() {
        return;
    }
    let declare = |name: &&str| match *name {
        "TexCoord" => format!("vec4 glib_TexCoord[{texcoords}]; "),
        "FogFragCoord" => "float glib_FogFragCoord; ".into(),
        _ => format!("{}vec4 glib_{name}; ", if flat { "flat " } else { "" }),
    };
    let block = format!("glib_Varyings {{ {}}}", used.iter().map(declare).collect::<String>());
    // The fragment shader works on copies, which it may assign to.
    let copy = |name: &&str| declare(name).replace("flat ", "").replace("; ", &format!(" = glib_Inputs.glib_{name}; "));
    let copies: String = used.iter().map(copy).collect();
    if let [vertex, _] = units {
        let colors = used.iter().filter(|name| name.ends_with("Color"));
        vertex.edits.on_exit.extend(colors.map(|name| format!("glib_{name} = clamp(glib_{name}, 0., 1.); ")));
    }
    for unit in units {
        unit.edits.declare(match unit.stage {
            Stage::Vertex => format!("out {block};"),
            Stage::TessControl => format!("in {block} glib_in[]; out {block} glib_out[];"),
            Stage::TessEvaluation | Stage::Geometry => format!("in {block} glib_in[]; out {block};"),
            Stage::Fragment | Stage::Compute => format!("in {block} glib_Inputs; {copies}"),
        });
        if unit.stage == Stage::Vertex {
            let starts = [
                ("FrontColor", "glib_FrontColor = glib_Color; "),
                ("TexCoord", "glib_TexCoord[0] = glib_MultiTexCoord0; "),
            ];
            unit.edits
                .on_entry
                .extend(starts.into_iter().filter(|(name, _)| used.contains(name)).map(|(_, statement)| statement));
        }
    }
}
