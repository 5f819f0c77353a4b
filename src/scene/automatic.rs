//! The uniforms that are set without being asked for.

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
    Pointer,
    /// Where the pointer was dragged to and from, with the button's state in the signs.
    Drag,
    ChannelResolution,
    ChannelTime,
    SampleRate,
    FaceIndex,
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
pub enum MatrixKind {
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
            _ => return Self::matrix(name.strip_prefix("gl_").or(name.strip_prefix("u_")).or(name.strip_prefix('u'))?),
        })
    }

    fn matrix(name: &str) -> Option<Self> {
        let (family, variant) = name.split_once("Matrix")?;
        let kind = match family {
            "ModelView" | "modelView" => MatrixKind::ModelView,
            "Projection" | "projection" => MatrixKind::Projection,
            "ModelViewProjection" | "modelViewProjection" => MatrixKind::ModelViewProjection,
            "Normal" | "normal" => MatrixKind::Normal,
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
        matches!(self, Self::Seconds | Self::Sawtooth(_) | Self::Frame | Self::Date | Self::ChannelTime)
    }

    pub fn follows_pointer(self) -> bool {
        matches!(self, Self::Pointer | Self::Drag)
    }

    pub fn places_vertices(self) -> bool {
        matches!(self, Self::Matrix { kind: MatrixKind::ModelView | MatrixKind::ModelViewProjection, .. })
    }
}
