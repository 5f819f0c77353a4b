#version 330 core

uniform sampler2D uImage, uBloom;
uniform float uStrength;

in vec2 vST;
out vec4 color;

void main() {
    vec3 light = texture(uImage, vST).rgb + uStrength * texture(uBloom, vST).rgb;
    color = vec4(pow(1.0 - exp(-light), vec3(1.0 / 2.2)), 1);
}
