//! Joins libFuzzer to the entry points in the core's `sync::fuzzing`.

use std::cell::RefCell;

use aqala_core::sync::fuzzing::Bench;
pub use libfuzzer_sys;

/// What inputs add to the devices would otherwise slow every later run.
const RUNS_PER_BENCH: u32 = 2_000;

thread_local! {
    static BENCH: RefCell<Option<(Bench, u32)>> = const { RefCell::new(None) };
}

#[macro_export]
macro_rules! target {
    ($name:literal) => {
        $crate::libfuzzer_sys::fuzz_target!(init: $crate::start($name), |input: &[u8]| $crate::run($name, input));
    };
}

pub fn start(target: &str) {
    // libFuzzer's own hook aborts on a panic that the core goes on to contain. One that escapes still aborts.
    std::panic::set_hook(Box::new(|panic| eprintln!("{panic}")));
    let corpus = format!("{}/corpus/{target}", env!("CARGO_MANIFEST_DIR"));
    std::fs::create_dir_all(&corpus).expect("the corpus folder can be made");
    let seeds = Bench::new().and_then(|bench| bench.seeds(target)).expect("the seeds are tested");
    for (number, seed) in seeds.iter().enumerate() {
        std::fs::write(format!("{corpus}/seed-{number}"), seed).expect("the corpus folder can be written");
    }
}

pub fn run(target: &str, input: &[u8]) {
    BENCH.with_borrow_mut(|slot| {
        slot.take_if(|(_, runs)| *runs == RUNS_PER_BENCH);
        let (bench, runs) = slot.get_or_insert_with(|| (Bench::new().expect("the bench is tested"), 0));
        *runs += 1;
        let _ = bench.run(target, input);
    });
}
