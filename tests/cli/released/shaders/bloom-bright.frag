#version 330 core

uniform sampler2D uImage;
uniform float uThreshold;

in vec2 vST;
out vec3 bright;

void main() {
    // The mip levels do the shrinking, so thin lights are not missed.
    vec3 light = texture(uImage, vST).rgb;
    float peak = max(light.r, max(light.g, light.b));
    bright = light * max(peak - uThreshold, 0.0) / max(peak, 1e-4);
}
