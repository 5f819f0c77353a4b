#pragma once

struct Particle {
    vec3 position;
    float life;         // the share of its time that is left; the buffer starts at zero, so all are born at once
    vec3 velocity;
};

layout(std430) buffer Particles {
    Particle particles[];
};
