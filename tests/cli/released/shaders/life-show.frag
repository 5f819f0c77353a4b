#version 330 core

uniform sampler2D uBoard;
uniform vec3 uAlive, uEmber;
uniform float uTrails;

in vec2 vST;
out vec4 color;

void main() {
    vec4 cell = texture(uBoard, vST);
    vec3 night = vec3(0.04, 0.05, 0.1);
    vec3 ember = mix(vec3(0.12, 0.12, 0.45), uEmber, cell.g * cell.g);
    color = vec4(cell.r > 0.5 ? uAlive : mix(night, ember, uTrails * sqrt(cell.g)), 1);
}
