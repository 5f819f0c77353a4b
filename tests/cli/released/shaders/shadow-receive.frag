#version 330 core
#include "sun.glsl"

uniform sampler2DShadow uShadowMap;
uniform float uSoftness, uBias;

in vec3 vPosition;
in vec3 vN;
in vec3 vColor;
out vec4 color;

void main() {
    vec3 normal = normalize(vN);
    // The bias keeps a surface from shadowing itself.
    vec3 seen = sunView(vPosition + 0.02 * normal) * 0.5 + 0.5 - vec3(0, 0, uBias);
    float lit = 0.0;
    for (int i = 0; i < 16; i++) {
        vec2 offset = (vec2(i % 4, i / 4) - 1.5) * uSoftness / 1024.0;
        lit += texture(uShadowMap, seen + vec3(offset, 0)) / 16.0;
    }
    vec3 sky = vec3(0.3, 0.36, 0.48) * (0.8 + 0.3 * normal.y);
    vec3 sun = vec3(0.95, 0.84, 0.66) * lit * max(dot(normal, toSun()), 0.0);
    color = vec4(vColor * (sky + sun), 1);
}
