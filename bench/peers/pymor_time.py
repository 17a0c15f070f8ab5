"""Runs pyMOR's POD-greedy on the thermal blocks in a folder until its true error is Ritz's, and prints its figures as JSON."""
import json
import sys
import time
from pathlib import Path

import numpy as np
from pymor.algorithms.greedy import rb_greedy
from pymor.algorithms.timestepping import ImplicitEulerTimeStepper
from pymor.core.defaults import set_defaults
from pymor.core.logger import set_log_levels
from pymor.models.basic import InstationaryModel
from pymor.operators.constructions import LincombOperator
from pymor.operators.numpy import NumpyMatrixOperator
from pymor.parameters.functionals import MinThetaParameterFunctional, ProjectionParameterFunctional
from pymor.reductors.parabolic import ParabolicRBReductor
from scipy.io import mmread

set_log_levels({'pymor': 'ERROR'})
set_defaults({'pymor.bindings.scipy.ScipySpSolveSolver.permc_spec': 'MMD_AT_PLUS_A'})
MOST_EXTENSIONS = 80

folder = Path(sys.argv[1])
case = json.loads((folder / 'run.json').read_text())
count = len(case['centre'])
operator_in = lambda name: NumpyMatrixOperator(mmread(str(folder / name)).tocsc())
load = np.loadtxt(folder / 'f.txt').reshape(-1, 1)
thetas = [ProjectionParameterFunctional('k', count, q) for q in range(count)]
operator = LincombOperator([operator_in(f'a{q}.mtx') for q in range(count)], thetas)
mass = operator_in('m.mtx')
full = InstationaryModel(
    case['steps'] * case['step'],
    operator.source.zeros(),
    operator,
    NumpyMatrixOperator(load),
    mass=mass,
    products={'l2': mass},
    time_stepper=ImplicitEulerTimeStepper(case['steps']),
    output_functional=NumpyMatrixOperator(load.T),
)
samples, queries = ([full.parameters.parse(point) for point in case[key]] for key in ('samples', 'queries'))
outputs_of = lambda model: np.array([model.output(mu).ravel()[1:] for mu in queries])
truths = outputs_of(full)
error_of = lambda values: float(np.max(np.abs(values - truths) / truths[:, -1:]))
goal = error_of(np.array(case['values']))

started = time.perf_counter()
centre = full.parameters.parse(case['centre'])
reductor = ParabolicRBReductor(
    full, product=operator.assemble(centre), coercivity_estimator=MinThetaParameterFunctional(thetas, centre)
)
seconds = time.perf_counter() - started
for _ in range(MOST_EXTENSIONS):
    started = time.perf_counter()
    reduced = rb_greedy(full, reductor, samples, max_extensions=1, extension_params={'method': 'pod'})['rom']
    seconds += time.perf_counter() - started
    error = error_of(outputs_of(reduced))
    if error <= goal:
        break

started = time.perf_counter()
for mu in queries:
    reduced.compute(output=True, solution_error_estimate=True, mu=mu)
simulation = (time.perf_counter() - started) / len(queries)
print(json.dumps({'goal': goal, 'error': error, 'size': reduced.order, 'seconds': seconds, 'simulation': simulation}))
