#pragma once

uniform sampler2D uVelocity;
uniform vec2 uResolution;
uniform vec4 uMouse;
uniform float uTime;

in vec2 vST;

#define AT(field, x, y) textureOffset(field, vST, ivec2(x, y))

// Where the fluid that is here now was one step ago.
vec2 upstream() {
    return vST - AT(uVelocity, 0, 0).xy / vec2(textureSize(uVelocity, 0));
}

vec2 heading(float angle) {
    return vec2(cos(angle), sin(angle));
}

float blob(vec2 center) {
    return exp(-1500.0 * dot(vST - center, vST - center));
}

// Three nozzles stand in a ring.
float nozzleAngle(int nozzle) {
    return 2.0944 * float(nozzle) + 0.25 * uTime;
}

float nearNozzle(int nozzle) {
    return blob(0.5 + 0.36 * heading(nozzleAngle(nozzle)));
}

float nearPointer() {
    return uMouse.z * blob(uMouse.xy / uResolution);
}
