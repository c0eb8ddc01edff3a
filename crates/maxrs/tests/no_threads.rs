//! A program of its own, because the global thread pool can be started only once.

#[test]
fn small_queries_start_no_thread() {
    let points: Vec<_> = (0..100)
        .map(|at| (f64::from(at * 37 % 101), f64::from(at * 53 % 89), 0.5))
        .collect();
    maxrs::exact_max_rs(&points, (20, 10)).unwrap();
    maxrs::rotating_max_rs(&points, (20, 10)).unwrap();
    maxrs::exact_max_crs(&points, 10).unwrap();
    maxrs::max_brnn(&points[5..], &points[..5]).unwrap();
    assert!(
        rayon::ThreadPoolBuilder::new().build_global().is_ok(),
        "a query has started the pool"
    );
}
