#version 330 core

uniform sampler2D uChemicals;
uniform vec3 uCoral, uWater;
uniform float uRelief;

in vec2 vST;
out vec4 color;

#define HEIGHT(x, y) textureOffset(uChemicals, vST, ivec2(x, y)).g

void main() {
    vec3 normal = normalize(vec3(uRelief * vec2(HEIGHT(-1, 0) - HEIGHT(1, 0), HEIGHT(0, -1) - HEIGHT(0, 1)), 1));
    float light = max(dot(normal, normalize(vec3(-0.5, 0.6, 0.9))), 0.0);
    vec3 paint = mix(uWater, uCoral, smoothstep(0.1, 0.28, HEIGHT(0, 0)));
    color = vec4(paint * (0.35 + 0.8 * light) + 0.35 * pow(light, 40.0), 1);
}
