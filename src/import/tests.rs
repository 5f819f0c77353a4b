use proptest::prelude::*;

const SEEDS: [&str; 4] = [
    r#"{"shaders": [{"info": {"name": "é"}, "renderpass": [{"type": "buffer", "code": "void mainImage(out vec4 c, vec2 p) {}",
    "outputs": [{"id": 257}], "inputs": [{"channel": 1, "ctype": "cubemap", "id": 41, "sampler": {"vflip": true}}]},
    {"type": "image", "code": "", "inputs": [{"channel": 0, "type": "music", "filepath": "a/b.mp3"}]}]}]}"#,
    "#iChannel0 \"self\"\n#iChannel0::WrapMode 'Clamp'\n#iKeyboard\n#iUniform vec2 k = vec2(-1.0, 2.) in { 0.0, 5.0 } step .1\n\
    void mainImage(out vec4 c, vec2 p) { c.xy = k; }",
    r#"/*{"INPUTS": [{"NAME": "k", "TYPE": "long", "VALUES": [1, 4], "LABELS": ["é", "b"],}, {"NAME": "p", "TYPE": "point2D",
    "MIN": [0, 0], "MAX": 1}, {"NAME": "i", "TYPE": "audio", "MAX": 8}], "PERSISTENT_BUFFERS": ["t"], "IMPORTED": [],
    "PASSES": [{"TARGET": "t", "WIDTH": "floor($WIDTH/$k)"}, {}]}*/ void main() { gl_FragColor = IMG_THIS_PIXEL(t); }"#,
    "uniform sampler2D u_buffer0; // 0.5\nuniform sampler2D u_flood0, u_scene; // 8x4\nvoid main() {\n#if defined(BUFFER_0)\n\
    #elif defined(FLOOD_0) || defined POSTPROCESSING\n#endif\n}",
];

proptest! {
    #![proptest_config(crate::testing::seeded(300))]

    #[test]
    fn no_damage_to_a_foreign_file_panics(seed in 0..SEEDS.len(), cuts in prop::collection::vec((any::<usize>(), 0..9_usize, "[]\\[{}\",:é#0-9$( \n-]{0,2}"), 0..4)) {
        let mut bytes = SEEDS[seed].as_bytes().to_vec();
        for (place, length, insert) in cuts {
            let start = place % bytes.len();
            bytes.splice(start..bytes.len().min(start + length), insert.bytes());
        }
        crate::testing::fuzz::import(&bytes);
    }
}
