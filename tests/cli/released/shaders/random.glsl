#pragma once

// An integer hash: the same seed gives the same numbers on every driver.
uint hash(uint x) {
    x = (x ^ (x >> 16)) * 0x7feb352du;
    x = (x ^ (x >> 15)) * 0x846ca68bu;
    return x ^ (x >> 16);
}

uint seedFor(vec2 pixel, int frame) {
    return hash(uint(pixel.x) + hash(uint(pixel.y) + hash(uint(frame))));
}

// From 0 up to 1. Each call moves the seed on.
float random(inout uint seed) {
    seed = hash(seed + 1u);
    return float(seed >> 8) / 16777216.0;
}
