//! Writes 1 GiB to a store and reads it back: `cargo bench -p garside-storage`.

use std::time::Instant;

use garside_storage::{Class, Error, Reader, Store};

const BLOCK: usize = 64 << 10;
const TOTAL: usize = 1 << 30;

fn report(what: &str, start: Instant) {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))
        .unwrap_or("unknown");
    let rate = (TOTAL >> 20) as f64 / start.elapsed().as_secs_f64();
    println!("{what}: {rate:.0} MiB/s, peak memory {}", peak.trim());
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let directory = tempfile::tempdir()?;
    let block: Vec<u8> = (0..BLOCK).map(|i| (i * i % 251) as u8).collect();

    let start = Instant::now();
    let mut store = Store::open(directory.path(), b"throughput")?;
    for tag in 0..TOTAL / BLOCK {
        store.append(Class::Kept, tag as u64, &block)?;
    }
    store.commit(b"")?;
    drop(store);
    report("write and commit", start);

    let start = Instant::now();
    let reader = Reader::open(directory.path(), None)?;
    let mut bytes = 0;
    reader.for_each(Class::Kept, |_, block| {
        bytes += block.len();
        Ok::<_, Error>(())
    })?;
    assert_eq!(bytes, TOTAL);
    report("read", start);
    println!(
        "disk: {:.3} times the blocks",
        reader.checkpoint().bytes() as f64 / TOTAL as f64
    );
    Ok(())
}
