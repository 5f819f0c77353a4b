// The tune. Both shaders start with this, through `Common`.

const int CHORD_NOTES = 16;
// A minor, F, C and G, in semitones from the A at 220 Hz.
const ivec3 CHORDS[4] = ivec3[](ivec3(0, 3, 7), ivec3(-4, 0, 3), ivec3(3, 7, 10), ivec3(-2, 2, 5));
// The steps through a chord, of which three make an octave.
const int STEPS[CHORD_NOTES] = int[](0, 2, 3, 4, 5, 4, 3, 2, 1, 3, 4, 6, 5, 3, 4, 2);

float pitch(int note) {
    int place = STEPS[note % CHORD_NOTES];
    return float(CHORDS[note / CHORD_NOTES % 4][place % 3] + 12 * (place / 3));
}

// Seconds since a note was plucked.
float age(int note, float time) {
    return time - float(note) / NOTES_A_SECOND;
}

float loudness(float age) {
    return smoothstep(0., .004, age) * exp(-4. * max(age, 0.));
}
