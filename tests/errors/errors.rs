//! Each mistake gets one clear compile error.

#[test]
fn each_mistake_gets_its_message() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}

#[test]
fn each_mistake_gets_one_error() {
    let mut cases = 0;
    for entry in std::fs::read_dir("ui").unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "stderr") {
            let expected = std::fs::read_to_string(&path).unwrap();
            let errors = expected.lines().filter(|line| line.starts_with("error")).count();
            assert_eq!(errors, 1, "{}", path.display());
            cases += 1;
        }
    }
    assert!(cases > 0);
}
