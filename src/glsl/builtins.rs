//! The built-in variables of compatibility GLSL and of Shadertoy, declared as ordinary ones.

use super::outline::Place;
use super::{Stage, Unit};

/// Attribute locations, which `gpu` fills in this order.
const ATTRIBUTES: [(&str, &str); 5] =
    [("Vertex", "vec4"), ("Normal", "vec3"), ("MultiTexCoord0", "vec4"), ("Color", "vec4"), ("Tangent", "vec3")];

/// Names from *Graphics Shaders: Theory and Practice*.
const GSTAP: [(&str, &str); 9] = [
    ("aVertex", "gl_Vertex"),
    ("aNormal", "gl_Normal"),
    ("aColor", "gl_Color"),
    ("aTexCoord0", "gl_MultiTexCoord0"),
    ("uModelViewMatrix", "gl_ModelViewMatrix"),
    ("uProjectionMatrix", "gl_ProjectionMatrix"),
    ("uModelViewProjectionMatrix", "gl_ModelViewProjectionMatrix"),
    ("uNormalMatrix", "gl_NormalMatrix"),
    ("uModelViewMatrixInverse", "gl_ModelViewMatrixInverse"),
];

/// Shadertoy's inputs: name, type, array size.
const SHADERTOY: [(&str, &str, &str); 15] = [
    ("iResolution", "vec3", ""),
    ("iTime", "float", ""),
    ("iGlobalTime", "float", ""),
    ("iTimeDelta", "float", ""),
    ("iFrame", "int", ""),
    ("iFrameRate", "float", ""),
    ("iMouse", "vec4", ""),
    ("iDate", "vec4", ""),
    ("iSampleRate", "float", ""),
    ("iChannelTime", "float", "[4]"),
    ("iChannelResolution", "vec3", "[4]"),
    ("iChannel0", "sampler2D", ""),
    ("iChannel1", "sampler2D", ""),
    ("iChannel2", "sampler2D", ""),
    ("iChannel3", "sampler2D", ""),
];

/// Fixed-function lighting and fog. No command changes them, so they hold GL's initial values.
const FIXED_STATE: [(&str, &str, &str); 9] = [
    (
        "LightSource",
        "[8]",
        "vec4 ambient, diffuse, specular, position, halfVector; vec3 spotDirection; \
        float spotExponent, spotCutoff, spotCosCutoff, constantAttenuation, linearAttenuation, quadraticAttenuation;=\
        vec4(0,0,0,1), vec4(1), vec4(1), vec4(0,0,1,0), vec4(0,0,1,0), vec3(0,0,-1), 0., 180., -1., 1., 0., 0.",
    ),
    ("FrontMaterial", "", MATERIAL),
    ("BackMaterial", "", MATERIAL),
    ("FrontLightProduct", "[8]", PRODUCT),
    ("BackLightProduct", "[8]", PRODUCT),
    ("LightModel", "", "vec4 ambient;=vec4(.2,.2,.2,1)"),
    ("FrontLightModelProduct", "", "vec4 sceneColor;=vec4(.04,.04,.04,1)"),
    ("BackLightModelProduct", "", "vec4 sceneColor;=vec4(.04,.04,.04,1)"),
    ("Fog", "", "vec4 color; float density, start, end, scale;=vec4(0), 1., 0., 1., 1."),
];
const MATERIAL: &str = "vec4 emission, ambient, diffuse, specular; float shininess;=vec4(0,0,0,1), vec4(.2,.2,.2,1), vec4(.8,.8,.8,1), vec4(0,0,0,1), 0.";
const PRODUCT: &str = "vec4 ambient, diffuse, specular;=vec4(0,0,0,1), vec4(.8,.8,.8,1), vec4(0,0,0,1)";

/// The type and array suffix of the matrix uniform `gl_<name>`.
pub fn matrix(name: &str) -> Option<(&'static str, &'static str)> {
    let family =
        ["InverseTranspose", "Inverse", "Transpose", ""].iter().find_map(|suffix| name.strip_suffix(suffix))?;
    match family {
        "ModelViewMatrix" | "ProjectionMatrix" | "ModelViewProjectionMatrix" => Some(("mat4", "")),
        "TextureMatrix" => Some(("mat4", "[8]")),
        "NormalMatrix" if family == name => Some(("mat3", "")),
        _ => None,
    }
}

/// The built-in that `word` stands for in this shader, without its `gl_`.
pub fn meaning<'a>(unit: &Unit, word: &'a str) -> Option<&'a str> {
    let alias =
        GSTAP.iter().find(|(alias, _)| *alias == word && !unit.outline.declares_global(word)).map(|(_, name)| *name);
    let name =
        if word == "ftransform" && !unit.outline.declares(word) { Some("gl_ModelViewProjectionMatrix") } else { alias };
    name.unwrap_or(word).strip_prefix("gl_").filter(|_| !unit.tokens.macros.contains_key(word))
}

/// The built-ins that core GLSL has too, which a shader may declare again.
const CORE: [&str; 6] =
    ["gl_Position", "gl_PointSize", "gl_ClipDistance", "gl_CullDistance", "gl_FragCoord", "gl_FragDepth"];

pub fn translate(unit: &mut Unit) {
    for variable in &unit.outline.variables {
        let name = unit.tokens.text(variable.name);
        if name.starts_with("gl_")
            && !CORE.contains(&name)
            && unit.tokens.text(variable.end) == ";"
            && variable.place != Place::Local
        {
            unit.edits.remove(variable.qualifiers.start..variable.end + 1);
        }
    }
    let mut declarations: Vec<String> = Vec::new();
    if unit.stage == Stage::Vertex {
        let declare = |(location, (name, ty))| format!("layout(location = {location}) in {ty} glib_{name};");
        declarations.extend(ATTRIBUTES.into_iter().enumerate().map(declare));
    }
    for word in unit.tokens.words() {
        if let Some((ty, array)) = shadertoy_input(unit, word) {
            declarations.push(format!("uniform {ty} {word}{array};"));
        }
        let Some(name) = meaning(unit, word) else { continue };
        let Some((replacement, declaration)) = stand_in(unit.stage, name) else { continue };
        let is_own = |at: usize| !word.starts_with("gl_") && unit.outline.lookup(&unit.tokens, at).is_some();
        for &at in unit.tokens.uses(word).iter().filter(|&&at| unit.tokens.before(at) != "." && !is_own(at)) {
            unit.edits.replace(at, if word == "ftransform" { "glib_ftransform" } else { &replacement });
        }
        if !declarations.contains(&declaration) {
            declarations.push(declaration);
        }
        if word == "ftransform" {
            declarations.push("vec4 glib_ftransform() { return glib_ModelViewProjectionMatrix * glib_Vertex; }".into());
        }
    }
    declarations.into_iter().filter(|line| !line.is_empty()).for_each(|line| unit.edits.declare(line));
}

/// The type and array suffix of `word`, if it is a Shadertoy input that the shader leaves undeclared.
pub fn shadertoy_input(unit: &Unit, word: &str) -> Option<(&'static str, &'static str)> {
    let (_, ty, array) = SHADERTOY.iter().find(|(name, ..)| *name == word)?;
    let is_own = unit.outline.globals().any(|variable| unit.tokens.text(variable.name) == word)
        || unit.tokens.macros.contains_key(word);
    let is_free = unit
        .tokens
        .uses(word)
        .iter()
        .any(|&at| unit.tokens.before(at) != "." && unit.outline.lookup(&unit.tokens, at).is_none());
    (is_free && !is_own).then_some((ty, array))
}

/// What to write for `gl_<name>`, and the declaration that it needs.
fn stand_in(stage: Stage, name: &str) -> Option<(String, String)> {
    let own = format!("glib_{name}");
    if let Some((ty, array)) = matrix(name) {
        return Some((own.clone(), format!("uniform {ty} {own}{array};")));
    }
    if let Some(state) = name.strip_suffix("Parameters") {
        let (variable, declaration) = stand_in(stage, if state == "Material" { "FrontMaterial" } else { state })?;
        return Some((format!("{variable}Parameters"), declaration));
    }
    if let Some((_, array, definition)) = FIXED_STATE.iter().find(|(known, ..)| *known == name) {
        let (members, values) = definition.split_once('=')?;
        let one = format!("{own}Parameters({values})");
        let value =
            if array.is_empty() { one } else { format!("{own}Parameters[8]({})", [one.as_str(); 8].join(", ")) };
        return Some((
            own.clone(),
            format!("struct {own}Parameters {{ {members} }}; const {own}Parameters {own}{array} = {value};"),
        ));
    }
    let replacement = match (stage, name) {
        (_, "MaxLights" | "MaxTextureCoords") => "8".into(),
        (_, "NormalScale") => "1.0".into(),
        (Stage::Fragment, "FragDepthEXT") => "gl_FragDepth".into(),
        (Stage::Vertex, "FogCoord") => "0.0".into(),
        (Stage::Vertex, "ClipVertex") => return Some((own.clone(), format!("vec4 {own};"))),
        (Stage::Vertex, _) if ATTRIBUTES.iter().any(|(known, _)| *known == name) => own,
        (Stage::Vertex, _) if name.starts_with("MultiTexCoord") || name == "SecondaryColor" => {
            "vec4(0, 0, 0, 1)".into()
        }
        _ => return None,
    };
    Some((replacement, String::new()))
}
