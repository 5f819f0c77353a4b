//! The uniforms that are set without being asked for.

use super::camera::{FAR, NEAR};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Automatic {
    Seconds,
    /// From 0 to 1 over this many seconds.
    Sawtooth(f64),
    Delta,
    FrameRate,
    Frame,
    Date,
    Resolution,
    /// One over the resolution.
    PixelSize,
    Pointer,
    /// From 0 to 1 across the picture. It starts in the middle.
    Hover,
    /// Where the pointer was dragged to and from, with the button's state in the signs.
    Drag,
    ChannelResolution,
    ChannelTime,
    SampleRate,
    FaceIndex,
    /// Since a control, the camera, the size or the scene itself last changed.
    FramesSinceChange,
    /// The turn of the innermost `Repeat`, from 0.
    RepeatIndex,
    /// The width and height of a plane that the mouse pans and zooms.
    SurfaceSize,
    SurfaceCenter,
    /// The same pan and zoom, as a matrix for coordinates from 0 to 1.
    FlatView,
    /// Its position in the world.
    Eye,
    Constant(f64),
    /// Of the texture whose sampler is named by the start of the uniform's name.
    OfTexture(Fact),
    /// The directions of the x, the y and the centre of the cube map's face that is being drawn.
    CubeFace,
    /// Of the block of a sound track.
    FirstSample,
    Matrix {
        kind: MatrixKind,
        inverse: bool,
        transpose: bool,
    },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Fact {
    Resolution,
    Time,
    Fps,
    Duration,
    CurrentFrame,
    TotalFrames,
}

impl Fact {
    /// The sampler's name and the fact, from a name such as `u_tex0Resolution`.
    pub fn in_name(name: &str) -> Option<(&str, Self)> {
        let all = [Self::Resolution, Self::Time, Self::Fps, Self::Duration, Self::CurrentFrame, Self::TotalFrames];
        all.into_iter().find_map(|fact| Some((name.strip_suffix(&format!("{fact:?}"))?, fact)))
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum MatrixKind {
    Model,
    View,
    ModelView,
    Projection,
    ModelViewProjection,
    Texture,
    Normal,
}

impl Automatic {
    pub fn named(name: &str, timer_period: f64) -> Option<Self> {
        Some(match name {
            "Timer" => Self::Sawtooth(timer_period),
            "uTime" | "u_time" | "iTime" | "iGlobalTime" => Self::Seconds,
            "uTimeDelta" | "u_delta" | "iTimeDelta" => Self::Delta,
            "uFrame" | "u_frame" | "iFrame" => Self::Frame,
            "uResolution" | "u_resolution" | "iResolution" | "gl_TargetSize" => Self::Resolution,
            "uMouse" | "u_mouse" => Self::Pointer,
            "u_date" | "iDate" => Self::Date,
            "iMouse" => Self::Drag,
            "iFrameRate" => Self::FrameRate,
            "iChannelResolution" => Self::ChannelResolution,
            "iChannelTime" => Self::ChannelTime,
            "iSampleRate" | "gl_SampleRate" => Self::SampleRate,
            "gl_CubeFace" => Self::CubeFace,
            "gl_FirstSample" => Self::FirstSample,
            "FaceIndex" => Self::FaceIndex,
            "uPixelSize" => Self::PixelSize,
            "uHover" => Self::Hover,
            "uFramesSinceChange" => Self::FramesSinceChange,
            "uRepeatIndex" => Self::RepeatIndex,
            "uSurfaceSize" => Self::SurfaceSize,
            "uSurfaceCenter" => Self::SurfaceCenter,
            "u_view2d" => Self::FlatView,
            "uEye" | "u_camera" => Self::Eye,
            "u_cameraNearClip" => Self::Constant(NEAR.into()),
            "u_cameraFarClip" => Self::Constant(FAR.into()),
            "u_pixelDensity" => Self::Constant(1.0),
            "u_inverseViewMatrix" => return Self::matrix("ViewMatrixInverse"),
            "u_inverseProjectionMatrix" => return Self::matrix("ProjectionMatrixInverse"),
            _ => return Self::matrix(name.strip_prefix("gl_").or(name.strip_prefix("u_")).or(name.strip_prefix('u'))?),
        })
    }

    /// Names so plain that they count only with the type that suits them.
    pub fn plainly_named(name: &str, type_name: &str) -> Option<Self> {
        Some(match (name, type_name) {
            ("time", "float") => Self::Seconds,
            ("resolution", "vec2") => Self::Resolution,
            ("mouse", "vec2") => Self::Hover,
            ("surfaceSize", "vec2") => Self::SurfaceSize,
            _ => return None,
        })
    }

    fn matrix(name: &str) -> Option<Self> {
        let (family, variant) = name.split_once("Matrix")?;
        let kind = match family {
            "ModelView" | "modelView" => MatrixKind::ModelView,
            "Projection" | "projection" => MatrixKind::Projection,
            "ModelViewProjection" | "modelViewProjection" => MatrixKind::ModelViewProjection,
            "Normal" | "normal" => MatrixKind::Normal,
            "Model" | "model" => MatrixKind::Model,
            "View" | "view" => MatrixKind::View,
            "Texture" => MatrixKind::Texture,
            _ => return None,
        };
        let (inverse, transpose) = (variant.starts_with("Inverse"), variant.ends_with("Transpose"));
        matches!(variant, "" | "Inverse" | "Transpose" | "InverseTranspose").then_some(Self::Matrix {
            kind,
            inverse,
            transpose,
        })
    }

    pub fn follows_time(self) -> bool {
        matches!(
            self,
            Self::Seconds | Self::Sawtooth(_) | Self::Frame | Self::Date | Self::ChannelTime | Self::FramesSinceChange
        )
    }

    pub fn follows_pointer(self) -> bool {
        matches!(self, Self::Pointer | Self::Hover | Self::Drag)
    }

    pub fn places_vertices(self) -> bool {
        matches!(
            self,
            Self::Matrix { kind: MatrixKind::View | MatrixKind::ModelView | MatrixKind::ModelViewProjection, .. }
        )
    }
}
