//! Reaching into a document by a path such as `light.0.color`.

use toml::{Table, Value};

use crate::error::{Result, bail};

pub fn get<'a>(root: &'a Value, path: &[&str]) -> Option<&'a Value> {
    path.iter().try_fold(root, |value, step| match value {
        Value::Array(items) => items.get(step.parse::<usize>().ok()?),
        _ => value.get(step),
    })
}

/// The value at `path`, made if it is not there. A list grows by one item at a time.
pub fn entry<'a>(root: &'a mut Value, path: &[&str]) -> Result<&'a mut Value> {
    let Some((step, rest)) = path.split_first() else {
        return Ok(root);
    };
    let empty = || match rest.first().map(|next| next.parse::<usize>()) {
        Some(Ok(_)) => Value::Array(Vec::new()),
        _ => Value::Table(Table::new()),
    };
    let child = match (root, step.parse::<usize>()) {
        (Value::Array(items), Ok(position)) => {
            if position > items.len() {
                bail!(
                    "there is no item {step}: the next free position is {}",
                    items.len()
                );
            } else if position == items.len() {
                items.push(empty());
            }
            &mut items[position]
        }
        (Value::Table(table), _) => table.entry(*step).or_insert_with(empty),
        _ => bail!("nothing can stand under `{step}`"),
    };
    entry(child, rest)
}

/// Takes out the value at `path`, if there is one.
pub fn remove(root: &mut Value, path: &[&str]) {
    let Some((last, parent)) = path.split_last() else {
        return;
    };
    if get(root, path).is_none() {
        return;
    }
    match (entry(root, parent), last.parse::<usize>()) {
        (Ok(Value::Table(table)), _) => drop(table.remove(*last)),
        (Ok(Value::Array(items)), Ok(position)) => drop(items.remove(position)),
        _ => {}
    }
}

/// The line of `text` on which `path` stands, or the nearest table around it.
pub fn line_of(text: &str, path: &[String]) -> Option<usize> {
    use toml::de::{DeTable, DeValue};
    let root = DeValue::Table(DeTable::parse(text).ok()?.into_inner());
    let mut at = &root;
    let mut offset = None;
    for step in path {
        let item = step
            .parse::<usize>()
            .ok()
            .and_then(|position| at.get(position));
        if let Some(child) = item.or_else(|| at.get(step.as_str())) {
            at = child.get_ref();
            offset = Some(child.span().start);
        }
    }
    offset.map(|offset| crate::files::text::line_at(text.as_bytes(), offset))
}
