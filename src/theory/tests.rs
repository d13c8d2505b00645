use std::path::Path;

use super::{Theories, built_in};
use crate::kernel::Kernel;
use crate::terms::Checking;

#[test]
fn each_built_in_theory_loads_under_its_own_name() {
    for (name, about) in built_in() {
        let theory = Theories::default().load(&mut Kernel::new(Checking::default()), name, Path::new("")).unwrap();
        assert_eq!((&*theory.name, &*theory.about, &theory.file), (name, about, &None));
    }
}
