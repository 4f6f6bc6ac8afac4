//! Protected files: a header, the data, zeros and a trailer, cut into blocks with check bytes.
//! `docs/protect.md` gives the format, which never changes within a version.

mod block_code;

use std::io::{self, Read, Write};

use sha2::{Digest, Sha256};

use self::block_code::ByteCode;
pub use self::block_code::MAX_BLOCK;

const MAGIC: &[u8] = b"ECCRTL";
const VERSION: u8 = 1;
/// The magic, the version, the block size and four bytes of their hash.
const HEADER: usize = 13;
/// The data's length and hash.
const TRAILER: usize = 40;
/// About this many bytes are handled at a time.
const CHUNK: usize = 1 << 16;

pub enum Failure {
    Read(io::Error),
    Write(io::Error),
    /// There is no header that can be mended.
    Unknown,
    Version(u8),
    /// What came out is not what went in.
    Damaged,
}

#[derive(Default)]
pub struct Tally {
    pub data_bytes: u64,
    pub blocks: u64,
    pub mended_blocks: u64,
}

fn header(version: u8, block: usize) -> Vec<u8> {
    let fields = [MAGIC, &[version], &(block as u16).to_le_bytes()].concat();
    [&fields, &Sha256::digest(&fields)[..HEADER - fields.len()]].concat()
}

fn trailer(length: u64, hash: Sha256) -> Vec<u8> {
    [&length.to_le_bytes()[..], &hash.finalize()].concat()
}

/// Appends up to a chunk to `buffer`, and returns its length: 0 at the end.
fn read_more(input: &mut impl Read, buffer: &mut Vec<u8>) -> Result<usize, Failure> {
    input.take(CHUNK as u64).read_to_end(buffer).map_err(Failure::Read)
}

pub fn protect(
    mut input: impl Read,
    mut output: impl Write,
    block: usize,
) -> Result<Tally, Failure> {
    let (code, mut hash, mut tally) = (ByteCode::new(block), Sha256::new(), Tally::default());
    let (mut pending, mut blocks) = (header(VERSION, block), Vec::new());
    loop {
        let added = read_more(&mut input, &mut pending)?;
        hash.update(&pending[pending.len() - added..]);
        tally.data_bytes += added as u64;
        if added == 0 {
            pending.resize((pending.len() + TRAILER).next_multiple_of(block) - TRAILER, 0);
            pending.extend(trailer(tally.data_bytes, std::mem::take(&mut hash)));
        }
        let whole = pending.len() / block;
        blocks.clear();
        pending.chunks_exact(block).for_each(|data| code.encode(data, &mut blocks));
        pending.drain(..whole * block);
        tally.blocks += whole as u64;
        output.write_all(&blocks).map_err(Failure::Write)?;
        if added == 0 {
            return Ok(tally);
        }
    }
}

/// The header is in the file's own blocks, so each block size is tried until one shows it.
fn find_code(start: &[u8]) -> Result<ByteCode, Failure> {
    for code in (1..=MAX_BLOCK).map(ByteCode::new) {
        let mut found = Vec::new();
        for block in start.chunks_exact(code.length()).take(HEADER.div_ceil(code.data_length)) {
            let mut block = block.to_vec();
            code.mend(&mut block);
            found.extend(&block[..code.data_length]);
        }
        if let Some(&version) = found.get(MAGIC.len())
            && found.starts_with(&header(version, code.data_length))
        {
            return if version == VERSION { Ok(code) } else { Err(Failure::Version(version)) };
        }
    }
    Err(Failure::Unknown)
}

/// What was written is right only if this succeeds.
pub fn repair(mut input: impl Read, mut output: impl Write) -> Result<Tally, Failure> {
    let (mut blocks, mut pending) = (Vec::new(), Vec::new());
    read_more(&mut input, &mut blocks)?;
    let (code, mut hash, mut tally) = (find_code(&blocks)?, Sha256::new(), Tally::default());
    let mut write = |data: &[u8]| {
        hash.update(data);
        output.write_all(data).map(|()| data.len() as u64).map_err(Failure::Write)
    };
    loop {
        let (is_first, whole) = (tally.blocks == 0, blocks.len() / code.length());
        for block in blocks.chunks_exact_mut(code.length()) {
            tally.mended_blocks += u64::from(code.mend(block));
            pending.extend_from_slice(&block[..code.data_length]);
        }
        blocks.drain(..whole * code.length());
        tally.blocks += whole as u64;
        pending.drain(..if is_first { HEADER } else { 0 });
        // The last bytes so far may turn out to be zeros and the trailer.
        let certain = pending.len().saturating_sub(code.data_length + TRAILER);
        tally.data_bytes += write(&pending[..certain])?;
        pending.drain(..certain);
        if read_more(&mut input, &mut blocks)? == 0 {
            break;
        }
    }
    let (rest, stated) = pending
        .split_last_chunk::<TRAILER>()
        .filter(|_| blocks.is_empty())
        .ok_or(Failure::Damaged)?;
    let length = stated[..8].iter().rfold(0, |length, &byte| length << 8 | u64::from(byte));
    let last = length
        .checked_sub(tally.data_bytes)
        .and_then(|left| rest.get(..usize::try_from(left).ok()?));
    tally.data_bytes += write(last.ok_or(Failure::Damaged)?)?;
    if trailer(tally.data_bytes, hash) == stated { Ok(tally) } else { Err(Failure::Damaged) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    fn protected(data: &[u8], block: usize) -> Vec<u8> {
        let mut file = Vec::new();
        assert!(protect(data, &mut file, block).is_ok());
        file
    }

    fn repaired(file: &[u8]) -> Result<Vec<u8>, Failure> {
        let mut data = Vec::new();
        repair(file, &mut data).map(|_| data)
    }

    fn noise(random: &mut Random, length: usize) -> Vec<u8> {
        (0..length).map(|_| random.next_u64() as u8).collect()
    }

    #[test]
    fn one_damaged_byte_in_every_block_is_mended() {
        let mut random = Random::new(1);
        for block in [1, 2, 4, 5, 11, 12, 13, 14, 26, 53, 57, 58, 502, 1012, 1013] {
            for length in [0, 1, random.below(2000), CHUNK - 1, 2 * CHUNK + random.below(2000)] {
                let data = noise(&mut random, length);
                let mut file = protected(&data, block);
                for block in file.chunks_mut(ByteCode::new(block).length()) {
                    block[random.below(block.len())] ^= 1 + random.below(255) as u8;
                }
                assert!(
                    repaired(&file).is_ok_and(|back| back == data),
                    "{length} bytes in blocks of {block}"
                );
            }
        }
    }

    #[test]
    fn worse_damage_gives_the_data_or_a_failure() {
        let (mut random, mut failures) = (Random::new(2), 0);
        for round in 0..400 {
            let length = random.below(300);
            let data = noise(&mut random, length);
            let mut file = protected(&data, [1, 3, 11, 30][round % 4]);
            let (at, more) = (random.below(file.len()), 1 + random.below(30));
            let within = at..file.len().min(at + more);
            match round % 5 {
                0 => file.truncate(at),
                1 => file.extend(noise(&mut random, more)),
                2 => drop(file.drain(within)),
                3 => file[within].fill(0),
                _ => file[within].iter_mut().for_each(|byte| *byte = random.next_u64() as u8),
            }
            match repaired(&file) {
                Ok(back) => assert_eq!(back, data, "round {round}"),
                Err(_) => failures += 1,
            }
        }
        assert!(failures > 300);
    }

    /// Headers and trailers with any bytes in them, under check bytes that are right.
    #[test]
    fn a_forged_file_causes_no_panic() {
        let mut random = Random::new(3);
        for round in 0..300 {
            let code = ByteCode::new(1 + random.below(70));
            let length = random.below(120);
            let mut content =
                [header(VERSION, code.data_length), noise(&mut random, length)].concat();
            if round % 4 == 0 {
                content[random.below(HEADER)] = random.next_u64() as u8;
            }
            content.resize(content.len().next_multiple_of(code.data_length), [0, 0xff][round % 2]);
            let mut file = Vec::new();
            content.chunks(code.data_length).for_each(|data| code.encode(data, &mut file));
            assert!(repaired(&file).is_err());
        }
    }

    #[test]
    fn a_later_version_is_named() {
        let mut file = Vec::new();
        ByteCode::new(HEADER).encode(&header(2, HEADER), &mut file);
        assert!(matches!(repaired(&file), Err(Failure::Version(2))));
    }
}
