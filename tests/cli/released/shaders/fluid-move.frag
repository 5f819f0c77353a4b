#version 330 core
#include "fluid.glsl"

uniform float uJets, uSwirl;
out vec2 velocity;

#define CURL(i, j) (AT(uVelocity, i + 1, j).y - AT(uVelocity, i - 1, j).y - AT(uVelocity, i, j + 1).x + AT(uVelocity, i, j - 1).x)

void main() {
    velocity = 0.995 * texture(uVelocity, upstream()).xy;

    // Filtering smooths eddies away; pushing around each one puts them back.
    vec2 toEddy = vec2(abs(CURL(1, 0)) - abs(CURL(-1, 0)), abs(CURL(0, 1)) - abs(CURL(0, -1)));
    velocity += uSwirl * CURL(0, 0) * vec2(toEddy.y, -toEddy.x) / (length(toEddy) + 1e-3);

    for (int i = 0; i < 3; i++)
        velocity -= uJets * nearNozzle(i) * heading(nozzleAngle(i) + 0.5 * sin(1.3 * uTime + float(i)));
    velocity += 1.5 * nearPointer() * heading(3.0 * uTime);

    if (any(greaterThan(abs(vST - 0.5), 0.5 - 1.0 / uResolution))) velocity = vec2(0);
}
