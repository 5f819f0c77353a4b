use super::*;
use base64::Engine;
use serde_json::{Value, json};

const CORNERS: [[f32; 3]; 4] = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 1.0, 0.0]];

/// Four positions, each with a slanting normal beside it, and then eight bytes for any use.
fn buffer() -> Vec<u8> {
    let numbers = CORNERS.iter().flat_map(|corner| [*corner, [0.6, 0.0, 0.8]]).flatten();
    numbers.flat_map(f32::to_le_bytes).chain([0, 1, 2, 3, 255, 51, 0, 102]).collect()
}

fn document() -> Value {
    let data = base64::engine::general_purpose::STANDARD.encode(buffer());
    json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 2}]}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3"},
            {"bufferView": 0, "byteOffset": 12, "componentType": 5126, "count": 4, "type": "VEC3"},
            {"bufferView": 1, "componentType": 5121, "count": 4, "type": "SCALAR"},
            {"bufferView": 1, "componentType": 5121, "normalized": true, "count": 4, "type": "VEC2"},
        ],
        "bufferViews": [{"buffer": 0, "byteLength": 96, "byteStride": 24}, {"buffer": 0, "byteOffset": 96, "byteLength": 8}],
        "buffers": [{"byteLength": 104, "uri": format!("data:application/octet-stream;base64,{data}")}],
    })
}

fn edited(edit: impl FnOnce(&mut Value)) -> String {
    let mut document = document();
    edit(&mut document);
    document.to_string()
}

fn primitive(document: &mut Value) -> &mut Value {
    &mut document["meshes"][0]["primitives"][0]
}

fn glb() -> Vec<u8> {
    let json = edited(|document| document["buffers"] = json!([{"byteLength": 104}]));
    let chunk = |kind: &[u8], bytes: &[u8]| [&(bytes.len() as u32).to_le_bytes(), kind, bytes].concat();
    let chunks = [chunk(b"JSON", json.as_bytes()), chunk(b"BIN\0", &buffer())].concat();
    [b"glTF\x02\0\0\0".as_slice(), &(12 + chunks.len() as u32).to_le_bytes(), &chunks].concat()
}

fn with_uri(uri: &str) -> String {
    edited(|document| document["buffers"][0]["uri"] = json!(uri))
}

#[test]
fn a_buffer_may_be_a_data_uri_a_chunk_or_a_file() {
    let beside = read_beside(with_uri("caf%C3%A9%20a.bin"), &[("café a.bin", &buffer())]).unwrap();
    for model in [read(document().to_string()), read(glb()), beside] {
        assert_eq!(points(&model.parts[0].mesh), CORNERS[..3]);
    }
}

#[test]
fn an_address_is_never_looked_for() {
    for uri in ["https://example.invalid/a.bin", "file://example.invalid/a.bin"] {
        let result = Model::read(with_uri(uri).as_bytes(), ObjMaterials::Use, &mut |name| panic!("asked for {name}"));
        assert!(result.unwrap_err().cause.contains("only local files are read"));
    }
}

#[test]
fn every_mode_becomes_a_list() {
    let expected: [(Primitive, &[usize]); 7] = [
        (Primitive::Points, &[0, 1, 2, 3]),
        (Primitive::Lines, &[0, 1, 2, 3]),
        (Primitive::Lines, &[0, 1, 1, 2, 2, 3, 3, 0]),
        (Primitive::Lines, &[0, 1, 1, 2, 2, 3]),
        (Primitive::Triangles, &[0, 1, 2]),
        (Primitive::Triangles, &[0, 1, 2, 1, 3, 2]),
        (Primitive::Triangles, &[1, 2, 0, 2, 3, 0]),
    ];
    for (mode, (kind, order)) in expected.into_iter().enumerate() {
        let mesh = mesh(edited(|document| primitive(document)["mode"] = json!(mode)));
        assert_eq!((mesh.primitive, points(&mesh)), (kind, order.iter().map(|&place| CORNERS[place]).collect()));
    }
}

#[test]
fn nodes_place_meshes_and_a_mirror_keeps_them_facing_outwards() {
    let mesh = mesh(edited(|document| {
        primitive(document)["attributes"]["NORMAL"] = json!(1);
        document["nodes"] = json!([
            {"children": [1, 2], "matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 5, 1]},
            {"mesh": 0, "scale": [-2, 1, 1]},
            {"mesh": 0, "scale": [3, 1, 1], "rotation": [0, 0, 1, 0], "translation": [1, 0, 0]},
        ]);
    }));
    let mirrored = [[0.0, 0.0, 5.0], [0.0, 1.0, 5.0], [-2.0, 0.0, 5.0]];
    let turned = [[1.0, 0.0, 5.0], [-2.0, 0.0, 5.0], [1.0, -1.0, 5.0]];
    assert_eq!(points(&mesh), [mirrored, turned].concat());
    assert!(Vec3::from(mesh.vertices[0].normal).abs_diff_eq(Vec3::new(-0.3, 0.0, 0.8).normalize(), 1e-6));
}

#[test]
fn the_base_colour_multiplies_vertex_colours_and_t_runs_upwards() {
    let painted = |alpha_mode: &str| {
        mesh(edited(|document| {
            *primitive(document) =
                json!({"attributes": {"POSITION": 0, "COLOR_0": 0, "TEXCOORD_0": 3}, "material": 0, "mode": 0});
            let surface = json!({"baseColorFactor": [0.5, 0.25, 1, 0.5]});
            document["materials"] = json!([{"pbrMetallicRoughness": surface, "alphaMode": alpha_mode}]);
        }))
    };
    assert_eq!(painted("OPAQUE").colors[3], [0.5, 0.25, 0.0, 1.0]);
    assert_eq!(painted("BLEND").colors[3], [0.5, 0.25, 0.0, 0.5]);
    assert_eq!(painted("OPAQUE").vertices[2].texcoord, [1.0, 0.8, 0.0]);
}

#[test]
fn a_sparse_accessor_replaces_elements_of_a_view_or_of_zeros() {
    let sparse = json!({
        "count": 1,
        "indices": {"bufferView": 1, "byteOffset": 1, "componentType": 5121},
        "values": {"bufferView": 0, "byteOffset": 12},
    });
    for (view, last) in [(json!(0), CORNERS[2]), (Value::Null, [0.0; 3])] {
        let mesh = mesh(edited(|document| {
            document["accessors"][0]["sparse"] = sparse.clone();
            document["accessors"][0]["bufferView"] = view;
        }));
        assert_eq!(points(&mesh), [[0.0; 3], [0.6, 0.0, 0.8], last]);
    }
}

#[test]
fn what_is_left_out_is_told() {
    let model = read(edited(|document| {
        document["nodes"][0]["skin"] = json!(0);
        document["animations"] = json!([{}]);
        primitive(document)["targets"] = json!([{}]);
        primitive(document)["material"] = json!(0);
        document["materials"] = json!([{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}]);
        document["textures"] = json!([{"source": 0}]);
        document["images"] = json!([{"uri": "a%20b.png"}]);
    }));
    let textures = Omission::Textures(Some("`a b.png`".into()));
    assert_eq!(model.omissions, [Omission::Skins, textures, Omission::MorphTargets, Omission::Animations]);
    assert_eq!(read(r#"{"asset": {"version": "2.0"}}"#).omissions, [Omission::Empty]);
}

#[test]
fn missing_features_and_mistakes_are_named() {
    let cases = [
        ("/asset/version", json!("1.0"), "glTF 1"),
        ("/nodes", json!([{"children": [1]}, {"children": [0]}]), "must form a tree"),
        ("/nodes/0/mesh", json!(1), "it uses mesh 1, and has only 1"),
        ("/accessors/0/count", json!(u64::MAX), "more than its buffer view holds"),
        ("/accessors/0/count", json!(2), "uses vertex 2, and has only 2"),
        ("/bufferViews/0/byteLength", json!(999), "cut short"),
        ("/buffers/0/uri", json!("gone.bin"), "cannot find its buffer `gone.bin`"),
    ];
    for (pointer, value, words) in cases {
        assert_refused(edited(|document| *document.pointer_mut(pointer).unwrap() = value), words);
    }
    assert_refused(edited(|document| document["extensionsRequired"] = json!(["KHR_draco_mesh_compression"])), "Draco");
    assert_refused(&glb()[..100], "cut short");
    assert_eq!(problem("{\n\"asset\": {\"version\": \"2.0\"},\n\"nodes\": 1}").0, Some(3));
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn damage_never_panics(damage in damage()) {
        fuzz_damaged(glb(), damage);
    }

    #[test]
    fn no_choice_of_numbers_panics(numbers in prop::array::uniform6(0_u64..9), is_huge: bool) {
        let [mode, count, offset, stride, positions, indices] = numbers;
        let file = edited(|document| {
            let attributes = json!({"POSITION": positions % 4, "NORMAL": 1, "COLOR_0": 3});
            *primitive(document) = json!({"attributes": attributes, "indices": indices % 4, "mode": mode});
            document["accessors"][2]["count"] = json!(if is_huge { u64::MAX - count } else { count });
            document["accessors"][2]["byteOffset"] = json!(offset);
            document["bufferViews"][1]["byteStride"] = json!(stride / 3);
        });
        crate::testing::fuzz::model(file.as_bytes());
    }
}
