//! What a shader may use without declaring it, and the types that come of it.

use crate::base::{Base, Stage, Type};
use crate::glsl::types::Shape;
use crate::glsl::vocabulary::{COMPONENTWISE, is_componentwise, modern_name};
use crate::glsl::words::{Table, Words};

/// Names from *Graphics Shaders: Theory and Practice*.
pub const GSTAP: [(&str, &str); 9] = [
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

/// The uniforms that need no declaration, by their types.
static INPUTS: Table<&str> = Table::new(&[
    ("float", "iTime iGlobalTime iTimeDelta iFrameRate iSampleRate"),
    ("int", "iFrame"),
    ("vec3", "iResolution"),
    ("vec4", "iMouse iDate"),
    ("float[10]", "iChannelTime"),
    ("vec3[10]", "iChannelResolution"),
    (
        "sampler2D",
        "iChannel0 iChannel1 iChannel2 iChannel3 iChannel4 iChannel5 iChannel6 iChannel7 iChannel8 iChannel9",
    ),
]);

/// Without their `gl_`, by their types. Those under `?` are structs or blocks.
static VARIABLES: Table<&str> = Table::new(&[
    (
        "vec4",
        "Position FragCoord FragColor Color SecondaryColor FrontColor BackColor FrontSecondaryColor BackSecondaryColor ClipVertex",
    ),
    ("vec3", "TessCoord"),
    ("vec2", "PointCoord SamplePosition"),
    ("float", "PointSize FragDepth FragDepthEXT FogFragCoord NormalScale"),
    (
        "int",
        "VertexID InstanceID PrimitiveID PrimitiveIDIn InvocationID Layer ViewportIndex PatchVerticesIn VerticesIn SampleID \
        NumSamples DrawID BaseVertex BaseInstance",
    ),
    ("bool", "FrontFacing HelperInvocation"),
    ("uint", "LocalInvocationIndex"),
    ("uvec3", "NumWorkGroups WorkGroupSize WorkGroupID LocalInvocationID GlobalInvocationID"),
    ("vec4[]", "FragData TexCoord PositionIn FrontColorIn BackColorIn FrontSecondaryColorIn BackSecondaryColorIn"),
    ("float[]", "ClipDistance CullDistance TessLevelOuter TessLevelInner PointSizeIn FogFragCoordIn"),
    ("int[]", "SampleMask SampleMaskIn"),
    ("?", "in out TexCoordIn DepthRange"),
    ("?", "LightSource FrontMaterial BackMaterial FrontLightProduct BackLightProduct LightModel Fog"),
    ("?", "FrontLightModelProduct BackLightModelProduct"),
]);

/// Functions by what they return, where that is always the same.
static FIXED_RESULTS: Table<&str> = Table::new(&[
    ("float", "noise1"),
    ("vec2", "noise2 textureQueryLod unpackUnorm2x16 unpackSnorm2x16 unpackHalf2x16"),
    ("vec3", "noise3"),
    ("vec4", "noise4 ftransform unpackUnorm4x8 unpackSnorm4x8"),
    ("int", "textureQueryLevels textureSamples imageSamples"),
    ("uint", "packUnorm2x16 packSnorm2x16 packUnorm4x8 packSnorm4x8 packHalf2x16"),
    ("bool", "any all anyInvocation allInvocations allInvocationsEqual"),
    ("uvec2", "unpackDouble2x32"),
    ("double", "packDouble2x32"),
    (
        "?",
        "EmitVertex EndPrimitive EmitStreamVertex EndStreamPrimitive barrier groupMemoryBarrier umulExtended imulExtended \
        memoryBarrier memoryBarrierAtomicCounter memoryBarrierBuffer memoryBarrierShared memoryBarrierImage imageLoad imageStore \
        imageSize",
    ),
]);

/// Functions whose result has the shape of their first argument, by the kind of number in it.
static RESHAPING: Table<Option<Base>> = Table::new(&[
    (
        None,
        "not modf frexp ldexp matrixCompMult inverse bitfieldExtract bitfieldInsert bitfieldReverse uaddCarry usubBorrow \
        interpolateAtCentroid interpolateAtSample interpolateAtOffset",
    ),
    (Some(Base::Bool), "isnan isinf"),
    (Some(Base::Int), "floatBitsToInt bitCount findLSB findMSB"),
    (Some(Base::Uint), "floatBitsToUint"),
    (Some(Base::Float), "intBitsToFloat uintBitsToFloat"),
]);

/// A function that only a WebGL shader has.
pub const ASSERTION: &str = "st_assert";

pub static COMPARISONS: Words = Words::new("lessThan lessThanEqual greaterThan greaterThanEqual equal notEqual");
static OTHERS: Words = Words::new("length distance dot determinant transpose outerProduct saturate textureSize");
static SAMPLING: Words = Words::new(
    "texture textureProj textureLod textureOffset textureProjOffset textureLodOffset textureProjLod \
    textureProjLodOffset textureGrad textureGradOffset textureProjGrad textureProjGradOffset texelFetch texelFetchOffset \
    textureGather textureGatherOffset textureGatherOffsets",
);

fn shape_named(text: &str) -> Shape {
    match text.strip_suffix(']').and_then(|text| text.split_once('[')) {
        Some((element, length)) => Shape::Array(Box::new(shape_named(element)), length.parse().ok()),
        None if text.starts_with("sampler") => Shape::Opaque(text.into()),
        None => Type::parse(text).into(),
    }
}

/// The `gl_` name that one of the book's stands for.
pub fn standard_name(name: &str) -> &str {
    GSTAP.iter().find(|(alias, _)| *alias == name).map_or(name, |(_, standard)| standard)
}

pub fn sampler(kind: crate::picture::Kind) -> Shape {
    Shape::Opaque(["sampler2D", "sampler3D", "samplerCube"][kind as usize].into())
}

pub fn implicit_input(name: &str) -> Option<Shape> {
    INPUTS.find(name).map(shape_named)
}

/// Of the uniform `gl_<name>`.
pub fn matrix(name: &str) -> Option<Shape> {
    let family =
        ["InverseTranspose", "Inverse", "Transpose", ""].iter().find_map(|suffix| name.strip_suffix(suffix))?;
    Some(shape_named(match family {
        "ModelViewMatrix" | "ProjectionMatrix" | "ModelViewProjectionMatrix" => "mat4",
        "TextureMatrix" => "mat4[8]",
        "NormalMatrix" if family == name => "mat3",
        _ => return None,
    }))
}

/// Of the vertex attribute `gl_<name>`.
pub fn attribute(name: &str) -> Option<Shape> {
    let texture_set = name.strip_prefix("MultiTexCoord").and_then(|digit| digit.parse::<u8>().ok());
    Some(shape_named(match name {
        "Normal" | "Tangent" => "vec3",
        "FogCoord" => "float",
        _ if name == "Vertex" || texture_set.is_some_and(|set| set < 8) => "vec4",
        _ => return None,
    }))
}

pub fn variable(name: &str, stage: Stage) -> Option<Shape> {
    let Some(name) = standard_name(name).strip_prefix("gl_") else { return implicit_input(name) };
    let is_limit = name.starts_with("Max") || name.starts_with("Min");
    let limit = is_limit.then_some(if name.starts_with("MaxComputeWorkGroup") { Shape::Unknown } else { Shape::INT });
    let supplied = || attribute(name).filter(|_| stage == Stage::Vertex);
    VARIABLES.find(name).map(shape_named).or_else(|| matrix(name)).or_else(supplied).or(limit)
}

pub fn is_constant_variable(name: &str) -> bool {
    name.starts_with("gl_Max") || name.starts_with("gl_Min") || matches!(name, "gl_VerticesIn" | "gl_WorkGroupSize")
}

pub fn is_function(name: &str) -> bool {
    let modern = modern_name(name);
    let name = modern.as_deref().unwrap_or(name);
    let is_atomic =
        name.strip_prefix("imageAtomic").or(name.strip_prefix("atomicCounter")).or(name.strip_prefix("atomic"));
    static OPERATIONS: Words = Words::new("Add Subtract Min Max And Or Xor Exchange CompSwap Increment Decrement");
    [&COMPONENTWISE, &COMPARISONS, &OTHERS, &SAMPLING].iter().any(|names| names.has(name))
        || name == "atomicCounter"
        || FIXED_RESULTS.find(name).is_some()
        || RESHAPING.find(name).is_some()
        || is_atomic.is_some_and(|operation| OPERATIONS.has(operation))
}

/// The place of the first argument that a function writes to. It writes all that follow too.
pub fn first_output(name: &str) -> Option<usize> {
    match name {
        "modf" | "frexp" => Some(1),
        "uaddCarry" | "usubBorrow" | "umulExtended" | "imulExtended" => Some(2),
        _ => None,
    }
}

/// Whether constant arguments give a constant result.
pub fn is_pure(name: &str) -> bool {
    !["tex", "shadow", "noise", "dFd", "ddx", "ddy", "fwidth", "image", "atomic", "ftransform"]
        .iter()
        .any(|start| name.starts_with(start))
}

pub fn result(name: &str, arguments: &[&Shape]) -> Shape {
    if name.starts_with("shadow") {
        return Shape::vector(Base::Float, 4);
    }
    let modern = modern_name(name);
    let name = modern.as_deref().unwrap_or(name);
    if let Some(ty) = FIXED_RESULTS.find(name) {
        return shape_named(ty);
    } else if let Some(Shape::Opaque(sampler)) = arguments.first() {
        return sampled(name, sampler).into();
    }
    let numbers: Option<Vec<Type>> = arguments.iter().map(|shape| shape.numeric()).collect();
    numbers.and_then(|numbers| computed(name, &numbers)).into()
}

fn sampled(function: &str, sampler: &str) -> Option<Type> {
    if function == "textureSize" {
        let sides =
            [("1D", 1), ("Buffer", 1), ("3D", 3)].iter().find(|(kind, _)| sampler.contains(kind)).map_or(2, |it| it.1);
        return Some(Type::vector(Base::Int, sides + usize::from(sampler.contains("Array"))));
    }
    let base = match sampler.split_once("sampler").filter(|_| SAMPLING.has(function))? {
        ("i", _) => Base::Int,
        ("u", _) => Base::Uint,
        _ => Base::Float,
    };
    Some(Type::vector(base, if sampler.ends_with("Shadow") && !function.contains("Gather") { 1 } else { 4 }))
}

fn computed(name: &str, arguments: &[Type]) -> Option<Type> {
    let first = *arguments.first()?;
    let rows = arguments.iter().map(|ty| ty.rows).max()?;
    let base = arguments.iter().map(|ty| ty.base).max()?;
    let real = base.max(Base::Float);
    Some(match name {
        "length" | "distance" | "dot" | "determinant" => Type::vector(real, 1),
        "transpose" => Type { rows: first.columns, columns: first.rows, ..first },
        "outerProduct" => Type { base: real, rows: first.rows, columns: arguments.get(1)?.rows },
        "abs" | "sign" | "min" | "max" | "clamp" => Type::vector(base, rows),
        "mix" if arguments.get(2)?.base == Base::Bool => Type::vector(base, rows),
        _ if COMPARISONS.has(name) => Type::vector(Base::Bool, rows),
        _ if is_componentwise(name) || name == "saturate" => Type::vector(real, rows),
        _ => Type { base: RESHAPING.find(name)?.unwrap_or(first.base), ..first },
    })
}

/// For "did you mean".
pub fn common_names() -> impl Iterator<Item = String> {
    const MORE: &str = "gl_Vertex gl_Normal gl_MultiTexCoord0 gl_NormalMatrix gl_ModelViewMatrix gl_ProjectionMatrix \
        gl_ModelViewProjectionMatrix vec2 vec3 vec4 ivec2 mat2 mat3 mat4 float int bool void sampler2D";
    let variables = VARIABLES.words().map(|name| format!("gl_{name}"));
    let functions = [&COMPONENTWISE, &COMPARISONS, &OTHERS, &SAMPLING].into_iter().flat_map(Words::iter);
    functions.chain(MORE.split_whitespace()).chain(INPUTS.words()).map(str::to_owned).chain(variables)
}
