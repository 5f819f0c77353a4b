#version 330 compatibility
#include "sun.glsl"

void main() {
    gl_Position = vec4(sunView(gl_Vertex.xyz), 1);
}
