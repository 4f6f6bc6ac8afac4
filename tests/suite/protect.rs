//! `protect` and `repair`.

use std::fs;

use serde_json::json;

use crate::support::{Folder, bytes};

/// The text "Hamming" in format version 1, worked out from the manual by a separate program.
const STORED: &str = "45434352544c010b003663624c0c47477848616d6d696e6700003d6a5860\
    000000000700000000000007000007000ede01859ff7f1c10cb20e095f63\
    d4e70a967fbf91ac3a3c31406be0ca67b0a5d8133ba5cb4af2d724a16929";

#[test]
fn the_format_is_the_documented_one() {
    let folder = Folder::new();
    folder.write("text", "Hamming");
    folder.run("protect text -o text.ecc").exits(0).says("7 data bytes in 6 blocks");
    assert_eq!(fs::read(folder.path("text.ecc")).unwrap(), bytes(STORED));
}

#[test]
fn a_damaged_byte_in_every_block_is_mended() {
    let (folder, mut file) = (Folder::new(), bytes(STORED));
    file.iter_mut().skip(7).step_by(15).for_each(|byte| *byte ^= 0xa7);
    folder.write("text.ecc", file);
    let expected =
        json!({"file": "text", "status": "corrected", "bytes": 7, "blocks": 6, "mended_blocks": 6});
    assert_eq!(folder.run("repair text.ecc -o text --json").exits(0).json(), [expected]);
    assert_eq!(folder.read("text"), "Hamming");
}

#[test]
fn a_wrong_repair_is_never_written() {
    let (folder, mut file) = (Folder::new(), bytes(STORED));
    folder.write("short.ecc", &file[..75]);
    file[18..20].iter_mut().for_each(|byte| *byte ^= 1);
    folder.write("bad.ecc", file);
    folder.write("text", "earlier");
    folder.run("repair bad.ecc -o text").exits(1).says("beyond repair");
    folder.run("repair short.ecc -o text").exits(1).says("bytes were lost");
    folder.run("repair text -o other").exits(1).says("no protected file");
    assert_eq!(folder.read("text"), "earlier");
    assert_eq!(folder.list("."), ["bad.ecc", "short.ecc", "text"]);
}

#[test]
fn the_input_is_never_overwritten() {
    let folder = Folder::new();
    folder.write("text", "Hamming");
    std::os::unix::fs::symlink("text", folder.path("link")).unwrap();
    for arguments in ["protect text -o ./text", "protect link -o text", "repair text -o link"] {
        folder.run(arguments).exits(2).says("the input itself");
    }
    folder.run("protect text -o .").exits(2).says("not a plain file");
    folder.run("protect . -o out").exits(2).says("cannot read");
    folder.run("protect text -o out --block 1014").exits(2);
    assert_eq!(folder.read("text"), "Hamming");
}

#[test]
fn a_private_file_stays_private() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::new();
    folder.write("text", "Hamming");
    fs::set_permissions(folder.path("text"), fs::Permissions::from_mode(0o600)).unwrap();
    folder.run("protect text -o text.ecc").exits(0);
    folder.run("repair text.ecc -o back").exits(0);
    assert_eq!(fs::metadata(folder.path("back")).unwrap().permissions().mode() & 0o777, 0o600);
}
