#version 330 compatibility

out vec2 vST;
out vec3 vModel;
out vec3 vEye;
out vec3 vN;

void main() {
    vST = gl_MultiTexCoord0.st;
    vModel = gl_Vertex.xyz;
    vEye = (gl_ModelViewMatrix * gl_Vertex).xyz;
    vN = gl_NormalMatrix * gl_Normal;
    gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex;
}
