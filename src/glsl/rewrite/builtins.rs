//! The built-in variables of compatibility GLSL, and `iTime` and its kin, declared as ordinary ones.

use crate::base::Stage;
use crate::glsl::resolve::library::{implicit_input, matrix, standard_name};
use crate::glsl::tree::{Name, Statement};
use crate::glsl::types::Shape;
use crate::glsl::unit::Unit;

/// Attribute locations, which `gpu` fills in this order.
const ATTRIBUTES: [(&str, &str); 5] =
    [("Vertex", "vec4"), ("Normal", "vec3"), ("MultiTexCoord0", "vec4"), ("Color", "vec4"), ("Tangent", "vec3")];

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

/// The built-ins that core GLSL has too, which a shader may declare again.
const CORE: [&str; 6] =
    ["gl_Position", "gl_PointSize", "gl_ClipDistance", "gl_CullDistance", "gl_FragCoord", "gl_FragDepth"];

pub fn remove_redeclarations(unit: &mut Unit) {
    let stays = |name: &Name| !name.text.starts_with("gl_") || CORE.contains(&&*name.text);
    unit.tree.retain_mut(|statement| match statement {
        Statement::Variable(variable) => stays(&variable.name),
        Statement::Qualify(_, names) if !names.is_empty() => {
            names.retain(stays);
            !names.is_empty()
        }
        Statement::Block(block) => {
            block.members.retain(|member| stays(&member.name));
            !block.members.is_empty()
        }
        _ => true,
    });
}

pub fn declare(Unit { stage, symbols, additions, .. }: &mut Unit) {
    let mut declarations: Vec<String> = Vec::new();
    if *stage == Stage::Vertex {
        let declare = |(location, (name, ty))| format!("layout(location = {location}) in {ty} glib_{name};");
        declarations.extend(ATTRIBUTES.into_iter().enumerate().map(declare));
    }
    let has_ftransform = symbols.respell("ftransform", "glib_ftransform");
    for symbol in symbols.built_ins_mut() {
        let name = standard_name(&symbol.name);
        declarations.extend(implicit_input(name).map(|_| uniform(name, &symbol.shape)));
        if let Some((spelling, declaration)) = name.strip_prefix("gl_").and_then(|name| stand_in(*stage, name)) {
            symbol.spelling = spelling.into();
            declarations.push(declaration);
        }
    }
    if has_ftransform {
        declarations.extend(stand_in(*stage, "ModelViewProjectionMatrix").map(|(_, declaration)| declaration));
        declarations.push("vec4 glib_ftransform() { return glib_ModelViewProjectionMatrix * glib_Vertex; }".into());
    }
    // Two names may stand for one thing.
    for (index, line) in declarations.iter().enumerate() {
        if !line.is_empty() && !declarations[..index].contains(line) {
            additions.declare(line);
        }
    }
}

fn uniform(name: &str, shape: &Shape) -> String {
    match shape {
        Shape::Array(element, Some(length)) => uniform(&format!("{name}[{length}]"), element),
        Shape::Opaque(ty) => format!("uniform {ty} {name};"),
        _ => shape.numeric().map(|ty| format!("uniform {ty} {name};")).unwrap_or_default(),
    }
}

/// What to write for `gl_<name>`, and the declaration that it needs.
fn stand_in(stage: Stage, name: &str) -> Option<(String, String)> {
    let own = format!("glib_{name}");
    if let Some(shape) = matrix(name) {
        return Some((own.clone(), uniform(&own, &shape)));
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
