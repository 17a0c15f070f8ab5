"""Trains pyMOR on the thermal blocks in a folder, queries it, and prints its figures as JSON."""
import json
import resource
import sys
import time
from pathlib import Path

import numpy as np
import pymor
from pymor.algorithms.greedy import rb_greedy
from pymor.core.defaults import set_defaults
from pymor.core.logger import set_log_levels
from pymor.models.basic import StationaryModel
from pymor.operators.constructions import LincombOperator
from pymor.operators.numpy import NumpyMatrixOperator
from pymor.parameters.functionals import MinThetaParameterFunctional, ProjectionParameterFunctional
from pymor.reductors.coercive import CoerciveRBReductor
from scipy.io import mmread

set_log_levels({'pymor': 'ERROR'})
set_defaults({'pymor.bindings.scipy.ScipySpSolveSolver.permc_spec': 'MMD_AT_PLUS_A'})

folder, size = Path(sys.argv[1]), int(sys.argv[2])
points = json.loads((folder / 'points.json').read_text())
count = len(points['centre'])
matrices = [mmread(str(folder / f'a{q}.mtx')).tocsc() for q in range(count)]
load = np.loadtxt(folder / 'f.txt').reshape(-1, 1)

started = time.perf_counter()
thetas = [ProjectionParameterFunctional('k', count, q) for q in range(count)]
full = StationaryModel(
    LincombOperator([NumpyMatrixOperator(matrix) for matrix in matrices], thetas),
    NumpyMatrixOperator(load),
    output_functional=NumpyMatrixOperator(load.T),
)
centre = full.parameters.parse(points['centre'])
reductor = CoerciveRBReductor(
    full,
    product=full.operator.assemble(centre),
    coercivity_estimator=MinThetaParameterFunctional(thetas, centre),
)
samples = [full.parameters.parse(point) for point in points['samples']]
reduced = rb_greedy(full, reductor, samples, max_extensions=size)['rom']
seconds = time.perf_counter() - started
queries = [full.parameters.parse(point) for point in points['queries']]


def solve(mu):
    return reduced.compute(output=True, output_error_estimate=True, mu=mu)


print(json.dumps({
    'version': pymor.__version__,
    'seconds': seconds,
    'megabytes': resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    'size': reduced.order,
    'value': float(solve(queries[0])['output'][0, 0]),
}), flush=True)

# Each line of input names a query, and is answered with its microseconds over one round.
for line in sys.stdin:
    query = {'solve': solve, 'gradient': reduced.output_d_mu}[line.strip()]
    started = time.perf_counter()
    for mu in queries:
        query(mu)
    print(1e6 * (time.perf_counter() - started) / len(queries), flush=True)
