#![no_main]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fesra_fuzz::paths(bytes));
