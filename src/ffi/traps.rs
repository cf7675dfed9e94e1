//! Masks the floating-point traps that a host has enabled while fesra computes.
//!
//! Optimised code evaluates both sides of a branch, so guards in the source cannot keep it from trapping.

#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;

    pub fn read() -> u64 {
        let mut word = 0_u32;
        // SAFETY: stores MXCSR into a local.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut word, options(nostack, preserves_flags)) };
        word.into()
    }

    pub fn write(word: u64) {
        let word = word as u32;
        // SAFETY: the word was read from MXCSR, and at most its mask bits have been set since.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const word, options(nostack)) };
    }

    pub fn masked(word: u64) -> u64 {
        word | 0x1f80
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    pub fn read() -> u64 {
        let word: u64;
        // SAFETY: reads FPCR.
        unsafe { asm!("mrs {}, fpcr", out(reg) word, options(nostack, preserves_flags)) };
        word
    }

    pub fn write(word: u64) {
        // SAFETY: the word was read from FPCR, and at most its trap bits have been cleared since.
        unsafe { asm!("msr fpcr, {}", in(reg) word, options(nostack)) };
    }

    pub fn masked(word: u64) -> u64 {
        word & !0x9f00
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub fn read() -> u64 {
        0
    }

    pub fn write(_: u64) {}

    pub fn masked(word: u64) -> u64 {
        word
    }
}

/// The host's floating-point control word. The register is written only where it has traps on.
#[derive(Clone, Copy)]
pub(super) struct HostTraps(u64);

impl HostTraps {
    /// Masks all traps and remembers how the host had them.
    pub(super) fn mask() -> Self {
        let host = Self(register::read());
        if host.any() {
            register::write(register::masked(host.0));
        }
        host
    }

    /// Puts the host's traps back.
    pub(super) fn restore(self) {
        if self.any() {
            register::write(self.0);
        }
    }

    /// Runs a callback of the host under the host's own traps.
    pub(super) fn around<T>(self, callback: impl FnOnce() -> T) -> T {
        self.restore();
        let answer = callback();
        Self::mask();
        answer
    }

    fn any(self) -> bool {
        register::masked(self.0) != self.0
    }
}
