//! Modulated and filtered noise, by quadrature in time.
//!
//! White noise w drives the filters' modal coordinates ξ, the load is f = Σ α(t) ξ + α₀(t) w, and it drives the
//! system's coordinates S. Each covariance of two coordinates then obeys a scalar equation ẏ = (λ + λ′) y + g(t),
//! whose g comes from the covariances further up this cascade. So do those with the hatted coordinates, which the
//! Hilbert transform of w drives. That is correlated with the past of w, as 2 psd/τ = 2 psd ∫ exp(−μτ) dμ, and the
//! trapezoidal rule in ln μ turns this memory into a few more equations of the same kind.

use std::array::from_fn;
use std::collections::HashMap;
use std::f64::consts::PI;
use std::ops::Range;

use multiversion::multiversion;

use super::complex::C;
use super::moments::Modal;
use super::panel::{END, POINTS, Rule, Rules, Values};
use crate::base::error::fail;
use crate::base::{Result, interrupt, memory};
use crate::stochastic::probability::process::Source;

/// The step of ln μ. The rule's error is about exp(−π²/step).
const STEP: f64 = 0.42;
/// How far μ reaches past the problem's rates at both ends. The error is about one over its square.
const REACH: f64 = 1e5;
/// The bytes that the rules of all lengths of panel may take together.
const MOST_CACHED: usize = 128 << 20;
/// The most poles under a load that changes with time.
const MOST_POLES: usize = 300;
/// A covariance with a hat changes sign when its two coordinates change places.
const SIGNS: [f64; 2] = [1.0, -1.0];

const ZEROS: Values = [C::ZERO; POINTS.len()];

fn filled<T>(count: usize, mut entry: impl FnMut(usize) -> T) -> Result<Vec<T>> {
    let mut list = Vec::new();
    memory::reserve("the modes' covariances", &mut list, count)?;
    for k in 0..count {
        if k % 4096 == 4095 {
            interrupt::check()?;
        }
        list.push(entry(k));
    }
    Ok(list)
}

#[inline(always)]
fn add(sums: &mut Values, factors: &Values, values: &Values) {
    (0..sums.len()).for_each(|j| sums[j] += factors[j] * values[j]);
}

/// The covariances that belong to one source. Those in pairs are without and with a hat.
#[derive(Clone)]
struct SourceState {
    /// The terms of the memory: by μ, then by filter pole.
    filter_memory: Vec<C>,
    filter_pairs: Vec<[C; 2]>,
    /// By the system's pole, then by μ or by filter pole. They are empty until the source has loaded the system.
    memory: Vec<C>,
    mixed: Vec<[C; 2]>,
}

#[derive(Clone)]
pub(super) struct State {
    own: Vec<SourceState>,
    pairs: Vec<[[C; 2]; 2]>,
    with_load: Vec<[C; 2]>,
    load: f64,
}

impl Modal for State {
    fn row<'a>(&'a self, i: usize, columns: Range<usize>, _: &'a mut Vec<[[C; 2]; 2]>) -> &'a [[[C; 2]; 2]] {
        &self.pairs[i * self.with_load.len()..][columns]
    }

    fn with_load(&self, i: usize) -> [C; 2] {
        self.with_load[i]
    }

    fn load(&self) -> f64 {
        self.load
    }

    fn rounding(&self) -> f64 {
        1e-14
    }
}

/// For one length of panel, laid out as the state is. A source that has settled has no rules for its filters.
struct Tables {
    filters: Vec<[Vec<Rules>; 2]>,
    memory: Vec<Rules>,
    mixed: Vec<Vec<Rules>>,
    pairs: Vec<[Rule; 2]>,
}

/// What a source's filters pass down the cascade, at the points of a panel.
struct FilterOutput {
    /// α, and α₀.
    gains: Vec<Values>,
    white: Values,
    /// The load's terms of the memory.
    memory: Vec<Values<f64>>,
    /// E[f ξ] and E[f ξ̂].
    with_filters: Vec<[Values; 2]>,
}

pub(super) struct Cascade<'a> {
    poles: &'a [C],
    sources: &'a [Source],
    /// Each μ, with its weight.
    rates: Vec<(f64, f64)>,
    cache: HashMap<u64, Tables>,
}

fn filter_poles(source: &Source) -> Vec<C> {
    source.branches.iter().flat_map(|branch| branch.poles.iter().map(|pole| pole[0])).collect()
}

/// Advances the exponential terms of one pole's memory of the noise, and returns their weighted sum.
#[multiversion(targets("x86_64+avx2"))]
fn step_memory(rules: &[Rules], terms: &mut [C], inputs: &[Values<f64>], rates: &[(f64, f64)]) -> Values {
    let mut sums = ZEROS;
    for (((rules, term), input), rate) in rules.iter().zip(terms).zip(inputs).zip(rates) {
        sums.iter_mut().zip(rules.step(term, input)).for_each(|(sum, value)| *sum += value * rate.1);
    }
    sums
}

impl<'a> Cascade<'a> {
    /// `times` are the shortest and the longest that matter. There are none for the steady state.
    pub fn new(poles: &'a [C], sources: &'a [Source], times: &[f64]) -> Result<Self> {
        if poles.len() > MOST_POLES && !times.is_empty() {
            fail!(
                TooLarge,
                "the responses have {} modes, and modulated or filtered noise takes {MOST_POLES}; keep the lowest with \
                 the option \"modes\"",
                poles.len()
            );
        }
        let all = poles.iter().copied().chain(sources.iter().flat_map(filter_poles));
        let scales = all.map(C::norm).chain(times.iter().map(|time| time.recip()));
        let (slowest, fastest) =
            scales.fold((f64::MAX, 0.0), |(low, high), rate| (rate.min(low), rate.max(high)));
        let count = ((fastest / slowest).clamp(1.0, 1e30) * REACH * REACH).ln() / STEP;
        let rate = |q: usize| slowest.min(fastest) / REACH * (q as f64 * STEP).exp();
        // The end points take the weights of the tails beyond them.
        let tails = |q: usize| if q == 0 || q == count as usize { -1.0 / (-STEP).exp_m1() } else { 1.0 };
        let rates = (0..=count as usize).map(|q| (rate(q), 2.0 * STEP * rate(q) * tails(q))).collect();
        Ok(Self { poles, sources, rates, cache: HashMap::new() })
    }

    fn filter_rules(&self, source: &Source, length: f64) -> Result<[Vec<Rules>; 2]> {
        let poles = filter_poles(source);
        let n = if source.settled && length.is_finite() { 0 } else { poles.len() };
        Ok([
            filled(self.rates.len() * n, |k| Rules::new(poles[k % n] - self.rates[k / n].0, length))?,
            filled(n * n, |k| Rules::new(poles[k / n] + poles[k % n], length))?,
        ])
    }

    fn tables(&self, length: f64) -> Result<Tables> {
        let (poles, n) = (self.poles, self.poles.len());
        let with = |others: &[C]| {
            filled(n * others.len(), |k| {
                Rules::new(poles[k / others.len()] + others[k % others.len()], length)
            })
        };
        let pair = |k: usize| {
            [poles[k % n], poles[k % n].conj()].map(|other| Rule::new(poles[k / n] + other, length, END))
        };
        Ok(Tables {
            filters: self
                .sources
                .iter()
                .map(|source| self.filter_rules(source, length))
                .collect::<Result<_>>()?,
            memory: with(&Vec::from_iter(self.rates.iter().map(|rate| C::from(-rate.0))))?,
            mixed: self.sources.iter().map(|source| with(&filter_poles(source))).collect::<Result<_>>()?,
            pairs: filled(if length.is_finite() { n * n } else { 0 }, pair)?,
        })
    }

    /// Refuses to go on without room for the copies of a state that a step makes.
    fn room(&self) -> Result<()> {
        let filters =
            |source: &Source| source.branches.iter().map(|branch| branch.poles.len()).sum::<usize>();
        let own = |filters: usize| (self.poles.len() + filters) * (self.rates.len() + 2 * filters + 32);
        let numbers = self.sources.iter().map(filters).map(own).sum::<usize>();
        memory::room(
            "the modes' covariances",
            numbers + 4 * self.poles.len().min(MOST_POLES).pow(2),
            4 * size_of::<C>(),
        )
    }

    /// The state at t = 0.
    pub fn start(&self) -> Result<State> {
        self.room()?;
        let own = |source: &Source| {
            let n = filter_poles(source).len();
            let (filter_memory, filter_pairs) =
                (vec![C::ZERO; n * self.rates.len()], vec![[C::ZERO; 2]; n * n]);
            let mut own = SourceState { filter_memory, filter_pairs, memory: Vec::new(), mixed: Vec::new() };
            if source.settled {
                self.step_filters(
                    source,
                    &self.filter_rules(source, f64::INFINITY)?,
                    &mut own,
                    &[0.0; POINTS.len()],
                );
            }
            Ok(own)
        };
        let (own, n) = (self.sources.iter().map(own).collect::<Result<_>>()?, self.poles.len());
        Ok(State {
            own,
            pairs: filled(n * n, |_| Default::default())?,
            with_load: vec![[C::ZERO; 2]; n],
            load: 0.0,
        })
    }

    /// Moves a state over a panel, whose points are at these `times`.
    pub fn advance(&mut self, state: &mut State, length: f64, times: &Values<f64>) -> Result<()> {
        if !self.cache.contains_key(&length.to_bits()) {
            let tables = self.tables(length)?;
            let lists = tables.filters.iter().flatten().chain(&tables.mixed).chain([&tables.memory]);
            let bytes =
                size_of_val(&tables.pairs[..]) + lists.map(|list| size_of_val(&list[..])).sum::<usize>();
            if self.cache.len() > 4 && self.cache.len() * bytes > MOST_CACHED {
                self.cache.clear();
            }
            self.cache.insert(length.to_bits(), tables);
            self.room()?;
        }
        let (tables, n) = (&self.cache[&length.to_bits()], self.poles.len());
        let mut with_load = vec![[ZEROS; 2]; n];
        state.load = 0.0;
        for (k, (source, own)) in self.sources.iter().zip(&mut state.own).enumerate() {
            if n > 100 {
                interrupt::check()?;
            }
            let filtered = self.step_filters(source, &tables.filters[k], own, times);
            let coloured = filtered
                .gains
                .iter()
                .zip(&filtered.with_filters)
                .map(|(gain, with)| (gain[END] * with[0][END]).re);
            state.load += if filtered.white[END] == C::ZERO { coloured.sum() } else { f64::INFINITY };
            self.step_system(source, &filtered, [&tables.memory, &tables.mixed[k]], own, &mut with_load);
        }
        for (k, entry) in state.pairs.iter_mut().enumerate() {
            let (input, others) = (&with_load[k / n], [self.poles[k % n], self.poles[k % n].conj()]);
            for (conjugate, hat) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                entry[conjugate][hat] = match tables.pairs.get(k) {
                    Some(rules) => rules[conjugate].apply(entry[conjugate][hat], &input[hat]),
                    None => -input[hat][END] / (self.poles[k / n] + others[conjugate]),
                };
            }
        }
        state.with_load = with_load.iter().map(|pair| pair.map(|values| values[END])).collect();
        Ok(())
    }

    fn step_filters(
        &self,
        source: &Source,
        rules: &[Vec<Rules>; 2],
        own: &mut SourceState,
        times: &Values<f64>,
    ) -> FilterOutput {
        let (mut gains, mut white) = (Vec::new(), ZEROS);
        for branch in &source.branches {
            let levels = times.map(|t| branch.envelope.at(t));
            gains.extend(branch.poles.iter().map(|pole| levels.map(|level| pole[1] * level)));
            white = from_fn(|j| white[j] + if branch.poles.is_empty() { levels[j] } else { 0.0 });
        }
        let step = |rules: Option<&Rules>, state: &mut C, input: &Values| match rules {
            Some(rules) => rules.step(state, input),
            None => from_fn(|_| *state),
        };
        let (n, mut memory) = (gains.len(), Vec::with_capacity(self.rates.len()));
        // E[ξ w] and E[ξ ŵ].
        let mut with_noise = vec![[from_fn(|_| (PI * source.psd).into()), ZEROS]; n];
        for (q, rate) in self.rates.iter().enumerate() {
            let mut sums = white;
            for (f, k) in (q * n..).take(n).enumerate() {
                let term = step(rules[0].get(k), &mut own.filter_memory[k], &from_fn(|_| C::ONE));
                with_noise[f][1]
                    .iter_mut()
                    .zip(term)
                    .for_each(|(sum, term)| *sum += term * (source.psd * rate.1));
                add(&mut sums, &gains[f], &term);
            }
            memory.push(sums.map(|sum| sum.re));
        }
        let mut with_filters = vec![[ZEROS; 2]; n];
        for (f, hat) in (0..n).flat_map(|f| [(f, 0), (f, 1)]) {
            let signed = with_noise[f][hat].map(|value| value * SIGNS[hat]);
            add(&mut with_filters[f][hat], &white, &signed);
            for (other, gain) in gains.iter().enumerate() {
                let (k, input) = (other * n + f, from_fn(|j| with_noise[other][hat][j] + signed[j]));
                add(
                    &mut with_filters[f][hat],
                    gain,
                    &step(rules[1].get(k), &mut own.filter_pairs[k][hat], &input),
                );
            }
        }
        FilterOutput { gains, white, memory, with_filters }
    }

    /// Adds one source's share of E[S f] and E[S f̂] to `sums`.
    fn step_system(
        &self,
        source: &Source,
        filtered: &FilterOutput,
        rules: [&[Rules]; 2],
        own: &mut SourceState,
        sums: &mut [[Values; 2]],
    ) {
        let (FilterOutput { gains, white, memory, with_filters }, terms) = (filtered, self.rates.len());
        if own.memory.is_empty() && gains.iter().chain([white]).all(|values| *values == ZEROS) {
            return;
        }
        own.memory.resize(sums.len() * terms, C::ZERO);
        own.mixed.resize(sums.len() * gains.len(), [C::ZERO; 2]);
        for (i, sums) in sums.iter_mut().enumerate() {
            let hatted =
                step_memory(&rules[0][i * terms..], &mut own.memory[i * terms..], memory, &self.rates);
            let with_noise =
                [white.map(|level| level * (PI * source.psd)), hatted.map(|sum| sum * source.psd)];
            for (hat, sums) in sums.iter_mut().enumerate() {
                add(sums, white, &with_noise[hat]);
                for (f, k) in (i * gains.len()..).take(gains.len()).enumerate() {
                    let input: Values = from_fn(|j| with_noise[hat][j] + with_filters[f][hat][j]);
                    add(sums, &gains[f], &rules[1][k].step(&mut own.mixed[k][hat], &input));
                }
            }
        }
    }
}
