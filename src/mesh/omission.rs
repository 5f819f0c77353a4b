//! What a model file holds that would change the picture, and that is not drawn as the file means it.

#[derive(Debug, Clone, PartialEq)]
pub enum Omission {
    /// With the name of one picture, if it is a file of its own.
    Textures(Option<String>),
    Opacity,
    Emission,
    /// Why a library of materials, or a colour in one, could not be read.
    Materials(String),
    /// The name of a library of materials.
    MissingLibrary(String),
    /// The name of a material that no library defines.
    MissingMaterial(String),
    /// More data than a PLY header declares.
    Surplus,
    SmoothingGroups,
    FreeForm,
    Skins,
    MorphTargets,
    Animations,
    Instances,
    Splats,
    /// The name of a PLY element.
    Element(String),
    MalformedNumber {
        line: usize,
        word: String,
        value: f32,
    },
    NotFinite,
    IntricateFace,
    Empty,
}

impl Omission {
    /// Completes a sentence that starts with the file's name.
    pub fn message(&self) -> String {
        match self {
            Self::Textures(_) => "has textures, which are not applied".into(),
            Self::Opacity => "has translucent materials, which are drawn opaque".into(),
            Self::Emission => "has materials that glow, and only their base colour is used".into(),
            Self::Materials(cause) => format!("has materials that cannot be read: {cause}"),
            Self::MissingLibrary(name) => format!("has its materials in {name}, which cannot be found"),
            Self::MissingMaterial(name) => format!("uses the material {name}, which is not defined"),
            Self::Surplus => "holds more than its header declares, and the rest is ignored".into(),
            Self::SmoothingGroups => "has smoothing groups in place of normals, and its faces are drawn flat".into(),
            Self::FreeForm => "has free-form curves or surfaces, which are not drawn".into(),
            Self::Skins => "has a skin, and is drawn in its bind pose".into(),
            Self::MorphTargets => "has morph targets, and is drawn in its base shape".into(),
            Self::Animations => "has animations, which are not played".into(),
            Self::Instances => "uses EXT_mesh_gpu_instancing, and each such mesh is drawn only once".into(),
            Self::Splats => "holds Gaussian splats, which are drawn as plain points".into(),
            Self::Element(name) => format!("has {name} elements, which are not used"),
            Self::MalformedNumber { line, word, value } => {
                format!("has {word} on line {line}, which is read as {value}")
            }
            Self::NotFinite => "has positions that are infinite or not a number, and what uses them is left out".into(),
            Self::IntricateFace => "has a concave face too intricate to cut up, and its notches may be filled".into(),
            Self::Empty => "holds nothing to draw".into(),
        }
    }

    pub fn hint(&self) -> String {
        match self {
            Self::Textures(Some(name)) => {
                format!("load {name} with `Texture2D`, and sample it at the model's texture coordinates")
            }
            Self::Textures(None) => "save the picture as a file, load it with `Texture2D`, and sample it".into(),
            Self::Opacity => "set the alpha in the fragment shader".into(),
            Self::Emission => "add the glow in the fragment shader".into(),
            Self::Materials(_) => "those faces take `Color`; a material's colour is a line such as `Kd 1 0.5 0`".into(),
            Self::MissingLibrary(_) => "put that file beside the model; until then its faces take `Color`".into(),
            Self::MissingMaterial(_) => "check its spelling against the `.mtl` file; those faces take `Color`".into(),
            Self::Surplus => "check the counts on its `element` lines".into(),
            Self::SmoothingGroups => "export it with normals".into(),
            Self::FreeForm | Self::Element(_) | Self::Splats => {
                "export it as a polygon mesh with vertex colours".into()
            }
            Self::Skins | Self::MorphTargets | Self::Animations => {
                "export the pose that you want as a still mesh, and move it in the vertex shader".into()
            }
            Self::Instances => "export it without GPU instances".into(),
            Self::MalformedNumber { .. } => "a number looks like 3.1, -2 or 1e-5".into(),
            Self::NotFinite => "repair the mesh in the program that made it".into(),
            Self::IntricateFace => "export it as triangles".into(),
            Self::Empty => "check that the objects were selected or visible when it was exported".into(),
        }
    }
}
