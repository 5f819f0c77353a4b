#version 330 core
#include "random.glsl"

uniform sampler2D uMean, uSettings;
uniform float uOrbit, uRoughness;
uniform int uBounces, uFrame;
uniform vec3 uColor;
uniform vec2 uResolution;

out vec4 mean;
out float settings;

// The ground, then matt, metal and glass.
const vec4 SPHERES[4] = vec4[](vec4(0, -200, 0, 200), vec4(-1.25, 0.6, 0, 0.6), vec4(0, 0.8, -0.9, 0.8), vec4(0.9, 0.5, 0.6, 0.5));

vec3 sky(vec3 direction) {
    float lamp = smoothstep(0.88, 0.92, dot(direction, normalize(vec3(-1, 1.4, 0.8))));
    return mix(vec3(0.5, 0.42, 0.36), vec3(0.08, 0.16, 0.36), sqrt(abs(direction.y))) + lamp * vec3(7, 6, 5);
}

vec3 anyDirection(inout uint seed) {
    float z = 2.0 * random(seed) - 1.0, angle = 6.2832 * random(seed);
    return vec3(sqrt(1.0 - z * z) * vec2(cos(angle), sin(angle)), z);
}

vec3 trace(vec3 origin, vec3 direction, inout uint seed) {
    vec3 tint = vec3(1);
    for (int bounce = 0; bounce <= uBounces; bounce++) {
        int hit = -1;
        float nearest = 1e9;
        for (int i = 0; i < 4; i++) {
            vec3 offset = origin - SPHERES[i].xyz;
            float b = dot(offset, direction), square = b * b - dot(offset, offset) + SPHERES[i].w * SPHERES[i].w;
            float root = sqrt(max(square, 0.0)), t = -b - root > 3e-3 ? -b - root : -b + root;
            if (square > 0.0 && t > 3e-3 && t < nearest) { nearest = t; hit = i; }
        }
        if (hit < 0) return tint * sky(direction);

        origin += nearest * direction;
        vec3 normal = normalize(origin - SPHERES[hit].xyz);
        if (hit == 3) {
            float cosine = dot(direction, normal);
            vec3 bent = cosine < 0.0 ? refract(direction, normal, 1.0 / 1.5) : refract(direction, -normal, 1.5);
            bool reflects = bent == vec3(0) || random(seed) < 0.04 + 0.96 * pow(1.0 - abs(cosine), 5.0);
            direction = reflects ? reflect(direction, normal) : bent;
        } else if (hit == 2) {
            direction = normalize(reflect(direction, normal) + uRoughness * anyDirection(seed));
            tint *= vec3(0.95, 0.75, 0.4);
        } else {
            direction = normalize(normal + 0.999 * anyDirection(seed));
            tint *= hit == 1 ? uColor : vec3(0.3 + 0.25 * mod(floor(origin.x) + floor(origin.z), 2.0));
        }
    }
    return vec3(0);
}

void main() {
    uint seed = seedFor(gl_FragCoord.xy, uFrame);
    vec3 eye = vec3(5.5 * sin(uOrbit), 1.8, 5.5 * cos(uOrbit)), ahead = normalize(vec3(-0.1, 0.55, 0) - eye);
    vec3 right = normalize(cross(ahead, vec3(0, 1, 0)));
    vec2 pixel = gl_FragCoord.xy + vec2(random(seed), random(seed)) - 0.5 - 0.5 * uResolution;
    vec3 light = trace(eye, normalize(mat3(right, cross(right, ahead), ahead) * vec3(pixel, 1.3 * uResolution.y)), seed);

    settings = uOrbit + 3.1 * uRoughness + float(uBounces) + dot(uColor, vec3(1.7, 2.3, 2.9)) + dot(uResolution, vec2(0.011, 0.017));
    ivec2 here = ivec2(gl_FragCoord.xy);
    vec4 before = abs(texelFetch(uSettings, here, 0).r - settings) < 1e-4 ? texelFetch(uMean, here, 0) : vec4(0);
    mean = vec4(mix(before.rgb, light, 1.0 / (before.a + 1.0)), before.a + 1.0);
}
