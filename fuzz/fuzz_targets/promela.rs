#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| turnstile::fuzzing::run(turnstile::fuzzing::promela, input));
