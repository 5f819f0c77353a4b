#version 330 core

uniform sampler2D uBoard;
uniform bool uRunning;
out vec4 cell; // Red is 1 for a live cell. Green fades after it dies.

void main() {
    // gl_FragCoord names the texel exactly, where a scaled texture coordinate would drift.
    ivec2 here = ivec2(gl_FragCoord.xy), size = textureSize(uBoard, 0);
    int neighbors = 0;
    for (int y = -1; y <= 1; y++)
        for (int x = -1; x <= 1; x++)
            if (x != 0 || y != 0)
                neighbors += int(texelFetch(uBoard, (here + ivec2(x, y) + size) % size, 0).r > 0.5);

    vec4 before = texelFetch(uBoard, here, 0);
    bool alive = before.r > 0.5;
    if (uRunning) alive = neighbors == 3 || (neighbors == 2 && alive);
    cell = alive ? vec4(1) : vec4(0, max(before.gg * 0.92 - 0.004, 0.0), 1);
}
