//! The words of GLSL, and the version in which each arrived.

use super::dialect::Dialect;
use super::words::{Table, Words};
use crate::base::Type;

pub fn is_qualifier(word: &str) -> bool {
    static QUALIFIERS: Words = Words::new(
        "const uniform in out inout attribute varying buffer shared patch sample centroid flat smooth \
        noperspective invariant precise highp mediump lowp readonly writeonly coherent volatile restrict subroutine",
    );
    QUALIFIERS.has(word)
}

pub fn is_keyword(word: &str) -> bool {
    static KEYWORDS: Words = Words::new(
        "if else for while do switch case default break continue return discard struct layout precision true false",
    );
    is_qualifier(word) || KEYWORDS.has(word)
}

/// The words that can never be a name. Newer keywords can, in older shaders.
pub fn is_statement_keyword(word: &str) -> bool {
    matches!(
        word,
        "if" | "else" | "for" | "while" | "do" | "break" | "continue" | "return" | "discard" | "true" | "false"
    )
}

pub fn is_assignment(operator: &str) -> bool {
    matches!(operator, "=" | "+=" | "-=" | "*=" | "/=" | "%=" | "<<=" | ">>=" | "&=" | "^=" | "|=")
}

pub fn is_type(word: &str) -> bool {
    static SHAPES: Words = Words::new("1D 2D 3D Cube Buffer 2DRect 1DArray 2DArray CubeArray 2DMS 2DMSArray");
    let opaque = |prefix: &str| {
        let shape = word.strip_prefix(prefix).or_else(|| word.strip_prefix(['i', 'u'])?.strip_prefix(prefix));
        shape.is_some_and(|shape| SHAPES.has(shape.strip_suffix("Shadow").unwrap_or(shape)))
    };
    let number = if word.starts_with("dmat") { &word[1..] } else { word };
    word == "void" || word == "atomic_uint" || Type::parse(number).is_some() || opaque("sampler") || opaque("image")
}

/// Free for any use in old GLSL or on NVIDIA, and refused as a name by a modern compiler.
pub fn is_reserved(word: &str) -> bool {
    static RESERVED: Words = Words::new(
        "half fixed long short unsigned input output filter active common partition resource sample patch \
        buffer shared subroutine precise coherent volatile restrict readonly writeonly smooth flat noperspective centroid \
        invariant layout precision superp uint case class union enum typedef template this packed goto inline noinline \
        public static extern external interface sizeof cast namespace using asm row_major hvec2 hvec3 hvec4 fvec2 fvec3 fvec4",
    );
    RESERVED.has(word)
}

/// GLSL's word for one of Cg's, which NVIDIA's compiler lets in.
pub fn cg_name(word: &str) -> Option<&'static str> {
    Some(match word {
        "frac" => "fract",
        "lerp" => "mix",
        "atan2" => "atan",
        "rsqrt" => "inversesqrt",
        "fmod" => "mod",
        "ddx" => "dFdx",
        "ddy" => "dFdy",
        "tex2D" => "texture",
        "half" => "float",
        "half2" | "float2" => "vec2",
        "half3" | "float3" => "vec3",
        "half4" | "float4" => "vec4",
        _ => return None,
    })
}

/// Core GLSL's word for a function or type that it knows by another.
pub fn modern_name(word: &str) -> Option<String> {
    cg_name(word).map(str::to_owned).or_else(|| modern_texture_function(word))
}

/// The old texture functions, which core GLSL folds into overloads.
fn modern_texture_function(word: &str) -> Option<String> {
    let (family, rest) =
        [("texture", "texture"), ("shadow", "texture"), ("texelFetch", "texelFetch"), ("textureSize", "textureSize")]
            .into_iter()
            .find_map(|(old, new)| {
                let rest = word.strip_prefix(old)?;
                Some((
                    new,
                    ["1DArray", "2DArray", "2DRect", "1D", "2D", "3D", "Cube"]
                        .iter()
                        .find_map(|shape| rest.strip_prefix(shape))?,
                ))
            })?;
    let variant = rest.trim_end_matches("EXT").trim_end_matches("ARB");
    ["", "Proj", "Lod", "ProjLod", "Grad", "ProjGrad", "Offset", "LodOffset"]
        .contains(&variant)
        .then(|| format!("{family}{variant}"))
}

/// Functions whose result has the shape of their widest argument.
pub static COMPONENTWISE: Words = Words::new(
    "radians degrees sin cos tan asin acos atan sinh cosh tanh pow exp log exp2 log2 sqrt inversesqrt \
    abs sign floor ceil trunc round fract mod min max clamp mix step smoothstep normalize reflect refract faceforward cross \
    dFdx dFdy fwidth asinh acosh atanh roundEven fma dFdxFine dFdyFine fwidthFine dFdxCoarse dFdyCoarse fwidthCoarse",
);

pub fn is_componentwise(word: &str) -> bool {
    COMPONENTWISE.has(word)
}

/// Functions that WebGL has and GLSL 3.30 lacks.
pub fn is_packing(word: &str) -> bool {
    matches!(word.strip_prefix("un").unwrap_or(word), "packHalf2x16" | "packSnorm2x16" | "packUnorm2x16")
}

/// The GLSL version that a built-in function first appeared in, if later than 1.10.
pub fn function_since(word: &str) -> Option<u32> {
    static ARRIVALS: Table<u32> = Table::new(&[
        (120, "transpose outerProduct"),
        (
            130,
            "texture textureLod textureProj textureGrad textureOffset textureSize texelFetch texelFetchOffset round roundEven \
            trunc modf isnan isinf sinh cosh tanh asinh acosh atanh",
        ),
        (140, "inverse"),
        (150, "determinant"),
        (330, "floatBitsToInt floatBitsToUint intBitsToFloat uintBitsToFloat"),
        (
            400,
            "fma frexp ldexp textureGather textureGatherOffset textureQueryLod bitfieldExtract bitfieldInsert bitfieldReverse \
            bitCount findLSB findMSB packUnorm2x16 packUnorm4x8 unpackUnorm2x16 unpackUnorm4x8 interpolateAtCentroid",
        ),
        (
            420,
            "imageLoad imageStore imageAtomicAdd imageAtomicMin imageAtomicMax imageAtomicExchange memoryBarrier packHalf2x16 \
            unpackHalf2x16 atomicCounterIncrement",
        ),
        (430, "imageSize textureQueryLevels atomicAdd"),
    ]);
    ARRIVALS.find(word)
}

/// "4.30" for 430.
pub fn version_name(version: u32) -> String {
    format!("{}.{:02}", version / 100, version % 100)
}

impl Dialect {
    /// Whether we define this built-in function for a driver that lacks it.
    pub fn supplies(self, function: &str) -> bool {
        self == Self::WebGl && is_packing(function)
    }

    /// The GLSL version that a driver needs for a built-in function, if later than 1.10.
    pub fn function_since(self, function: &str) -> Option<u32> {
        function_since(function).filter(|_| !self.supplies(function))
    }
}
