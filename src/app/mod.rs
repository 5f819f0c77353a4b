pub struct Launch {
    pub scene: std::path::PathBuf,
    pub poll: bool,
    pub assignments: Vec<crate::scene::Assignment>,
}
pub fn run(_: Launch) -> Result<(), crate::failure::Failure> {
    Ok(())
}
