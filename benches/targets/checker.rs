//! The model checker beside SPIN, on the bridge's first refinement with a million states.

use crate::Report;
use crate::prover::turnstile;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const ROUNDS: usize = 3;

/// The same states, steps and invariants, with the abstract `n` carried along.
const PROMELA: &str = "
#define D 1000
#define SAFE assert(n >= 0 && n <= D && a >= 0 && b >= 0 && c >= 0 && a + b + c == n && (a == 0 || c == 0))
short a, b, c, n;
active proctype bridge() {
  do
  :: d_step { a + b < D && c == 0 -> a++; n++; SAFE }
  :: d_step { c > 0 -> c--; n--; SAFE }
  :: d_step { a > 0 -> a--; b++; SAFE }
  :: d_step { b > 0 && a == 0 -> b--; c++; SAFE }
  od
}
";

/// The milliseconds to generate, to compile and to run.
fn spin(folder: &Path) -> [f64; 3] {
    let pan = folder.join("pan");
    let stages: [(&Path, &[&str]); 3] = [
        ("spin".as_ref(), &["-a", "bridge.pml"]),
        ("gcc".as_ref(), &["-O2", "-w", "-DSAFETY", "-o", "pan", "pan.c"]),
        (&pan, &["-m100000", "-w22", "-n"]),
    ];
    stages.map(|(program, arguments)| {
        let start = Instant::now();
        let output =
            Command::new(program).args(arguments).current_dir(folder).output().expect("needs spin and gcc");
        let text = String::from_utf8_lossy(&output.stdout);
        let is_whole = text.contains("errors: 0")
            && text.contains("1002001 states, stored")
            && !text.contains("too small");
        assert!(output.status.success() && (program != pan || is_whole), "{output:?}");
        start.elapsed().as_secs_f64() * 1000.0
    })
}

pub fn measure(report: &mut Report) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bridge.pml"), PROMELA).unwrap();
    let model = Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/examples/bridge.eventb");
    let (mut ours, mut megabytes, mut theirs) = (f64::INFINITY, 0.0_f64, [f64::INFINITY; 3]);
    for _ in 0..ROUNDS {
        let run = turnstile("check", &model, &["--machine", "m1", "--set", "d=1000"]);
        assert!(run.out.contains("1002001 states: 9 hold"), "{}", run.out);
        (ours, megabytes) = (ours.min(run.wall), megabytes.max(run.megabytes));
        theirs.iter_mut().zip(spin(folder.path())).for_each(|(best, time)| *best = time.min(*best));
    }
    let [generate, compile, run] = theirs;
    println!("SPIN: {generate:.0} ms to generate, {compile:.0} ms to compile, {run:.0} ms to run");
    report.at_most("bridge m1, 1,002,001 states: time", ours, (generate + compile + run).round(), "ms");
    report.at_most("bridge m1, 1,002,001 states: peak memory", megabytes, 200.0, "MB");
}
