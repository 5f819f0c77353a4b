#version 330 core
#include "random.glsl"

uniform float uDensity;
out vec4 cell;

void main() {
    uint seed = seedFor(gl_FragCoord.xy, 0);
    cell = vec4(vec3(random(seed) < uDensity), 1);
}
