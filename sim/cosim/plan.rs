//! The vectors for one block. Each is made from its index when it is needed.

use crate::bits::Bits;
use crate::random::Random;
use crate::sim::interface::{Block, split, total_width};
use crate::text::grouped;

/// Blocks with up to this many input bits get every input.
const EXHAUSTIVE_BITS: usize = 16;

#[derive(Clone)]
pub struct Vector {
    /// A value for each input port.
    pub inputs: Vec<Bits>,
    /// The model's value for each output port, or `None` where it is left open.
    pub expected: Vec<Option<Bits>>,
}

type Maker<'a> = Box<dyn Fn(usize, &mut Random) -> Vector + Sync + 'a>;

struct Group<'a> {
    description: String,
    count: usize,
    make: Maker<'a>,
}

pub struct Plan<'a> {
    groups: Vec<Group<'a>>,
    random: Random,
    /// Whether each vector depends on those before it.
    pub is_sequence: bool,
}

impl<'a> Plan<'a> {
    pub fn new(random: Random) -> Self {
        Self { groups: Vec::new(), random, is_sequence: false }
    }

    /// Adds `count` vectors. A `#` in `description` stands for that number.
    pub fn add(
        &mut self,
        description: &str,
        count: usize,
        make: impl Fn(usize, &mut Random) -> Vector + Sync + 'a,
    ) {
        if count > 0 {
            self.groups.push(Group {
                description: description.replace('#', &grouped(count)),
                count,
                make: Box::new(make),
            });
        }
    }

    /// Adds every input if they are few, and says so. Otherwise adds the corners, every unit vector
    /// and some random words. `model` gives the vector for the values on the input ports.
    pub fn add_raw_inputs(
        &mut self,
        block: &'a Block,
        model: impl Fn(Vec<Bits>) -> Vector + Sync + Copy + 'a,
    ) -> bool {
        let width = total_width(&block.inputs);
        let vector = move |word: Bits| model(split(&word, &block.inputs));
        if width <= EXHAUSTIVE_BITS {
            self.add("all # inputs", 1 << width, move |index, _| {
                vector(Bits::from_u128(width, index as u128))
            });
            return true;
        }
        let corner = move |index| if index == 0 { Bits::zeros(width) } else { Bits::ones(width) };
        self.add("all zeros and all ones", 2, move |index, _| vector(corner(index)));
        self.add("all # unit vectors", width, move |index, _| vector(Bits::unit(width, index)));
        self.add("# random words", sample_size(width), move |_, random| vector(random.bits(width)));
        false
    }

    pub fn len(&self) -> usize {
        self.groups.iter().map(|group| group.count).sum()
    }

    pub fn coverage(&self) -> Vec<String> {
        self.groups.iter().map(|group| group.description.clone()).collect()
    }

    pub fn vector(&self, index: usize) -> Vector {
        let (group, offset) = self.locate(index);
        (group.make)(offset, &mut self.random.fork(index))
    }

    /// The description of the group that vector `index` is in.
    pub fn describe(&self, index: usize) -> &str {
        &self.locate(index).0.description
    }

    fn locate(&self, mut index: usize) -> (&Group<'a>, usize) {
        for group in &self.groups {
            if index < group.count {
                return (group, index);
            }
            index -= group.count;
        }
        panic!("the plan has no such vector")
    }
}

/// How many random vectors of `width` bits to try. Wide ones cost a simulator more.
pub fn sample_size(width: usize) -> usize {
    if width <= 512 { 1000 } else { 250 }
}
