//! Searches for LUTs over some of a function's inputs each, whose values alone decide it.

use crate::optimize::luts::gather;
use crate::random::Random;

const ATTEMPTS: usize = 40;
const STEPS: usize = 3000;
/// The unit of the disorder below.
const SCALE: u64 = 1 << 10;

/// Which inputs a LUT reads, and its table over them.
pub type Probe = (Vec<usize>, u64);

/// The values of `probes` at `point`, the first as bit 0.
pub fn signature(probes: &[Probe], point: usize) -> usize {
    let value = |(reads, table): &Probe| (table >> gather(point, reads) & 1) as usize;
    probes.iter().rfold(0, |high, probe| high << 1 | value(probe))
}

/// At most `fan_in` probes, of which `direct` are single inputs, such that points with the same
/// probe values have the same entry in `table`. An entry is 0 to 2, or `None` where any will do.
pub fn search(
    table: &[Option<u8>],
    fan_in: usize,
    direct: usize,
    random: &mut Random,
) -> Option<Vec<Probe>> {
    let width = table.len().ilog2() as usize;
    (0..ATTEMPTS).find_map(|_| {
        let probe = |index: usize| {
            let reads = random
                .bits_of_weight(width, if index < direct { 1 } else { fan_in })
                .indices()
                .collect();
            (reads, if index < direct { 0b10 } else { random.next_u64() })
        };
        let probes: Vec<Probe> = (0..fan_in).map(probe).collect();
        anneal(table, probes, direct, random)
    })
}

fn anneal(
    table: &[Option<u8>],
    mut probes: Vec<Probe>,
    direct: usize,
    random: &mut Random,
) -> Option<Vec<Probe>> {
    let cared: Vec<(usize, usize)> = table
        .iter()
        .enumerate()
        .filter_map(|(point, entry)| Some((point, usize::from((*entry)?))))
        .collect();
    // For each probe and each bit of its table, the cared points that read that bit.
    let readers = |(reads, _): &Probe| {
        let mut readers = vec![Vec::new(); 1 << reads.len()];
        cared
            .iter()
            .enumerate()
            .for_each(|(index, &(point, _))| readers[gather(point, reads)].push(index));
        readers
    };
    let readers: Vec<Vec<Vec<usize>>> = probes.iter().map(readers).collect();
    let mut signatures: Vec<usize> =
        cared.iter().map(|&(point, _)| signature(&probes, point)).collect();
    let mut counts = vec![[0_u64; 3]; 1 << probes.len()];
    cared
        .iter()
        .zip(&signatures)
        .for_each(|(&(_, entry), &signature)| counts[signature][entry] += 1);

    // Flips one bit of a probe's table, and returns the disorder: how mixed the signatures are.
    let mut flip = |probe: usize, bit: usize| {
        for &index in &readers[probe][bit] {
            counts[signatures[index]][cared[index].1] -= 1;
            signatures[index] ^= 1 << probe;
            counts[signatures[index]][cared[index].1] += 1;
        }
        counts
            .iter()
            .map(|&[a, b, c]| (SCALE * (a * b + b * c + a * c)).div_ceil((a + b + c).max(1)))
            .sum::<u64>()
    };
    let mut disorder = u64::MAX / 2;
    for step in 0..STEPS {
        let probe = direct + random.below(probes.len() - direct);
        let bit = random.below(readers[probe].len());
        let temperature =
            SCALE * cared.len() as u64 * (6 * STEPS - 5 * step) as u64 / (64 * 20 * STEPS as u64);
        let changed = flip(probe, bit);
        if changed <= disorder + random.exponential(temperature) {
            probes[probe].1 ^= 1 << bit;
            disorder = changed;
        } else {
            flip(probe, bit);
        }
        if disorder == 0 {
            return Some(probes);
        }
    }
    None
}
