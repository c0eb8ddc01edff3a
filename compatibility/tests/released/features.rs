//! The Cargo features of the facade and of the command.

use std::process::Command;

use serde_json::{Value, json};

/// Checks that a package has these features, and which of them are among its defaults.
#[track_caller]
fn assert_features(package: &str, expected: &[(&str, bool)]) {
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
    let features = &packages.find(|it| it["name"] == package).unwrap()["features"];

    let defaults = features["default"].as_array().unwrap();
    for &(name, is_default) in expected {
        assert!(features.get(name).is_some(), "{name} is gone");
        assert_eq!(
            defaults.contains(&json!(name)),
            is_default,
            "{name} among {defaults:?}"
        );
    }
}

#[test]
fn the_features_exist_with_the_same_defaults() {
    assert_features(
        "maxrs",
        &[
            ("external", true),
            ("geo-types", false),
            ("mint", false),
            ("parallel", true),
            ("serde", false),
        ],
    );
    assert_features(
        "maxrs-cli",
        &[("excel", true), ("parquet", true), ("raster", true)],
    );
}
