//! Picture files and cube maps.

use crate::support::PROGRAM;
use crate::{Project, assert_near, center, rgb};
use dds::header::{Dx10Header, DxgiFormat, Header};
use image::imageops::{replace, rotate180};
use image::{ImageFormat, Rgb, Rgb32FImage, RgbImage};
use std::f32::consts::{PI, TAU};
use std::time::{Duration, Instant};

const SHOW: &str = "Fragment a.frag; Program P t 5; FullscreenQuad";

fn showing(line: &str, sampler: &str, color: &str) -> Project {
    let shader = format!("#version 330\nuniform {sampler} t; out vec4 color; void main() {{ color = {color}; }}");
    Project::script(&format!("{line}; {SHOW}"), &[("a.frag", &shader)])
}

fn dds(header: impl Into<Header>, data: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    header.into().write(&mut file).unwrap();
    [&file, data].concat()
}

fn ffmpeg(project: &Project, arguments: &str) {
    assert!(project.tool("ffmpeg").args(["-v", "error", "-y"]).args(arguments.split(' ')).status().unwrap().success());
}

fn warnings(project: &Project) -> String {
    String::from_utf8(project.succeeds("render s.glib --size 1x1 -o out.png").stderr).unwrap()
}

#[test]
fn pictures_from_another_programs_encoders_are_told_by_content_and_stand_upright() {
    let project = showing("Texture2D 5 file.bmp", "sampler2D", "texelFetch(t, ivec2(gl_FragCoord.xy), 0)");
    let grey = RgbImage::from_fn(9, 6, |x, y| [(x * 10 + y * 30) as u8; 3].into());
    grey.save(project.path("grey.png")).unwrap();
    let encodings = [
        "libwebp -lossless 1",
        "tiff -pix_fmt rgb48le -compression_algo deflate",
        "tiff -pix_fmt ya8 -compression_algo lzw",
        "tiff -pix_fmt ya16le -compression_algo packbits",
        "ppm",
        "pgm -pix_fmt gray16be",
        "pam -pix_fmt rgba",
    ];
    for encoding in encodings {
        ffmpeg(&project, &format!("-i grey.png -c:v {encoding} -f image2 file.bmp"));
        let shown = project.render("s.glib --size 9x6");
        grey.enumerate_pixels().for_each(|(x, y, pixel)| assert_near(rgb(&shown, x, y), pixel.0, 1));
    }
}

#[test]
fn light_brighter_than_white_reaches_the_shader_from_a_file_or_a_sequence() {
    for name in ["f_1.hdr", "f_%d.hdr"] {
        let project = showing(&format!("Texture2D 5 {name}"), "sampler2D", "texture(t, vec2(.5)) / vec4(vec3(255), 1)");
        Rgb32FImage::from_pixel(1, 1, Rgb([200.0, 100.0, 3.0])).save(project.path("f_1.hdr")).unwrap();
        assert_eq!(center(&project.render("s.glib --size 1x1")), [200, 100, 3], "{name}");
    }
}

#[test]
fn the_mip_levels_of_a_dds_file_are_used_or_mentioned_where_they_matter() {
    let project = showing("Texture2D 5 file filter=trilinear", "sampler2D", "textureLod(t, vec2(.5), 1.)");
    let header = Header::from(Dx10Header::new_image(2, 2, DxgiFormat::R8_UNORM)).with_mipmaps();
    project.write("file", dds(header, &[10, 10, 10, 10, 200]));
    assert_eq!(center(&project.render("s.glib --size 1x1")), [200; 3]);

    let header = Header::from(Dx10Header::new_cube_map(2, 2, DxgiFormat::R8_UNORM)).with_mipmaps();
    for (filter, count) in [("linear", 0), ("trilinear", 1)] {
        let project = showing(&format!("CubeMap 5 file filter={filter}"), "samplerCube", "texture(t, vec3(0, 0, -1))");
        project.write("file", dds(header.clone(), &(0..30).map(|byte| byte / 5 * 10).collect::<Vec<u8>>()));
        assert_eq!(warnings(&project).matches("`file` has mip levels of its own").count(), count);
        assert_eq!(center(&project.image("out.png")), [50; 3]);
    }
}

#[test]
fn an_animation_that_is_not_played_shows_its_first_picture_with_one_warning() {
    let mut project = showing("Texture2D 5 file", "sampler2D", "texture(t, vec2(.5))");
    for (number, red) in [(1, 200), (2, 50)] {
        RgbImage::from_pixel(4, 4, Rgb([red, 0, 0])).save(project.path(&format!("{number}.png"))).unwrap();
    }
    for (encoding, path) in [("-c:v libwebp_anim -lossless 1 -f webp", None), ("-f apng", Some("/nowhere"))] {
        ffmpeg(&project, &format!("-i %d.png {encoding} file"));
        project.environment.extend(path.map(|path| ("PATH", path.into())));
        assert_eq!(warnings(&project).matches("`file` is animated").count(), 1);
        assert_near(center(&project.image("out.png")), [200, 0, 0], 1);
    }
}

/// A colour that tells the direction, and reaches 4.
fn sky(toward: [f32; 3]) -> Rgb<f32> {
    let length = toward.iter().map(|part| part * part).sum::<f32>().sqrt();
    Rgb(toward.map(|part| 2.0 + 2.0 * part / length))
}

/// From the table of cube map faces in the GL specification.
fn sky_faces(side: u32) -> [Rgb32FImage; 6] {
    [0, 1, 2, 3, 4, 5].map(|face| {
        Rgb32FImage::from_fn(side, side, |x, y| {
            let [s, t] = [x, y].map(|texel| (texel as f32 + 0.5) / side as f32 * 2.0 - 1.0);
            sky([[1.0, -t, -s], [-1.0, -t, s], [s, 1.0, t], [s, -1.0, -t], [s, -t, 1.0], [-s, -t, -1.0]][face])
        })
    })
}

#[test]
fn every_layout_of_a_cube_map_shows_each_direction_its_own_colour() {
    const SIDE: u32 = 32;
    let shader = "uniform samplerCube t; void main() {
        vec2 angle = gl_FragCoord.xy / vec2(64, 32) * vec2(6.2832, 3.1416);
        vec3 d = vec3(sin(angle.y) * cos(angle.x), cos(angle.y), sin(angle.y) * sin(angle.x));
        gl_FragColor = vec4(abs(textureCube(t, d).rgb - (2. + 2. * d)) * 10., 1); }";
    let project = Project::new(&[("a.frag", shader)]);
    let save = |image: &Rgb32FImage, name: &str| image.save_with_format(project.path(name), ImageFormat::Tiff).unwrap();
    let faces = sky_faces(SIDE);
    let mut wide = Rgb32FImage::new(4 * SIDE, 3 * SIDE);
    let mut tall = Rgb32FImage::new(3 * SIDE, 4 * SIDE);
    for (number, cell) in [[2, 1], [0, 1], [1, 0], [1, 2], [1, 1], [3, 1]].into_iter().enumerate() {
        let [x, y] = cell.map(|index| index * i64::from(SIDE));
        save(&faces[number], &format!("{number}.tif"));
        replace(&mut wide, &faces[number], x, y);
        replace(&mut tall, &faces[number], x, y);
    }
    replace(&mut tall, &rotate180(&faces[5]), SIDE.into(), (3 * SIDE).into());
    let panorama = Rgb32FImage::from_fn(4 * SIDE, 2 * SIDE, |x, y| {
        let longitude = ((x as f32 + 0.5) / (4 * SIDE) as f32 - 0.5) * TAU;
        let from_top = (y as f32 + 0.5) / (2 * SIDE) as f32 * PI;
        sky([from_top.sin() * longitude.sin(), from_top.cos(), from_top.sin() * longitude.cos()])
    });
    save(&wide, "wide cross.tif");
    save(&tall, "tall");
    save(&panorama, "panorama");
    save(&image::imageops::flip_vertical(&panorama), "inverted");
    let floats: Vec<f32> = faces.iter().flat_map(|face| face.as_raw().clone()).collect();
    let header = Dx10Header::new_cube_map(SIDE, SIDE, DxgiFormat::R32G32B32_FLOAT);
    project.write("cube", dds(header, bytemuck::cast_slice(&floats)));

    let six = "0.tif 1.tif 2.tif 3.tif 4.tif 5.tif";
    for files in [six, "wide cross.tif", "tall", "panorama", "inverted flip=true", "cube"] {
        project.write("s.glib", format!("CubeMap 5 {files}; {SHOW}").replace("; ", "\n"));
        assert!(!warnings(&project).contains("warning"), "{files}");
        let errors = project.render("s.glib --size 64x32");
        let worst = errors.pixels().flat_map(|pixel| &pixel.0[..3]).max();
        assert!(worst < Some(&40), "{files}: {worst:?}");
    }
    project.write("s.glib", "CubeMap 5 0.tif");
    project.fails("check s.glib", 1, "cannot read `0.tif`: it is 32x32, and a cube map in one picture must be");
    project.write("s.glib", "CubeMap 5 0.tif 1.tif");
    project.fails("check s.glib", 1, "needs 1 file or 6 files, and this one has 2");
}

#[test]
fn a_lying_header_is_refused_at_once_under_a_memory_cap() {
    let tiff = |compression: u32| {
        let tags = [(256, 16000), (257, 16000), (258, 8), (259, compression), (262, 1), (273, 8), (279, 40)];
        let entries = tags.map(|(tag, value): (u32, u32)| [tag | 4 << 16, 1, value].map(u32::to_le_bytes).concat());
        [b"II*\0\x08\0\0\0\x07\0".as_slice(), &entries.concat(), &[0; 4]].concat()
    };
    let webp_size = (15999_u32 << 14 | 15999).to_le_bytes();
    let webp = [b"RIFF\x20\0\0\0WEBPVP8L\x14\0\0\0\x2F".as_slice(), &webp_size, &[0xAA; 15]].concat();
    let files = [
        ("Texture2D", webp),
        ("Texture2D", tiff(1)),
        ("Texture2D", tiff(8)),
        ("Texture2D", b"P6 16000 16000 255\nxyz".to_vec()),
        ("Texture2D", b"P3 16000 16000 255\n1 2 3".to_vec()),
        ("Texture2D", b"PF 11000 11000 -1\nxyzw".to_vec()),
        ("CubeMap", b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 8000 +X 16000\nxyzw".to_vec()),
        ("Texture2D", dds(Dx10Header::new_image(16000, 16000, DxgiFormat::BC1_UNORM), &[0; 64])),
        ("Texture3D", dds(Dx10Header::new_volume(800, 800, 800, DxgiFormat::R8_UNORM), &[0; 64])),
        ("CubeMap", dds(Dx10Header::new_cube_map(9000, 9000, DxgiFormat::R8_UNORM), &[0; 64])),
    ];
    for (command, file) in files {
        let project = Project::script(&format!("{command} 5 file"), &[]);
        project.write("file", file);
        let start = Instant::now();
        let capped = ["-c", "ulimit -d 716800; exec \"$0\" check s.glib", PROGRAM];
        let output = project.tool("sh").args(capped).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        let has_cause = said.contains("cut short") || said.contains("out of memory");
        assert!(output.status.code() == Some(1) && said.contains("cannot read `file`") && has_cause, "{said}");
        // Far more than it takes, since other tests share the machine.
        assert!(start.elapsed() < Duration::from_secs(5), "{said}");
    }
}

#[test]
fn an_exr_file_of_one_channel_is_grey() {
    use exr::prelude::{Image, SpecificChannels, WritableImage};
    let project = showing("Texture2D 5 grey.exr", "sampler2D", "texture(t, vec2(.5)) / vec4(10, 10, 10, 1)");
    let channels = SpecificChannels::build().with_channel("Y").with_pixel_fn(|_| (4.0_f32,));
    Image::from_channels((2, 2), channels).write().to_file(project.path("grey.exr")).unwrap();
    assert_eq!(center(&project.render("s.glib --size 1x1")), [102; 3]);
}
