uniform vec3 uLow, uHigh;

const float COMB = -.25;
// Heights of the picture that the roll moves in a second.
const float SPEED = .42;

// The notes travel to the left, and ring as they pass the comb.
void mainImage(out vec4 color, vec2 pixel) {
    vec2 at = (pixel - .5 * iResolution.xy) / iResolution.y;
    float onePixel = 1. / iResolution.y;
    vec3 light = vec3(.012, .016, .03) * (1.2 - length(at));
    light += .012 * smoothstep(1.5 * onePixel, 0., abs(fract(at.y * 20. + .5) - .5) / 20.);
    light += .12 * smoothstep(2. * onePixel, 0., abs(at.x - COMB));

    int here = int((iTime + (at.x - COMB) / SPEED) * NOTES_A_SECOND);
    for (int note = max(here - 5, 0); note <= here + 5; note++) {
        float since = age(note, iTime);
        float away = length(at - vec2(COMB - since * SPEED, (pitch(note) - 12.) / 40.));
        float pin = smoothstep(onePixel, -onePixel, away - .014) * (since < 0. ? .45 : .15);
        float glow = .0016 / (away * away + .0003) * smoothstep(.4, 0., away);
        float ripple = smoothstep(.004 + onePixel, 0., abs(away - .014 - .16 * sqrt(max(since, 0.))));
        light += mix(uLow, uHigh, smoothstep(-2., 24., pitch(note))) * (pin + loudness(since) * (glow + ripple));
    }
    color = vec4(sqrt(1. - exp(-1.3 * light)), 1);
}
