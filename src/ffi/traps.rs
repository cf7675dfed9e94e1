//! Keeps fesra's arithmetic from touching the host's floating-point state.
//!
//! Optimised code evaluates both sides of a branch, so guards in the source cannot keep it from trapping, or from
//! raising the flags that a Fortran host reports as it ends. So a call masks the host's traps, and puts the traps
//! and the flags back as it found them.

/// MXCSR holds both the masks and the flags.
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

/// The low half of a word is FPCR, with the traps, and the high half FPSR, with the flags.
#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    pub fn read() -> u64 {
        let (control, status): (u64, u64);
        // SAFETY: reads FPCR and FPSR.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status, options(nostack, preserves_flags));
        }
        control & 0xffff_ffff | status << 32
    }

    pub fn write(word: u64) {
        // SAFETY: the halves were read from these registers, and at most trap bits have been cleared since.
        unsafe {
            asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) word & 0xffff_ffff, in(reg) word >> 32, options(nostack));
        }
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

/// The host's floating-point traps and flags as a call began. A write to the register is slow, so it is made only
/// where it changes something.
#[derive(Clone, Copy)]
pub(super) struct HostTraps(u64);

impl HostTraps {
    /// Masks all traps, and remembers the host's traps and flags.
    #[inline]
    pub(super) fn mask() -> Self {
        let host = register::read();
        if register::masked(host) != host {
            register::write(register::masked(host));
        }
        Self(host)
    }

    /// Puts the host's traps and flags back.
    #[inline]
    pub(super) fn restore(self) {
        if register::read() != self.0 {
            register::write(self.0);
        }
    }

    /// Runs a callback of the host under the host's own traps and flags.
    pub(super) fn around<T>(self, callback: impl FnOnce() -> T) -> T {
        self.restore();
        let answer = callback();
        Self::mask();
        answer
    }
}
