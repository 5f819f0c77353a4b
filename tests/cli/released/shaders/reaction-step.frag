#version 330 core

uniform sampler2D uChemicals;
uniform float uFeed, uKill, uBrush;
uniform vec4 uMouse;

in vec2 vST;
out vec2 chemicals; // Food, and the catalyst that eats it.

#define AT(x, y) textureOffset(uChemicals, vST, ivec2(x, y)).rg

void main() {
    vec2 here = AT(0, 0);
    vec2 laplacian = 0.2 * (AT(1, 0) + AT(-1, 0) + AT(0, 1) + AT(0, -1))
                  + 0.05 * (AT(1, 1) + AT(-1, 1) + AT(1, -1) + AT(-1, -1)) - here;
    float eaten = here.x * here.y * here.y;
    chemicals = here + laplacian * vec2(1, 0.5) + vec2(uFeed * (1.0 - here.x) - eaten, eaten - (uFeed + uKill) * here.y);
    if (uMouse.z > 0.5 && distance(gl_FragCoord.xy, uMouse.xy) < uBrush) chemicals = vec2(0.5, 0.3);
}
