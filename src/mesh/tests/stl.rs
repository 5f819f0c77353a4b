use super::*;

const TEXT: &str = "solid my part\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 0 1 0\nvertex 0 0 1e0\n\
    endloop\nendfacet\nendsolid my part\n";
const CORNERS: [[f32; 3]; 3] = [[0.0; 3], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

fn binary(title: &[u8], count: u32, color: u16) -> Vec<u8> {
    let mut file = title.to_vec();
    file.resize(80, b' ');
    file.extend(count.to_le_bytes());
    file.extend([0.0; 3].iter().chain(CORNERS.as_flattened()).flat_map(|number| number.to_le_bytes()));
    file.extend(color.to_le_bytes());
    file
}

#[test]
fn every_form_gives_the_same_triangle_and_works_out_its_normal() {
    let padded = [binary(b"solid part", 1, 0), vec![0; 122]].concat();
    let texts = [TEXT.to_owned(), TEXT.to_uppercase(), TEXT.replace('\n', " "), format!("solid\nendsolid\n{TEXT}")];
    let binaries = [binary(b"solid part\n", 1, 0), binary(b"# v 1", 1, 0), binary(b"", 0, 0), padded];
    for file in texts.map(String::into_bytes).into_iter().chain(binaries) {
        let mesh = mesh(file);
        assert_eq!((points(&mesh), mesh.vertices[0].normal), (CORNERS.to_vec(), [1.0, 0.0, 0.0]));
        assert!(mesh.colors.is_empty());
    }
}

#[test]
fn both_conventions_for_colour_are_read() {
    let color = |title: &[u8], bits: u16| mesh(binary(title, 1, bits)).colors[0];
    assert_eq!(color(b"", 0x8000 | 31), [0.0, 0.0, 1.0, 1.0]);
    assert_eq!(color(b"COLOR=\x00\xff\x00\xff", 31), [1.0, 0.0, 0.0, 1.0]);
    assert_eq!(color(b"COLOR=\x00\xff\x00\xff", 0x8000), [0.0, 1.0, 0.0, 1.0]);
}

#[test]
fn mistakes_are_named() {
    assert_eq!(problem(TEXT.replace("0 1 0", "0 one 0")), (Some(5), "`one` is not a number".into()));
    assert_eq!(problem(&TEXT[..TEXT.find("endloop").unwrap()]), (Some(6), "it is cut short within a facet".into()));
    assert_refused(binary(b"solid part", 2, 0), "claims 2 triangles and holds 1");
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn damage_never_panics(damage in damage()) {
        fuzz_damaged(TEXT.into(), damage.clone());
        fuzz_damaged(binary(b"solid", 1, 0), damage);
    }
}
