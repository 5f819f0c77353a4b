#version 330 core

in vec2 vST;
out vec4 color;

void main() {
    vec2 square = floor(vST * 8.0);
    color = vec4(mix(vec3(0.1, 0.14, 0.22), vec3(0.97, 0.92, 0.8), mod(square.x + square.y, 2.0)), 1);
}
