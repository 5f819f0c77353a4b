#version 330 core
// One level of a convolution pyramid, which fills the transparent parts of a picture smoothly.

uniform sampler2D u_pyramidTex0;    // the finer level
uniform sampler2D u_pyramidTex1;    // on the way up, the coarser result
uniform bool u_pyramidUpscaling;
uniform vec2 uResolution;

out vec4 color;

// Weights, by distance from the middle tap.
const vec3 WIDE = vec3(1.0334, 0.6836, 0.1507);
const vec3 NARROW = vec3(0.7753, 0.0312, 0);

vec4 gather(sampler2D level, vec3 weights, int reach, float spacing) {
    vec4 sum = vec4(0);
    for (int y = -reach; y <= reach; y++) {
        for (int x = -reach; x <= reach; x++) {
            vec2 at = (gl_FragCoord.xy + vec2(x, y) * spacing) / uResolution;
            bool isInside = min(at.x, at.y) > 0.0 && max(at.x, at.y) < 1.0;
            sum += isInside ? weights[abs(x)] * weights[abs(y)] * textureLod(level, at, 0.0) : vec4(0);
        }
    }
    return sum;
}

void main() {
    vec4 sum;
    if (u_pyramidUpscaling) {
        sum = gather(u_pyramidTex0, NARROW, 1, 1.0) + 0.027 * gather(u_pyramidTex1, WIDE, 2, 2.0);
    } else {
        sum = gather(u_pyramidTex0, WIDE, 2, 0.5);
    }
    color = sum.a == 0.0 ? vec4(0) : sum / sum.a;
}
