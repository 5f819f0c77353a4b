#version 330 compatibility

out vec2 vST;
out vec3 vN;

void main() {
    vST = gl_MultiTexCoord0.st;
    vN = gl_NormalMatrix * gl_Normal;
    gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex;
}
