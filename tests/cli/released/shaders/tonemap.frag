#version 330 core

uniform sampler2D uImage;
uniform float uExposure;

in vec2 vST;
out vec4 color;

// Squeezes light of any strength into 0 to 1, and encodes it for the screen.
void main() {
    vec3 light = max(texture(uImage, vST).rgb, 0.0) * uExposure;
    color = vec4(pow(1.0 - exp(-light), vec3(1.0 / 2.2)), 1);
}
