//! The speed and peak memory of `protect` and `repair`, beside `cp`. It needs GNU time.

mod support;

use support::{Workspace, median_seconds};

fn main() {
    println!("| command | 100 MB: MB/s | peak MB | 1 GB: MB/s | peak MB |\n|---|---|---|---|---|");
    let work = Workspace::new();
    let sizes = [100, 1000];
    for size in sizes {
        work.run(&format!("head -c {size}MB /dev/urandom > {size}"));
    }
    for (title, line) in [
        ("cp", "cp --reflink=never SIZE out"),
        ("protect", "eccrtl protect SIZE -o SIZE.ecc"),
        ("repair", "eccrtl repair SIZE.ecc -o out"),
        ("protect --block 1013", "eccrtl protect SIZE -o SIZE.ecc --block 1013"),
        ("repair", "eccrtl repair SIZE.ecc -o out"),
    ] {
        let cells = sizes.map(|size| {
            let line =
                format!("env time -f %M -o peak {}", line.replace("SIZE", &size.to_string()));
            let seconds = median_seconds(3, || drop(work.run(&line)));
            if title == "repair" {
                work.run(&format!("cmp {size} out"));
            }
            let kilobytes: f64 = work.run("cat peak").trim().parse().unwrap();
            format!("{:.0} | {:.1}", f64::from(size) / seconds, kilobytes / 1000.0)
        });
        println!("| `{title}` | {} |", cells.join(" | "));
    }
}
