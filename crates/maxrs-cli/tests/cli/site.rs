use serde_json::Value;

use crate::run::{best, refuses, text};

const CLIENTS: &str = "x,y,weight\n1,0,10\n9,0,20\n";

/// Runs `check` with the flag that names a file of these sites.
pub(crate) fn with_sites(sites: &str, check: impl FnOnce(&str)) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, sites).unwrap();
    check(&format!("site --sites {}", file.path().display()));
}

#[test]
fn the_variants_reach_the_query() {
    with_sites("name,Y,X,weight\nwest,0,0,n/a\neast,0,10,n/a\n", |site| {
        for algorithm in ["auto", "max-first", "max-overlap"] {
            assert_eq!(
                best(
                    CLIENTS,
                    &format!("{site} --algorithm {algorithm} --metric l1")
                )["weight"],
                20
            );
        }
        assert_eq!(best(CLIENTS, &format!("{site} --nearest 2"))["weight"], 30);
        assert_eq!(
            best(CLIENTS, &format!("{site} --interest 0.75,0.25"))["weight"],
            17.5
        );
        assert_eq!(
            best(CLIENTS, &format!("{site} --within 0,0,5,5"))["weight"],
            10
        );
        let output: Value =
            serde_json::from_str(&text(CLIENTS, &format!("{site} --regions 3 --format json")))
                .unwrap();
        assert_eq!(
            output["results"]
                .as_array()
                .unwrap()
                .iter()
                .map(|result| &result["weight"])
                .collect::<Vec<_>>(),
            [20, 10]
        );
        refuses(CLIENTS, &format!("{site} --nearest 3"), &["2 sites", "3"]);
        refuses(
            CLIENTS,
            &format!("{site} --interest 0.2,0.8"),
            &["share", "0.8"],
        );
    });
}

#[test]
fn sites_must_be_in_the_clients_coordinates() {
    with_sites("longitude,latitude\n179,0\n", |site| {
        assert_eq!(best("lon,lat\n-179,0\n-178,1\n", site)["weight"], 2);
        refuses(CLIENTS, site, &["longitudes", "--lonlat"]);
    });
    with_sites("x,y\n0,0\n", |site| {
        refuses("x,y,z\n1,1,1\n", site, &["height", "--z none"])
    });
}
