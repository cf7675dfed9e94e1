//! Random numbers that depend only on a seed and an index, so that work may be split in any way.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::{Distribution, Open01, StandardNormal};

/// The largest seed that an option may give.
pub(crate) const LARGEST_SEED: usize = u32::MAX as usize;

/// One of the 2⁶⁴ independent streams of a seed. Each sample takes the stream of its own index.
pub(crate) struct Stream<G = ChaCha8Rng>(G);

/// For work that is little more than drawing numbers.
pub(crate) type FastStream = Stream<Xoshiro256PlusPlus>;

impl Stream {
    pub fn new(seed: u64, index: u64) -> Self {
        let mut generator = ChaCha8Rng::seed_from_u64(seed);
        generator.set_stream(index);
        Self(generator)
    }

    /// A cheaper generator, whose whole state comes from this one.
    pub fn fast(mut self) -> FastStream {
        Stream(Xoshiro256PlusPlus::from_rng(&mut self.0))
    }
}

impl<G: Rng> Stream<G> {
    /// A uniform number strictly between 0 and 1.
    pub fn uniform(&mut self) -> f64 {
        Open01.sample(&mut self.0)
    }

    /// A standard normal number.
    #[inline]
    pub fn normal(&mut self) -> f64 {
        StandardNormal.sample(&mut self.0)
    }

    /// Independent standard normal numbers.
    pub fn normals(&mut self, count: usize) -> Vec<f64> {
        (0..count).map(|_| self.normal()).collect()
    }

    /// Puts the items in a random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|i| items.swap(i, (self.uniform() * (i + 1) as f64) as usize));
    }
}
