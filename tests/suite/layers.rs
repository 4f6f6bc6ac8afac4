//! Imports run one way, as the table in `docs/architecture.md` says.

use std::fs;

use crate::support::project;

fn quoted(cell: &str) -> impl Iterator<Item = &str> {
    cell.split('`').skip(1).step_by(2)
}

#[test]
fn no_folder_uses_what_it_must_not() {
    let page = fs::read_to_string(project("docs/architecture.md")).unwrap();
    let rows = page
        .lines()
        .map(|line| line.split('|').collect::<Vec<_>>())
        .filter(|cells| cells.len() == 5);
    let mut checked = 0;
    for cells in rows {
        for (folder, banned) in
            itertools::iproduct!(quoted(cells[1]), quoted(cells[3]).collect::<Vec<_>>())
        {
            for file in fs::read_dir(project(folder))
                .unwrap()
                .map(|entry| entry.unwrap().path())
                .filter(|path| path.is_file())
            {
                assert!(
                    !fs::read_to_string(&file).unwrap().contains(&format!("crate::{banned}")),
                    "{} uses {banned}",
                    file.display()
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 100);
}
