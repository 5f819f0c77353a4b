#version 330 compatibility

uniform vec3  uColor;
uniform int   uStripes;
uniform float uTwist;

in vec2 vST;
in vec3 vN;

void main() {
    float wave = sin(6.2832 * (vST.s * float(uStripes) + vST.t * uTwist));
    vec3 paint = mix(uColor, vec3(0.95), smoothstep(-0.1, 0.1, wave));
    float light = 0.25 + 0.75 * max(dot(normalize(vN), normalize(vec3(-1, 1, 2))), 0.0);
    gl_FragColor = vec4(paint * light, 1);
}
