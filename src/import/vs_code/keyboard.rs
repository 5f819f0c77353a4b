//! What `#iKeyboard` gives a shader.

use crate::import::writer::Writer;
use crate::source::Span;

const NAMED_KEYS: &str = "Backspace=8 Tab=9 Enter=13 Shift=16 Ctrl=17 Alt=18 Pause=19 Caps=20 Escape=27 Space=32 \
    PageUp=33 PageDown=34 End=35 Home=36 LeftArrow=37 UpArrow=38 RightArrow=39 DownArrow=40 Insert=45 Delete=46 \
    LeftWindow=91 RightWindow=92 Select=93 NumpadMultiply=106 NumpadAdd=107 NumpadSubtract=109 NumpadPeriod=110 \
    NumpadDivide=111 NumLock=144 ScrollLock=145 SemiColon=186 Equal=187 Comma=188 Dash=189 Period=190 \
    ForwardSlash=191 GraveAccent=192 OpenBracket=219 BackSlash=220 CloseBraket=221 SingleQuote=222";

pub struct Keyboard {
    now: String,
    /// Its rows as of the frame before, which tell when a key has been let go.
    before: String,
    origin: Span,
}

impl Keyboard {
    pub fn declare(writer: &mut Writer<'_>, origin: &Span) -> Self {
        let now = writer.texture_name("uKeyboard");
        let before = writer.texture_name("uKeyboardBefore");
        writer.textures.line(format!("KeyboardTexture {now}\nTexture2D {before} 256 3 format=r8"), origin);
        Self { now, before, origin: origin.clone() }
    }

    /// After the last pass.
    pub fn finish(&self, writer: &mut Writer<'_>) {
        writer.passes.blank_line();
        writer.passes.line(format!("CopyTexture {} {}", self.now, self.before), &self.origin);
    }

    pub fn glsl(&self) -> String {
        let Self { now, before, .. } = self;
        let letters = ('0'..='9').chain('A'..='Z').map(|key| format!("{key}={}", key as u8));
        let numbered = (0..10)
            .map(|digit| format!("Numpad{digit}={}", 96 + digit))
            .chain((1..=12).map(|key| format!("F{key}={}", 111 + key)));
        let keys: Vec<String> = NAMED_KEYS
            .split(' ')
            .map(str::to_owned)
            .chain(letters)
            .chain(numbered)
            .map(|key| format!("Key_{key}"))
            .collect();
        let constants: String = keys.chunks(8).map(|row| format!("const int {};\n", row.join(", "))).collect();
        format!(
            "#ifndef HAS_KEYBOARD\n#define HAS_KEYBOARD\nuniform sampler2D {now}, {before};\n{constants}\
            bool isKeyDown(int key) {{ return texelFetch({now}, ivec2(key, 0), 0).r > .5; }}\n\
            bool isKeyPressed(int key) {{ return texelFetch({now}, ivec2(key, 1), 0).r > .5; }}\n\
            bool isKeyToggled(int key) {{ return texelFetch({now}, ivec2(key, 2), 0).r > .5; }}\n\
            bool isKeyReleased(int key) {{ return !isKeyDown(key) && texelFetch({before}, ivec2(key, 0), 0).r > .5; }}\n\
            #endif"
        )
    }
}
