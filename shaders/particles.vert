#version 430 core
#include "particles.glsl"

uniform mat4 uModelViewProjectionMatrix;
uniform vec2 uResolution;
uniform vec3 uSlow, uFast;

out vec3 vLight;

void main() {
    Particle particle = particles[gl_VertexID];
    gl_Position = uModelViewProjectionMatrix * vec4(particle.position - vec3(0, 0.6, 0), 1);
    // A larger picture spreads the same light over more pixels.
    float side = min(uResolution.x, uResolution.y);
    vLight = mix(uSlow, uFast, smoothstep(1.5, 5.0, length(particle.velocity))) * side * side * 2.5e-7;
}
