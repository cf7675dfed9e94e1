//! Random numbers that depend only on a seed and an index, so that work may be split in any way.
//!
//! They are the same on every platform and in every release: the generators' bits are fixed by their definitions,
//! and the step from bits to numbers is made here, with `libm` in place of the platform's functions.
//! `tests/streams.rs` pins them.

use std::sync::LazyLock;

use chacha20::ChaCha8Rng;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

/// The largest seed that an option may give.
pub(crate) const LARGEST_SEED: usize = u32::MAX as usize;

const LAYERS: usize = 256;
/// Where the tail begins, and the area of each of 256 layers (Marsaglia and Tsang 2000).
const TAIL: f64 = 3.654_152_885_361_009;
const LAYER_AREA: f64 = 4.928_673_233_99e-3;

/// The ziggurat of Marsaglia and Tsang (2000): layers of equal area that cover f(x) = exp(−x²/2). Layer i is a
/// rectangle of half-width `x[i]` between the heights `f[i]` and `f[i + 1]`. The lowest is widened to stand for
/// the tail too.
struct Ziggurat {
    x: [f64; LAYERS + 1],
    f: [f64; LAYERS + 1],
}

fn bell(x: f64) -> f64 {
    libm::exp(-0.5 * x * x)
}

static ZIGGURAT: LazyLock<Ziggurat> = LazyLock::new(|| {
    let mut x = [0.0; LAYERS + 1];
    (x[0], x[1]) = (LAYER_AREA / bell(TAIL), TAIL);
    // Equal areas: x[i] (f(x[i + 1]) − f(x[i])) is the same for all layers.
    for i in 1..LAYERS - 1 {
        x[i + 1] = (-2.0 * libm::log(LAYER_AREA / x[i] + bell(x[i]))).sqrt();
    }
    Ziggurat { x, f: x.map(bell) }
});

/// The upper 52 bits as a number from 1 up to 2.
#[inline]
fn from_one_to_two(bits: u64) -> f64 {
    f64::from_bits(1_f64.to_bits() | bits >> 12)
}

/// One of the 2⁶⁴ independent streams of a seed. Each sample takes the stream of its own index.
pub(crate) struct Stream<G = ChaCha8Rng> {
    generator: G,
    ziggurat: &'static Ziggurat,
}

/// For work that is little more than drawing numbers.
pub(crate) type FastStream = Stream<Xoshiro256PlusPlus>;

impl Stream {
    pub fn new(seed: u64, index: u64) -> Self {
        let mut generator = ChaCha8Rng::seed_from_u64(seed);
        generator.set_stream(index);
        Self { generator, ziggurat: &ZIGGURAT }
    }

    /// A cheaper generator, whose whole state comes from this one.
    pub fn fast(mut self) -> FastStream {
        Stream { generator: Xoshiro256PlusPlus::from_rng(&mut self.generator), ziggurat: self.ziggurat }
    }
}

impl<G: Rng> Stream<G> {
    /// A uniform number strictly between 0 and 1.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        from_one_to_two(self.generator.next_u64()) - (1.0 - f64::EPSILON / 2.0)
    }

    /// A standard normal number. The layer and the place in it come from separate bits (Doornik 2005).
    #[inline(always)]
    pub fn normal(&mut self) -> f64 {
        let Ziggurat { x: widths, f: heights } = self.ziggurat;
        loop {
            let bits = self.generator.next_u64();
            let layer = bits as usize % LAYERS;
            // The upper 52 bits as a number from 2 up to 4, moved to between −1 and 1.
            let x = (f64::from_bits(2_f64.to_bits() | bits >> 12) - 3.0) * widths[layer];
            if x.abs() < widths[layer + 1] {
                return x;
            }
            if layer == 0 {
                return self.tail().copysign(x);
            }
            // The point lies where the curve crosses the layer, so its height decides.
            let share = (self.generator.next_u64() >> 11) as f64 * (f64::EPSILON / 2.0);
            if heights[layer + 1] + share * (heights[layer] - heights[layer + 1]) < bell(x) {
                return x;
            }
        }
    }

    /// A normal number beyond `TAIL`, by rejection from an exponential one.
    #[inline(always)]
    fn tail(&mut self) -> f64 {
        loop {
            let excess = -libm::log(self.uniform()) / TAIL;
            if -2.0 * libm::log(self.uniform()) >= excess * excess {
                return TAIL + excess;
            }
        }
    }

    /// Independent standard normal numbers.
    pub fn normals(&mut self, count: usize) -> Vec<f64> {
        let mut numbers = vec![0.0; count];
        self.fill_normals(&mut numbers);
        numbers
    }

    /// As [`Self::normals`], into an array of the caller's.
    #[inline]
    pub fn fill_normals(&mut self, numbers: &mut [f64]) {
        for number in numbers {
            *number = self.normal();
        }
    }

    /// Puts the items in a random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|i| items.swap(i, (self.uniform() * (i + 1) as f64) as usize));
    }
}
