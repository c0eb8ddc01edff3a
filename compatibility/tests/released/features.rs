//! The facade's Cargo features.

use std::process::Command;

use serde_json::{Value, json};

#[test]
fn the_features_exist_with_the_same_defaults() {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--format-version=1", "--no-deps", "--offline"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let mut packages = metadata["packages"].as_array().unwrap().iter();
    let features = &packages.find(|package| package["name"] == "maxrs").unwrap()["features"];

    let defaults = features["default"].as_array().unwrap();
    for (name, is_default) in [
        ("external", true),
        ("geo-types", false),
        ("parallel", true),
        ("serde", false),
    ] {
        assert!(features.get(name).is_some(), "{name} is gone");
        assert_eq!(
            defaults.contains(&json!(name)),
            is_default,
            "{name} among {defaults:?}"
        );
    }
}
