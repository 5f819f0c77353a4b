uniform float uBrightness, uEcho;

const float TURN = 6.2831853;

// A steel tooth: a sine, and an overtone that is out of tune and dies sooner.
float tooth(float hertz, float age) {
    float overtone = uBrightness * exp(-14. * age) * sin(TURN * 5.4 * hertz * age);
    return loudness(age) * (sin(TURN * hertz * age) + .5 * overtone);
}

// `sinceNote` comes from whole samples, so that it is as exact in the last minute as in the first.
vec2 chimes(int number) {
    int noteSamples = int(iSampleRate / NOTES_A_SECOND);
    int latest = number / noteSamples;
    vec2 sum = vec2(0);
    for (int note = max(latest - 7, 0); note <= latest && number >= 0; note++) {
        float sinceNote = float(number - note * noteSamples) / iSampleRate;
        float right = smoothstep(-14., 38., pitch(note));
        sum += tooth(220. * exp2(pitch(note) / 12.), sinceNote) * vec2(1. - right, right);
    }
    return sum;
}

vec2 mainSound(int number, float time) {
    return .4 * (chimes(number) + uEcho * chimes(number - int(.3 * iSampleRate)).yx);
}
