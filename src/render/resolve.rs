//! Averages a supersampled picture down, and gives it straight alpha.

use super::Renderer;
use crate::gpu::{Program, Texture};
use crate::picture::{Filter, Sampling, Wrap};

const SHADER: &str = "
uniform sampler2D uPicture;
uniform int uFactor;
uniform bool uKeepsAlpha, uPremultiplied;
out vec4 color;
void main() {
    vec4 sum = vec4(0.0);
    for (int i = 0; i < uFactor * uFactor; i++) {
        vec4 texel = texelFetch(uPicture, ivec2(gl_FragCoord.xy) * uFactor + ivec2(i % uFactor, i / uFactor), 0);
        float alpha = uKeepsAlpha ? texel.a : 1.0;
        sum += vec4(uPremultiplied ? texel.rgb : texel.rgb * alpha, alpha);
    }
    color = vec4(sum.a > 0.0 ? sum.rgb / sum.a : vec3(0.0), sum.a / float(uFactor * uFactor));
}";

pub struct Resolver {
    program: Program,
    resolved: Texture,
}

impl Resolver {
    /// None if the screen texture is right as it is.
    pub fn for_output(renderer: &Renderer) -> Result<Option<Self>, String> {
        let (gpu, output) = (&renderer.gpu, renderer.output);
        if output.supersample == 1 && !renderer.is_premultiplied() {
            return Ok(None);
        }
        let resolved = Texture::flat(gpu, output.tile.map(|side| side / output.supersample), output.format)?;
        Ok(Some(Self { program: Program::fullscreen(gpu, SHADER)?, resolved }))
    }

    pub fn resolve(&self, renderer: &Renderer) -> Result<&Texture, String> {
        renderer.gpu.draw_into_texture(&self.resolved)?;
        renderer.screen().bind(0, Sampling::new(Filter::Nearest, Wrap::Clamp), false);
        self.program.cover(&[
            ("uFactor", &[renderer.output.supersample.into()]),
            ("uKeepsAlpha", &[renderer.output.keeps_alpha.into()]),
            ("uPremultiplied", &[renderer.is_premultiplied().into()]),
        ]);
        Ok(&self.resolved)
    }
}
