#version 330 core
// One step of a jump flood. Each texel ends with the place of its nearest seed in xy.

uniform sampler2D u_floodSrc;
uniform int u_floodIndex, u_floodTotal;
uniform vec2 uResolution;

out vec4 color;

void main() {
    float jump = exp2(float(u_floodTotal - 1 - u_floodIndex));
    vec2 here = gl_FragCoord.xy / uResolution;
    float least = 1e9;
    color = vec4(0, 0, 0, 1);
    for (int tap = 0; tap < 9; tap++) {
        vec2 seed = textureLod(u_floodSrc, here + vec2(tap % 3 - 1, tap / 3 - 1) * jump / uResolution, 0.0).xy;
        if (seed != vec2(0) && distance(seed, here) < least) {
            least = distance(seed, here);
            color.xy = seed;
        }
    }
}
