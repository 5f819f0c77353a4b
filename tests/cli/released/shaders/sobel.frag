#version 330 core

uniform sampler2D uImage;
uniform float uEdges, uSharpen;
uniform vec3 uInk;
uniform bool uOnlyEdges;

out vec4 color;

vec3 neighbor(int x, int y) {
    ivec2 at = clamp(ivec2(gl_FragCoord.xy) + ivec2(x, y), ivec2(0), textureSize(uImage, 0) - 1);
    return texelFetch(uImage, at, 0).rgb;
}

void main() {
    vec2 gradient = vec2(0);
    vec3 blurred = vec3(0);
    for (int y = -1; y <= 1; y++) {
        for (int x = -1; x <= 1; x++) {
            // 1 2 1 each way serves both the blur and Sobel's kernels.
            float weight = float((2 - abs(x)) * (2 - abs(y)));
            vec3 texel = neighbor(x, y);
            blurred += texel * weight / 16.0;
            gradient += vec2(x, y) * weight * dot(texel, vec3(0.2126, 0.7152, 0.0722));
        }
    }
    float edge = min(length(gradient), 1.0);
    vec3 sharpened = neighbor(0, 0) + uSharpen * (neighbor(0, 0) - blurred);
    color = vec4(uOnlyEdges ? vec3(edge) : mix(sharpened, uInk, min(edge * uEdges * 3.0, 1.0)), 1);
}
