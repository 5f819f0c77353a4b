#version 330 core
#include "fluid.glsl"

uniform sampler2D uPressure;
out float pressure;

// One Jacobi step. Last frame's answer is the first guess.
void main() {
    float divergence = 0.5 * (AT(uVelocity, 1, 0).x - AT(uVelocity, -1, 0).x + AT(uVelocity, 0, 1).y - AT(uVelocity, 0, -1).y);
    float around = AT(uPressure, 1, 0).r + AT(uPressure, -1, 0).r + AT(uPressure, 0, 1).r + AT(uPressure, 0, -1).r;
    pressure = 0.2495 * (around - divergence);
}
