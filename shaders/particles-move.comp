#version 430 core
#include "particles.glsl"
#include "random.glsl"

layout(local_size_x = 256) in;

uniform atomic_uint uReborn;
uniform float uSpeed, uTwist, uLifetime, uTimeDelta;
uniform int uFrame;

// The Langford system, which winds round a sphere and back up through its middle.
vec3 flow(vec3 p) {
    vec2 around = mat2(p.y - 0.7, uTwist, -uTwist, p.y - 0.7) * p.xz;
    float rise = 0.6 + 0.95 * p.y - p.y * p.y * p.y / 3.0 - dot(p.xz, p.xz) * (1.0 + 0.25 * p.y) + 0.1 * p.y * p.x * p.x * p.x;
    return vec3(around.x, rise, around.y);
}

void main() {
    uint number = gl_GlobalInvocationID.x;
    if (number >= uint(particles.length())) return;
    Particle particle = particles[number];
    if (particle.life <= 0.0) {
        uint seed = hash(number + hash(uint(uFrame)));
        // They start on a few rings, which the flow draws out into sheets.
        float angle = 6.2832 * random(seed), ring = floor(7.0 * random(seed));
        particle.position = vec3(cos(angle), 0, sin(angle)) * (0.25 + 0.17 * ring) + vec3(0, 1.5 - 0.25 * ring, 0);
        for (int turn = int(24.0 * random(seed)); turn > 0; turn--) particle.position += 0.04 * flow(particle.position + 0.02 * flow(particle.position));
        particle.life = 0.1 + 0.9 * random(seed);
        atomicCounterIncrement(uReborn);
    }
    float step = 0.4 * uSpeed * uTimeDelta;
    particle.velocity = flow(particle.position + 0.5 * step * flow(particle.position));
    particle.position += step * particle.velocity;
    particle.life -= uSpeed * uTimeDelta / uLifetime;
    particles[number] = particle;
}
