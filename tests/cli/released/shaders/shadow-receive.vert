#version 330 compatibility

out vec3 vPosition;
out vec3 vN;
out vec3 vColor;

void main() {
    vPosition = gl_Vertex.xyz;
    vN = gl_Normal;
    vColor = gl_Color.rgb;
    gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex;
}
