in vec2 vST;
out vec4 color;

uniform vec4 uArea;
uniform int uLayer, uChannel;
uniform vec2 uRange;
uniform bool uMarks, uSigns, uRaw;

#if KIND == 0
uniform sampler2D uTexture;
vec4 fetch(ivec2 at) { return texelFetch(uTexture, at, 0); }
#elif KIND == 1
uniform sampler3D uTexture;
vec4 fetch(ivec2 at) { return texelFetch(uTexture, ivec3(at, uLayer), 0); }
#else
uniform samplerCube uTexture;
vec4 fetch(ivec2 at) {
    vec2 p = (vec2(at) + 0.5) / vec2(textureSize(uTexture, 0)) * 2.0 - 1.0;
    vec3 faces[6] = vec3[](vec3(1, p.y, -p.x), vec3(-1, p.y, p.x), vec3(p.x, 1, -p.y),
                           vec3(p.x, -1, p.y), vec3(p.x, p.y, 1), vec3(-p.x, p.y, -1));
    return textureLod(uTexture, faces[uLayer], 0.0);
}
#endif

vec3 shade(vec2 at) {
    vec4 texel = fetch(clamp(ivec2(floor(at)), ivec2(0), textureSize(uTexture, 0).xy - 1));
    vec4 shown = uChannel == 0 ? texel : vec4(texel[max(uChannel - 1, 0)]);
    // By their bits, since a compiler may assume that isnan() is never true.
    uvec4 bits = floatBitsToUint(shown) & 0x7fffffffu;
    if (uMarks && any(greaterThan(bits, uvec4(0x7f800000u)))) return vec3(1, 0, 1);
    if (uMarks && any(equal(bits, uvec4(0x7f800000u)))) return vec3(0, 1, 1);
    vec3 level = clamp((shown.rgb - uRange.x) / (uRange.y - uRange.x), 0.0, 1.0);
    return uSigns && all(lessThan(shown.rgb, vec3(0))) ? mix(level, vec3(1, 0, 0), 0.4) : level;
}

void main() {
    vec2 at = uArea.xy + vST * uArea.zw;
    vec2 pixel = vec2(dFdx(at.x), dFdy(at.y));
    if (uRaw) {
        color = fetch(ivec2(uArea.xy));
        return;
    }
    // Zoomed out, several taps keep fine detail from sparkling.
    int taps = clamp(int(ceil(pixel.x - 0.01)), 1, 4);
    vec3 sum = vec3(0);
    for (int i = 0; i < taps * taps; i++)
        sum += shade(at + ((vec2(i % taps, i / taps) + 0.5) / float(taps) - 0.5) * pixel);
    color = vec4(sum / float(taps * taps), 1);
    // Zoomed in, a faint grid parts the texels.
    if (pixel.x < 1.0 / 12.0 && any(lessThan(fract(at), pixel))) color.rgb = mix(color.rgb, vec3(0.5), 0.3);
}
