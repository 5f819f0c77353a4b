//! Folders in the style of VS Code's shader-toy extension.

use crate::shadertoy::code;
use crate::{Project, center};

#[test]
fn a_folder_with_buffers_a_picture_and_sliders_opens_and_converts() {
    let main =
        "#iChannel0 \"file://passes/count.glsl\"\n#iChannel5 'file://./two rows.png'\n#iChannel5::WrapMode \"Clamp\"\n\
        /*\n#iChannel1 \"file://gone.png\"\n*/\n#include \"lib/gain.glsl\"\n"
            .to_owned()
            + &code(
                "c = vec4(texture(iChannel0, p).r / 255., texture(iChannel5, vec2(.5, 1.25)).r, gain * tint.b, 0);",
            );
    let count = "#iChannel0 \"self\"\n#iKeyboard\n#include \"../lib/gain.glsl\"\n\
        void main() { gl_FragColor = texture(iChannel0, vec2(.5)) + float(!isKeyDown(Key_A) && !isKeyReleased(Key_Space)); }";
    let gain = "#iUniform float gain = 0.2 in { 0.0, 5.0 } step 0.2\n#iUniform color3 tint = color3(1.0)";
    let project =
        Project::new(&[("toy/look.glsl", &main), ("toy/passes/count.glsl", count), ("toy/lib/gain.glsl", gain)]);
    project.write_image("toy/two rows.png", 1, &[[200; 3], [40; 3]]);
    assert_eq!(project.says("check toy"), "");
    assert_eq!(center(&project.render("toy --size 4x4 --frame 6")), [7, 200, 51]);
    assert_eq!(center(&project.render("toy/look.glsl --size 4x4 --set gain=1 --set tint=0,0,.4")), [1, 200, 102]);
    project.assert_converts("toy", "--size 8x8 --frame 6");
}

#[test]
fn errors_are_on_the_users_own_lines_and_the_web_is_not_asked() {
    let project = Project::new(&[("a.glsl", &format!("#iChannel0 \"self\"\n#iKeyboard\n{}", code("c = nope;")))]);
    project.fails("check a.glsl --format short", 1, "a.glsl:4:5: error: `nope` is not declared");
    project.write("a.glsl", format!("\n#iChannel0 \"file://gone.png\"\n{}", code("")));
    project.fails("check a.glsl --format short", 1, "a.glsl:2:1: error: cannot find the file `gone.png`");
    project.write(
        "a.glsl",
        format!("#iChannel0 \"https://example.invalid/a.png\"\n{}", code("c = texture(iChannel0, p);")),
    );
    assert!(project.says("check a.glsl").contains("shows a test card"));
}
