//! The arrays that a netlist writes.

use itertools::Itertools;

use super::cell::{Bit, Cell};
use super::json::Netlist;
use super::shape::{Run, Shape};
use crate::error::{Error, Result};

pub struct Memory {
    pub name: String,
    /// The address of its first word.
    pub offset: usize,
    pub size: usize,
    pub width: usize,
    pub reads: Vec<ReadPort>,
    /// In the order of their priority, lowest first.
    pub writes: Vec<WritePort>,
    /// All other words start as X.
    pub initial: Vec<Run>,
}

/// It has no clock: a register behind it is a flip-flop like any other.
pub struct ReadPort {
    pub address: Vec<Bit>,
    pub data: Vec<Bit>,
}

pub struct WritePort {
    pub clock: Bit,
    pub on_rising_edge: bool,
    /// One for each bit of the data. While all are low, the address and the data are often X.
    pub enables: Vec<Bit>,
    pub address: Vec<Bit>,
    pub data: Vec<Bit>,
    /// Whether it wins over all earlier ports. If not, a bit that two of them write is X.
    pub has_priority: bool,
}

impl Memory {
    /// Tables, which are never written, are not among them.
    pub fn all_of(netlist: &Netlist) -> Result<Vec<Self>> {
        let mut memories = Vec::new();
        for (name, shape) in &netlist.arrays {
            let is_own = |cell: &&Cell| cell.array() == Some(name);
            let cells = netlist.cells.iter().filter(is_own).collect_vec();
            if cells.iter().any(|cell| cell.kind.starts_with("$memwr")) {
                memories.push(Self::of(name, shape, &cells).ok_or_else(|| {
                    Error::tool(format!("the array {name} is not a plain clocked memory"))
                        .fix("write it a word at a time, at a clock edge and nowhere else")
                })?);
            }
        }
        Ok(memories)
    }

    fn of(name: &str, shape: &Shape, cells: &[&Cell]) -> Option<Self> {
        let mut memory = Self {
            name: name.to_owned(),
            offset: usize::try_from(shape.start_offset).ok()?,
            size: shape.size,
            width: shape.width,
            reads: Vec::new(),
            writes: Vec::new(),
            initial: Vec::new(),
        };
        for cell in cells.iter().sorted_by_key(|cell| cell.number("PORTID")) {
            let (address, data) = (cell.pin("ADDR").to_vec(), cell.pin("DATA").to_vec());
            let (is_word, is_clocked) = (data.len() == shape.width, cell.is_set("CLK_ENABLE"));
            match cell.kind.as_str() {
                "$memrd_v2" if is_word && !is_clocked => {
                    memory.reads.push(ReadPort { address, data });
                }
                "$memwr_v2" if is_word && is_clocked => memory.writes.push(WritePort {
                    clock: *cell.pin("CLK").first()?,
                    on_rising_edge: cell.is_set("CLK_POLARITY"),
                    enables: cell.pin("EN").to_vec(),
                    address,
                    data,
                    has_priority: cell.number("PRIORITY_MASK").map(usize::count_ones)
                        == Some(memory.writes.len() as u32),
                }),
                "$meminit" => memory.add_initial(Bit::number(&address)?, &data)?,
                _ => return None,
            }
        }
        if let Some(run) = &shape.filled {
            memory.initial = vec![run.clone()];
        }
        Some(memory)
    }

    /// Fails if some of the words already have a value.
    fn add_initial(&mut self, mut address: usize, contents: &[Bit]) -> Option<()> {
        let end = address + contents.len() / self.width;
        if self.initial.iter().any(|(run, _)| run.start < end && address < run.end) {
            return None;
        }
        for (count, word) in contents.chunks(self.width).dedup_with_count() {
            let levels = word.iter().map(|bit| bit.level()).collect();
            self.initial.push((address..address + count, levels));
            address += count;
        }
        Some(())
    }
}
