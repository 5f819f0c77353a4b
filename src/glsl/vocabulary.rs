//! The words of GLSL, and the version in which each arrived.

use super::Type;

fn listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

pub fn is_qualifier(word: &str) -> bool {
    const QUALIFIERS: &str = "const uniform in out inout attribute varying buffer shared patch sample centroid flat smooth \
        noperspective invariant precise highp mediump lowp readonly writeonly coherent volatile restrict";
    listed(QUALIFIERS, word)
}

pub fn is_keyword(word: &str) -> bool {
    const KEYWORDS: &str =
        "if else for while do switch case default break continue return discard struct layout precision true false";
    is_qualifier(word) || listed(KEYWORDS, word)
}

pub fn is_type(word: &str) -> bool {
    let opaque = |prefix: &str| {
        let shape = [word, word.trim_start_matches(['i', 'u']), word.get(1..).unwrap_or("")]
            .into_iter()
            .find_map(|w| w.strip_prefix(prefix));
        shape.is_some_and(|shape| ["1D", "2D", "3D", "Cube", "Buffer"].iter().any(|start| shape.starts_with(start)))
    };
    word == "void" || word == "atomic_uint" || Type::parse(word).is_some() || opaque("sampler") || opaque("image")
}

/// Free for any use in old GLSL or on NVIDIA, and refused as a name by a modern compiler.
pub fn is_reserved(word: &str) -> bool {
    const RESERVED: &str = "half fixed long short unsigned input output filter active common partition resource sample patch \
        buffer shared subroutine precise coherent volatile restrict readonly writeonly smooth flat noperspective centroid \
        invariant layout precision superp uint case class union enum typedef template this packed goto inline noinline \
        public static extern external interface sizeof cast namespace using asm row_major hvec2 hvec3 hvec4 fvec2 fvec3 fvec4";
    listed(RESERVED, word)
}

/// The old texture functions, which core GLSL folds into overloads.
pub fn modern_texture_function(word: &str) -> Option<String> {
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
pub const COMPONENTWISE: &str = "radians degrees sin cos tan asin acos atan sinh cosh tanh pow exp log exp2 log2 sqrt inversesqrt \
    abs sign floor ceil trunc round fract mod min max clamp mix step smoothstep normalize reflect refract faceforward cross \
    dFdx dFdy fwidth";

pub fn is_componentwise(word: &str) -> bool {
    listed(COMPONENTWISE, word)
}

/// The rest of GLSL 1.10's functions.
pub fn is_original_function(word: &str) -> bool {
    const FUNCTIONS: &str = "length distance dot matrixCompMult lessThan lessThanEqual greaterThan greaterThanEqual equal \
        notEqual any all not";
    listed(FUNCTIONS, word) || is_noise(word)
}

/// They give zero on nearly every driver, so shaders define their own under the same names.
pub fn is_noise(word: &str) -> bool {
    listed("noise1 noise2 noise3 noise4", word)
}

/// The GLSL version that a built-in function first appeared in, if later than 1.10.
pub fn function_since(word: &str) -> Option<u32> {
    const ARRIVALS: [(u32, &str); 8] = [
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
    ];
    ARRIVALS.iter().find(|(_, names)| listed(names, word)).map(|(version, _)| *version)
}

/// "4.30" for 430.
pub fn version_name(version: u32) -> String {
    format!("{}.{:02}", version / 100, version % 100)
}
