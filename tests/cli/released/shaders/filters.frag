#version 330 core

uniform sampler2D uNearest, uLinear, uMipmap, uTrilinear, uAnisotropic, uSums;
uniform float uHeight, uTurn, uWalk;

in vec2 vST;
out vec4 color;

// The sum of the endlessly repeated texture from the origin to `corner`, in texels.
vec3 sumTo(vec2 corner, vec2 size) {
    vec2 tiles = floor(corner / size), within = corner - tiles * size;
    // Texel i holds the sum up to its far edge, and the sum up to 0 is nothing.
    vec2 st = (within - 0.5) / size, edge = min(within, 1.0);
    return textureLod(uSums, st, 0.0).rgb * edge.x * edge.y
         + textureLod(uSums, vec2(1, st.y), 0.0).rgb * tiles.x * edge.y
         + textureLod(uSums, vec2(st.x, 1), 0.0).rgb * tiles.y * edge.x
         + textureLod(uSums, vec2(1), 0.0).rgb * tiles.x * tiles.y;
}

// The mean over the pixel's bounding box, from its four corners.
vec3 summedArea(vec2 st) {
    vec2 size = vec2(textureSize(uSums, 0)), box = max(fwidth(st) * size, 1.0);
    vec2 low = fract(st) * size - 0.5 * box, high = low + box;
    return (sumTo(high, size) - sumTo(vec2(low.x, high.y), size) - sumTo(vec2(high.x, low.y), size) + sumTo(low, size)) / (box.x * box.y);
}

void main() {
    vec2 grid = vST * vec2(3, 2), p = fract(grid);
    float horizon = 0.88, depth = uHeight / max(horizon - p.y, 1e-3);
    vec2 st = mat2(cos(uTurn), sin(uTurn), -sin(uTurn), cos(uTurn)) * vec2((p.x - 0.5) * depth * 2.0, depth + uWalk);

    vec3 filtered[6] = vec3[](texture(uTrilinear, st).rgb, texture(uAnisotropic, st).rgb, summedArea(st),
                              texture(uNearest, st).rgb, texture(uLinear, st).rgb, texture(uMipmap, st).rgb);
    vec3 sky = mix(vec3(0.98, 0.72, 0.5), vec3(0.3, 0.42, 0.65), (p.y - horizon) / (1.0 - horizon));
    bool inFrame = all(lessThan(abs(p - 0.5), vec2(0.488)));
    color = vec4(!inFrame ? vec3(0.07, 0.1, 0.13) : p.y > horizon ? sky : filtered[int(grid.x) + 3 * int(grid.y)], 1);
}
