#version 330 core

uniform float uPower;
uniform vec3 uColor, uAccent;

in vec2 vST;
in vec3 vN;
out vec4 color;

void main() {
    vec3 normal = normalize(vN);
    float rim = pow(1.0 - abs(normal.z), 3.0), light = max(dot(normal, normalize(vec3(-1, 2, 2))), 0.0);
    float band = smoothstep(0.94, 0.97, cos(6.2832 * (8.0 * vST.s + 2.0 * vST.t)));
    vec3 glow = mix(uColor, uAccent, step(0.5, fract(4.0 * vST.s + vST.t + 0.25)));
    color = vec4(vec3(0.02, 0.025, 0.04) * (light + 4.0 * rim) + uPower * band * glow, 1);
}
