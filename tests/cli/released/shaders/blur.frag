#version 330 core

uniform sampler2D uImage;
uniform vec2 uStep, uResolution;

in vec2 vST;
out vec3 blurred;

// Half of a Gaussian blur: run it across, then down.
void main() {
    vec4 sum = vec4(0);
    for (float i = -7.0; i <= 7.0; i++)
        sum += exp(-i * i / 16.0) * vec4(texture(uImage, vST + i * uStep / uResolution).rgb, 1);
    blurred = sum.rgb / sum.a;
}
