//! The functions that pack two floats into a `uint`. WebGL has them, and desktop GLSL has them all only from 4.20.

use crate::glsl::unit::Unit;

struct Definition {
    name: &'static str,
    result: &'static str,
    parameter: &'static str,
    body: &'static str,
}

const DEFINITIONS: [Definition; 6] = [
    Definition {
        name: "packUnorm2x16",
        result: "uint",
        parameter: "vec2 pair",
        body: "uvec2 parts = uvec2(roundEven(clamp(pair, 0.0, 1.0) * 65535.0));
            return parts.x | parts.y << 16;",
    },
    Definition {
        name: "unpackUnorm2x16",
        result: "vec2",
        parameter: "uint bits",
        body: "return vec2(bits & 0xffffu, bits >> 16) / 65535.0;",
    },
    Definition {
        name: "packSnorm2x16",
        result: "uint",
        parameter: "vec2 pair",
        body: "uvec2 parts = uvec2(ivec2(roundEven(clamp(pair, -1.0, 1.0) * 32767.0)));
            return parts.x & 0xffffu | parts.y << 16;",
    },
    Definition {
        name: "unpackSnorm2x16",
        result: "vec2",
        parameter: "uint bits",
        body: "return clamp(vec2(ivec2(bits << 16, bits) >> 16) / 32767.0, -1.0, 1.0);",
    },
    // It rounds to the nearest, and a tie to the even. 0x38000000 lies between the biases of the two exponents.
    Definition {
        name: "packHalf2x16",
        result: "uint",
        parameter: "vec2 pair",
        body: "uvec2 parts;
            for (int i = 0; i < 2; i++) {
                uint bits = floatBitsToUint(pair[i]), size = bits & 0x7fffffffu;
                bool isNan = size > 0x7f800000u, isSubnormal = size < 0x38800000u;
                uint normal = min((size - 0x38000000u + 0xfffu + (size >> 13 & 1u)) >> 13, 0x7c00u);
                uint subnormal = uint(roundEven(abs(pair[i]) * 16777216.0));
                parts[i] = bits >> 16 & 0x8000u | (isNan ? 0x7e00u : isSubnormal ? subnormal : normal);
            }
            return parts.x | parts.y << 16;",
    },
    Definition {
        name: "unpackHalf2x16",
        result: "vec2",
        parameter: "uint bits",
        body: "uvec2 parts = uvec2(bits & 0xffffu, bits >> 16);
            for (int i = 0; i < 2; i++) {
                uint size = parts[i] & 0x7fffu;
                bool isFinite = size < 0x7c00u, isSubnormal = size < 0x400u;
                uint normal = (size << 13) + (isFinite ? 0x38000000u : 0x70000000u);
                uint subnormal = floatBitsToUint(float(size) / 16777216.0);
                parts[i] = (parts[i] & 0x8000u) << 16 | (isSubnormal ? subnormal : normal);
            }
            return uintBitsToFloat(parts);",
    },
];

/// The driver's preprocessor chooses between ours and its own, so the text is the same for every driver.
pub fn supply(Unit { symbols, additions, .. }: &mut Unit) {
    for Definition { name, result, parameter, body } in DEFINITIONS {
        if symbols.built_in(name).is_some() {
            additions.declare("#if __VERSION__ < 420");
            additions.declare(format!("#define {name} glibw_{name}"));
            additions.declare(format!("{result} {name}({parameter}) {{ {body} }}"));
            additions.declare("#endif");
        }
    }
}
