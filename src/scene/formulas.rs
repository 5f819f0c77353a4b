//! The sizes, counts and values that depend on the picture's size or on controls.

use super::{Extent, Parameter, Plan, TextureId, Values};
use crate::diagnostic::{Diagnostic, Report, closest, did_you_mean};
use crate::script::Formula;

impl Plan {
    /// For a picture of size `output`.
    pub fn size_of(&self, id: TextureId, output: [u32; 2], values: &Values) -> [u32; 3] {
        let whole = |side: f64| (side.round() as u32).max(1);
        let [width, height] = match &self.textures[id].extent {
            Extent::Fixed(size) => return *size,
            Extent::Window(scale) => output.map(|side| f64::from(side) * f64::from(*scale)),
            Extent::Computed(sides) => [0, 1].map(|axis| self.evaluate(&sides[axis], output, values)),
        };
        [whole(width), whole(height), 1]
    }

    /// None for a parameter that has been set, or that has no formula.
    pub fn worked_out(&self, parameter: &Parameter, output: [u32; 2], values: &Values) -> Option<f64> {
        let formula = parameter.formula.as_ref().filter(|_| values.get(parameter).is_none())?;
        Some(self.evaluate(formula, output, values))
    }

    fn evaluate(&self, formula: &Formula, output: [u32; 2], values: &Values) -> f64 {
        let control = |name: &str| {
            let mut named = self.parameters.iter().filter(|parameter| parameter.name == name);
            named.find_map(|parameter| values.get(parameter)).map_or(0.0, |value| value[0])
        };
        formula.evaluate(output, &control)
    }

    pub(super) fn check_formulas(&self, report: &mut Report) {
        let sides = self.textures.iter().flat_map(|texture| match &texture.extent {
            Extent::Computed(sides) => &sides[..],
            _ => &[],
        });
        let formulas = sides.chain(self.parameters.iter().flat_map(|parameter| &parameter.formula));
        let names = || {
            self.parameters
                .iter()
                .filter(|parameter| parameter.setting.is_some())
                .map(|parameter| parameter.name.as_str())
        };
        for control in formulas.flat_map(|formula| &formula.controls) {
            if !names().any(|name| name == control.text()) {
                let error = Diagnostic::error(control, format!("the scene has no control `{}`", control.text()));
                let side = closest(control.text(), ["width", "height"])
                    .map(|side| format!("did you mean the picture's {side}?"));
                report.add(error.hints(did_you_mean(control.text(), names()).or(side)));
            }
        }
    }
}
