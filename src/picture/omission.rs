//! Parts of a file that are left unused, and that would have changed the picture.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Omission {
    WebpFrames,
    PngFrames,
    /// Pages, array layers or parts after the first, with the format's own word for one.
    Further(&'static str),
    CubeFaces,
    /// Worth a warning only where the filter reads mip levels.
    Levels,
    CrossCorners,
    VideoAlpha,
}

impl Omission {
    /// What follows the file's name in a warning.
    pub fn describe(self) -> String {
        match self {
            Self::WebpFrames | Self::PngFrames => "is animated, and only its first picture is used".into(),
            Self::Further(part) => format!("has more than one {part}, and only the first is used"),
            Self::CubeFaces => "is a cube map, and only its first face is used".into(),
            Self::Levels => "has mip levels of its own, and generated ones are used instead".into(),
            Self::CrossCorners => "is read as a cross, which leaves out the picture in its corners".into(),
            Self::VideoAlpha => "has an alpha channel that this ffmpeg cannot decode, so it plays opaque".into(),
        }
    }

    pub fn hint(self) -> &'static str {
        match self {
            Self::WebpFrames => "to play it, save it as APNG, WebM or numbered files such as `frame_%03d.png`",
            Self::PngFrames => "it plays in a `Texture2D`, if ffmpeg is installed and can read it",
            Self::Further(_) => "save each as a file of its own; numbered files such as `page_%d.png` play in turn",
            Self::CubeFaces => "for all six, name it alone in a `CubeMap` line",
            Self::Levels => "to keep a prefiltered level, save it as a file and load that on another unit",
            Self::CrossCorners => "a cross is blank outside its six faces; a panorama must be twice as wide as high",
            Self::VideoAlpha => "install an ffmpeg that was built with libvpx",
        }
    }
}
