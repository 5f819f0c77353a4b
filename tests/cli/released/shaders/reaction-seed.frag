#version 330 core

in vec2 vST;
out vec2 chemicals;

void main() {
    vec2 p = vST - 0.5;
    float ripple = length(p) + 0.02 * sin(7.0 * atan(p.y, p.x));
    bool seeded = ripple < 0.4 && fract(ripple * 9.0) > 0.8;
    chemicals = seeded ? vec2(0.5, 0.3) : vec2(1, 0);
}
