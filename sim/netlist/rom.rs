//! Memories that are never written, as tables.

use super::cell::{Bit, Cell};

/// The kind of a cell that reads a constant table.
pub const ROM: &str = "rom";

/// Gives each read of a memory that is never written its contents, as the input `CONTENTS`.
pub fn fill_roms(cells: &mut [Cell]) {
    /// Larger tables are left as memories, which are not proven.
    const MOST_BITS: usize = 1 << 22;
    let contents_for = |read: &Cell| {
        let mut contents = Vec::new();
        for cell in cells
            .iter()
            .filter(|cell| cell.array() == read.array() && !cell.kind.starts_with("$memrd"))
        {
            let start = Bit::number(cell.pin("ADDR"))?.checked_mul(read.pin("DATA").len())?;
            let is_whole = cell.kind.starts_with("$meminit")
                && cell.pin("EN").iter().all(|&bit| bit == Bit::Constant('1'));
            if !is_whole || start < contents.len() || start > MOST_BITS {
                return None;
            }
            contents.resize(start, Bit::Constant('x'));
            contents.extend(cell.pin("DATA"));
        }
        Some(contents)
    };
    let reads = cells.iter().map(|cell| {
        (cell.kind.starts_with("$memrd") && !cell.is_set("CLK_ENABLE"))
            .then(|| contents_for(cell))
            .flatten()
    });
    for (contents, cell) in reads.collect::<Vec<_>>().into_iter().zip(cells) {
        if let Some(contents) = contents {
            cell.kind = ROM.to_owned();
            cell.connections.retain(|pin, _| pin == "ADDR" || pin == "DATA");
            cell.add_input("CONTENTS", contents);
        }
    }
}
