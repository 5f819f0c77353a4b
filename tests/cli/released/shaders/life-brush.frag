#version 330 core
#include "random.glsl"

uniform sampler2D uBoard;
uniform float uRadius;
uniform vec4 uMouse; // xy in this target's texels; z is 1 while the left button is down.
uniform int uFrame;
out vec4 cell;

void main() {
    uint seed = seedFor(gl_FragCoord.xy, uFrame);
    float reach = distance(gl_FragCoord.xy, floor(uMouse.xy) + 0.5);
    // A solid blob would die of crowding, so the brush sprays.
    bool painted = uMouse.z > 0.5 && reach <= uRadius && (reach < 0.5 || random(seed) < 0.3);
    cell = painted ? vec4(1) : texelFetch(uBoard, ivec2(gl_FragCoord.xy), 0);
}
