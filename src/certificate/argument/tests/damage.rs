//! An argument that is changed in any one place is refused, and the checker does not panic.

use serde::Deserialize;
use serde_json::Value as Json;

use super::super::protocol::Argument;
use super::*;

/// Adds each place in the tree with a value to put there. Of a list, only the last item is visited.
fn find_changes(node: &Json, place: String, changes: &mut Vec<(String, Json)>) {
    let mut values = vec![Json::Null];
    match node {
        Json::Number(number) => values.extend([0, 64, u64::MAX, number.as_u64().unwrap() ^ 1].map(Json::from)),
        Json::Array(items) if let Some(last) = items.last() => {
            find_changes(last, format!("{place}/{}", items.len() - 1), changes);
            values.extend([vec![], items[1..].to_vec(), [items, &items[..1]].concat()].map(Json::Array));
        }
        Json::Object(fields) => {
            for (name, field) in fields {
                find_changes(field, format!("{place}/{name}"), changes);
            }
        }
        _ => {}
    }
    changes.extend(values.into_iter().map(|value| (place.clone(), value)));
}

#[test]
fn each_change_to_the_shape_or_to_a_number_is_refused() {
    let Forgery { statement, witness, .. } = honest();
    let public = PublicTable::new(&statement);
    let prover = Prover { smallest_class: witness.size_class(&public).unwrap(), public, witness };
    let bytes = prover.prove("head", prover.smallest_class, &|| {}).unwrap();
    let check = |bytes: &[u8]| protocol::check("head", prover.smallest_class, &prover.public, bytes);
    assert_eq!(check(&bytes[..bytes.len() - 1]), Err(ArgumentError::Damaged));
    assert_eq!(check(&[&bytes[..], &[0]].concat()), Err(ArgumentError::Damaged));

    let mut tree = serde_json::to_value(postcard::from_bytes::<Argument>(&bytes).unwrap()).unwrap();
    let mut changes = Vec::new();
    find_changes(&tree, String::new(), &mut changes);
    let mut checked = 0;
    for (place, value) in changes {
        let original = std::mem::replace(tree.pointer_mut(&place).unwrap(), value);
        if let Ok(argument) = Argument::deserialize(&tree) {
            let changed = postcard::to_allocvec(&argument).unwrap();
            assert_eq!(check(&changed).is_ok(), changed == bytes, "{place}");
            checked += 1;
        }
        *tree.pointer_mut(&place).unwrap() = original;
    }
    assert!(checked > 100, "{checked}");
}
