//! Three places to stand in, for the cube maps. Lengths are in metres from the ground below the eye.

use super::canvas::{mix, ramp, rgb, step};
use super::cube::Sky;
use super::field::{Field, Fields};
use super::masonry::{facade, paving, stripes, window};
use super::random::Random;
use glam::{Vec2, Vec3, Vec3Swizzles, vec3};

const EYE: Vec3 = vec3(0.0, 1.7, 0.0);

/// The distance to the ground, which is endless for a ray that rises.
fn to_ground(direction: Vec3) -> f32 {
    if direction.y < 0.0 { EYE.y / -direction.y } else { f32::INFINITY }
}

/// The angle from +x to a direction on the ground, as 0 to 1 of a turn.
fn bearing(way: Vec2) -> f32 {
    let share = way.y.abs() / (way.x.abs() + way.y.abs() + 1e-9);
    let quarter = (0.64 * share + 0.36 * step(0.0, 1.0, share)) / 4.0;
    let half = if way.x < 0.0 { 0.5 - quarter } else { quarter };
    if way.y < 0.0 { 1.0 - half } else { half }
}

/// A long, narrow court of grey stone that runs along x, under a white sky.
pub struct Courtyard {
    stains: Field,
}

impl Courtyard {
    pub fn new() -> Self {
        Self { stains: Fields::new(256, 20).fractal([16, 16], 0.8) }
    }
}

impl Sky for Courtyard {
    const BLURRED_EXPOSURE: f32 = 0.42;

    fn light(&self, direction: Vec3) -> Vec3 {
        const ROOF: f32 = 29.0;
        let to_side = 9.0 / direction.z.abs();
        let to_end = if direction.x > 0.0 { 55.0 } else { 140.0 } / direction.x.abs();
        let to_ground = to_ground(direction);
        let distance = to_side.min(to_end).min(to_ground);
        let hit = EYE + direction * distance;
        let blur = distance / 250.0;
        if distance == to_ground {
            let slabs = paving(0.7 * (hit.x + hit.z), 0.7 * (hit.x - hit.z), blur * (1.0 + 0.15 * distance));
            let stain = self.stains.sample(hit.x * 20.0, hit.z * 20.0) * step(40.0, 0.0, distance);
            return rgb(0x726e6f) * (slabs + 0.07 * stain + 0.25 * step(5.0, 40.0, distance));
        }
        let along = if distance == to_side { hit.x } else { hit.z };
        let height = hit.y.min(ROOF);
        let daylight = 0.74 + 0.47 * step(2.0, 22.0, height) + 0.035 * self.stains.sample(along * 6.0, height * 3.0);
        let front = rgb(0xb0a6aa) * (facade(along, height, blur * (1.0 + 0.04 * distance)) * daylight);
        let wall = mix(front, rgb(0x504852), step(ROOF - 4.0, ROOF - 3.5, height));
        let open = step(ROOF - 2.0 * blur, ROOF + 2.0 * blur, hit.y);
        // Blending with the full glare would leave the edge of the roof jagged.
        if open < 1.0 { mix(wall, Vec3::splat(255.0), open) } else { vec3(1150.0, 1150.0, 1200.0) }
    }
}

/// A round hall of red-brown marble with a dome, bright windows and a polished floor.
pub struct Basilica {
    marble: Field,
}

impl Basilica {
    const RADIUS: f32 = 18.3;

    pub fn new() -> Self {
        Self { marble: Fields::new(256, 21).fractal([16, 16], 0.8) }
    }

    /// The wall and the dome, as seen from a height on the hall's axis.
    fn above_floor(&self, direction: Vec3, eye_height: f32) -> Vec3 {
        const DAYLIGHT: Vec3 = vec3(2800.0, 2850.0, 3300.0);
        let turn = bearing(direction.xz());
        // 32 of the facade's bays go round.
        let along = turn * 115.2;
        let from_zenith = direction.xz().length();
        let height = eye_height + Self::RADIUS * direction.y / from_zenith.max(1e-3);
        if height < 24.4 {
            let vein = self.marble.sample(turn * 512.0, height * 4.0);
            let pier = stripes(along + 14.4, 28.8, 0.5, 0.3);
            let front = facade(along, height, 0.2);
            let stone = mix(rgb(0x945c48), rgb(0x603e38), pier) * (0.25 + 0.75 * front + 0.1 * vein);
            // Three bays are lit at either end of x, and one towards -z.
            let apse = stripes(along + 27.0, 57.6, 3.0 / 16.0, 0.2).max(stripes(along - 27.0, 115.2, 1.0 / 32.0, 0.2));
            let lit = apse * window(along, height, 0.4) * step(20.0, 19.8, height);
            return mix(stone, DAYLIGHT, lit * lit * lit);
        }
        let vein = self.marble.sample(direction.x * 150.0, direction.z * 150.0);
        let coffer = stripes(along, 3.6, 0.7, 0.4) * stripes(from_zenith, 0.07, 0.7, 0.01);
        let vault = mix(rgb(0x784834), rgb(0x44221c), coffer) * (1.0 + 0.15 * vein + 0.9 * step(0.5, 0.2, from_zenith));
        let lantern = stripes(along, 9.6, 0.4, 0.8) * step(0.045, 0.025, (from_zenith - 0.38).abs());
        let lit = lantern.max(step(0.07, 0.05, from_zenith));
        mix(vault, DAYLIGHT, lit * lit * lit)
    }
}

impl Sky for Basilica {
    const BLURRED_EXPOSURE: f32 = 1.0;

    fn light(&self, direction: Vec3) -> Vec3 {
        let distance = to_ground(direction);
        if distance > Self::RADIUS {
            return self.above_floor(direction, EYE.y);
        }
        let hit = direction.xz() * distance;
        let blur = distance * distance / 200.0;
        let ring = stripes(hit.length() + 0.6, 2.2, 0.5, blur);
        let border = stripes(hit.length() + 0.6, 2.2, 0.6, blur) - ring;
        let inlay = ring * stripes(bearing(hit) * 8.0, 1.0, 0.8, 0.02);
        let floor = mix(mix(rgb(0xc87a5e), rgb(0x7c4034), inlay), rgb(0xeca484), border);
        let reflection = self.above_floor(direction * vec3(1.0, -1.0, 1.0), -EYE.y);
        floor * (0.95 + 0.05 * self.marble.sample(hit.x * 30.0, hit.y * 30.0))
            + reflection * (0.02 + 0.06 * step(-0.8, -0.2, direction.y))
    }
}

/// Tall trunks on a floor of dead leaves, under a bright sky and a low sun.
pub struct Forest {
    leaves: Field,
    /// The nearest trunk at each bearing.
    trunks: Vec<Trunk>,
}

#[derive(Clone, Copy)]
struct Trunk {
    distance: f32,
    /// From -1 to 1 across its width.
    aside: f32,
}

impl Forest {
    const BEARINGS: usize = 2048;
    const SUN: Vec3 = vec3(0.28, 0.1, -0.955);

    pub fn new() -> Self {
        let mut random = Random::new(22);
        let mut trunks = vec![Trunk { distance: f32::INFINITY, aside: 0.0 }; Self::BEARINGS];
        for _ in 0..52 {
            let distance = 4.0 + 33.0 * random.unit() * random.unit().sqrt();
            let width = (random.between(170.0, 400.0) / distance) as usize;
            let first = random.below(Self::BEARINGS);
            for index in 0..width {
                let trunk = &mut trunks[(first + index) % Self::BEARINGS];
                if distance < trunk.distance {
                    *trunk = Trunk { distance, aside: (2 * index + 1) as f32 / width as f32 - 1.0 };
                }
            }
        }
        Self { leaves: Fields::new(256, 22).fractal([16, 16], 0.85), trunks }
    }
}

impl Sky for Forest {
    const BLURRED_EXPOSURE: f32 = 1.2;

    fn light(&self, direction: Vec3) -> Vec3 {
        const LITTER: [Vec3; 4] = [rgb(0x12130e), rgb(0x2c2c24), rgb(0x3c382e), rgb(0x787058)];
        const FOLIAGE: [Vec3; 3] = [rgb(0x0c140e), rgb(0x304024), rgb(0x70844c)];
        let turn = bearing(direction.xz());
        let sunlit = step(0.6, 1.0, direction.dot(Self::SUN));
        let warmth = Vec3::ONE + vec3(1.1, 0.45, -0.1) * sunlit;
        let flatness = direction.xz().length();
        let to_ground = to_ground(direction);
        let behind = if to_ground < 40.0 {
            let hit = direction.xz() * to_ground;
            let leaf = self.leaves.sample(hit.x * 80.0, hit.y * 80.0) * step(22.0, 0.0, to_ground);
            ramp(&LITTER, 0.42 + 0.2 * leaf + 0.1 * self.leaves.sample(hit.y * 4.0, hit.x * 4.0)) * warmth
        } else {
            // A stereographic map, which keeps the shapes of leaves from the horizon to the zenith.
            let place = direction.xz() / (1.0 + direction.y) * 230.0;
            let leaf = self.leaves.sample(place.x, place.y);
            let crown = self.leaves.sample(place.y * 0.2, place.x * 0.2);
            let gap = 0.7 * leaf + 0.7 * crown - 2.25 + 2.5 * step(-0.05, 0.22, direction.y) + 0.9 * direction.y;
            let foliage = ramp(&FOLIAGE, 0.4 + 0.2 * self.leaves.sample(place.y, place.x)) * warmth;
            let hazy = mix(foliage, rgb(0x7890a0), 0.7 * step(0.2, 0.9, direction.y));
            let open = step(-1.0, 1.3, gap);
            mix(hazy, vec3(900.0, 960.0, 1040.0), open * open * open)
        };
        let trunk = self.trunks[(turn * Self::BEARINGS as f32) as usize % Self::BEARINGS];
        if trunk.distance >= to_ground * flatness {
            return behind;
        }
        let height = EYE.y + trunk.distance * direction.y / flatness.max(1e-3);
        let girth = 1.0 - height / 36.0 + 0.05 * self.leaves.sample(height.min(99.0) * 3.0, trunk.distance * 9.0);
        let coverage = step(0.0, 0.25, girth - trunk.aside.abs());
        if coverage == 0.0 {
            return behind;
        }
        let bark = rgb(0x3c382e) * (1.0 + 0.45 * trunk.aside + 0.2 * self.leaves.sample(turn * 2048.0, height * 12.0));
        let hazy = mix(bark * warmth * warmth, rgb(0x90a8b8), step(0.0, 40.0, height + 0.3 * trunk.distance));
        mix(behind.min(Vec3::splat(255.0)), hazy, coverage)
    }
}
