//! Hamming's code on eight bit lanes at once: a block of bytes, then its check bytes.

pub const MAX_BLOCK: usize = 1013;

/// A byte in each of the 16 bytes of a number.
const EVERY_BYTE: u128 = u128::MAX / 255;

pub struct ByteCode {
    pub data_length: usize,
    /// For each byte of a block, 0xff in byte j if check j covers it.
    covers: Vec<u128>,
    /// For each Hamming position, the byte that has it.
    byte_at: Vec<usize>,
}

impl ByteCode {
    pub fn new(data_length: usize) -> Self {
        let mut positions: Vec<usize> =
            (3..).filter(|at: &usize| !at.is_power_of_two()).take(data_length).collect();
        let checks = positions[data_length - 1].ilog2() + 1;
        positions.extend((0..checks).map(|check| 1 << check));
        let cover = |position: &usize| {
            (0..checks)
                .filter(|check| position >> check & 1 == 1)
                .map(|check| 0xff << (8 * check))
                .sum()
        };
        let mut byte_at = vec![0; positions.len() + 1];
        positions.iter().enumerate().for_each(|(byte, &position)| byte_at[position] = byte);
        Self { data_length, covers: positions.iter().map(cover).collect(), byte_at }
    }

    /// With the check bytes.
    pub fn length(&self) -> usize {
        self.covers.len()
    }

    /// Byte j is the XOR of those of `bytes` that check j covers.
    fn sums(&self, bytes: &[u8]) -> u128 {
        let covered = bytes
            .iter()
            .zip(&self.covers)
            .map(|(&byte, cover)| (u128::from(byte) * EVERY_BYTE) & cover);
        covered.fold(0, |sums, part| sums ^ part)
    }

    /// Appends the block for `data` to `blocks`.
    pub fn encode(&self, data: &[u8], blocks: &mut Vec<u8>) {
        blocks.extend_from_slice(data);
        blocks
            .extend_from_slice(&self.sums(data).to_le_bytes()[..self.length() - self.data_length]);
    }

    /// Flips back the bit that each lane's syndrome names. Returns whether the block was damaged.
    pub fn mend(&self, block: &mut [u8]) -> bool {
        let sums = self.sums(block);
        for lane in (0..8).filter(|_| sums != 0) {
            let position = sums
                .to_le_bytes()
                .iter()
                .rfold(0, |position, sum| 2 * position + usize::from(sum >> lane & 1));
            if let Some(&byte) = self.byte_at.get(position).filter(|_| position > 0) {
                block[byte] ^= 1 << lane;
            }
        }
        sums != 0
    }
}
