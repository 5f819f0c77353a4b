#version 330 core
#include "fluid.glsl"

uniform sampler2D uPressure;
out vec2 velocity;

// Without the pressure's gradient, the flow neither piles up nor thins out.
void main() {
    vec2 gradient = vec2(AT(uPressure, 1, 0).r - AT(uPressure, -1, 0).r, AT(uPressure, 0, 1).r - AT(uPressure, 0, -1).r);
    velocity = AT(uVelocity, 0, 0).xy - 0.5 * gradient;
}
