//! Renders a bundled scene at three settings of a uniform: `cargo run --example ramp`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut scene = glibpad::Scene::open("edge-detect")?;
    for amount in [0, 2, 4] {
        scene.set("Ovals.uNoiseAmp", &[amount.into()])?;
        let picture = scene.render(0, 640, 480)?;
        let name = format!("noise-{amount}.png");
        image::save_buffer(&name, &picture.rgba, picture.width, picture.height, image::ColorType::Rgba8)?;
        println!("Wrote {name}");
    }
    Ok(())
}
