"""Times OpenTURNS' Monte Carlo on the cheap problem of sampling.c, on one thread, and prints JSON."""

import json
import time

import openturns as ot  # type: ignore[import-not-found,import-untyped,unused-ignore]

BLOCK, BLOCKS = 1000, 100

ot.TBB.Disable()
lognormal = ot.LogNormalMuSigma(10, 2).getDistribution()
marginals = [
    lognormal,
    ot.WeibullMinMuSigma(10, 2).getDistribution(),
    ot.Uniform(10 - 2 * 3**0.5, 10 + 2 * 3**0.5),
    ot.GumbelMuSigma(10, 2).getDistribution(),
    lognormal,
    ot.GammaMuSigma(10, 2).getDistribution(),
]
correlation = ot.CorrelationMatrix([[1.0 if i == j else 0.3 for j in range(6)] for i in range(6)])
inputs = ot.RandomVector(ot.JointDistribution(marginals, ot.NormalCopula(correlation)))
g = ot.LinearFunction([0.0] * 6, [0.0], ot.Matrix([[1, 1, 1, -1, -1, -0.5]]))
event = ot.ThresholdEvent(ot.CompositeRandomVector(g, inputs), ot.LessOrEqual(), 0)
sampling = ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment())
sampling.setBlockSize(BLOCK)
sampling.setMaximumOuterSampling(BLOCKS)
sampling.setMaximumCoefficientOfVariation(0)
start = time.perf_counter()
sampling.run()
print(
    json.dumps({"seconds": (time.perf_counter() - start) / (BLOCK * sampling.getResult().getOuterSampling())})
)
