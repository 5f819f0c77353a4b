#version 330 core
#include "fluid.glsl"

uniform sampler2D uDye;
uniform float uFade;
out vec3 dye;

const vec3 COLORS[3] = vec3[](vec3(1, 0.16, 0.03), vec3(0.02, 0.35, 1), vec3(0.75, 0.03, 0.4));

void main() {
    dye = (1.0 - uFade) * texture(uDye, upstream()).rgb + nearPointer() * vec3(0.3, 0.5, 0.25);
    for (int i = 0; i < 3; i++) dye += 0.3 * nearNozzle(i) * COLORS[i];
}
