#pragma once

uniform float Timer;

vec3 toSun() {
    float angle = 6.2832 * Timer - 1.9;
    return normalize(vec3(sin(angle), 0.75, cos(angle)));
}

// A point as the sun sees it, from -1 to 1 each way.
vec3 sunView(vec3 point) {
    vec3 back = toSun(), right = normalize(cross(vec3(0, 1, 0), back));
    return point * mat3(right, cross(back, right), -back) / vec3(2.2, 2.2, 6);
}
