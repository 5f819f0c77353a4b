#version 330 compatibility

uniform float uWidth, uHeight, uNoiseAmp, uNoiseFreq, uBlur;
uniform vec3 uOvalColor, uBodyColor;
uniform sampler3D Noise3;

in vec2 vST;
in vec3 vModel;
in vec3 vEye;
in vec3 vN;

void main() {
    // The four octaves each sit around 0.5.
    float noise = dot(texture(Noise3, vModel * uNoiseFreq), vec4(1)) - 2.0;
    vec2 fromCenter = fract(vST / vec2(uWidth, uHeight)) * 2.0 - 1.0;
    float radius = length(fromCenter) + uNoiseAmp * noise;
    vec3 paint = mix(uOvalColor, uBodyColor, smoothstep(0.72 - uBlur, 0.721 + uBlur, radius));

    vec3 normal = normalize(vN), toEye = normalize(-vEye), toLight = normalize(vec3(-0.5, 0.7, 0.8));
    float diffuse = 0.5 + 0.5 * dot(normal, toLight);
    float gloss = pow(max(dot(normal, normalize(toLight + toEye)), 0.0), 80.0);
    gl_FragColor = vec4(paint * (0.15 + 0.9 * diffuse * diffuse) + 0.5 * gloss, 1);
}
