/* Steps a reduced model whose matrices are fixed, and bounds the error of each output.
 * Compile without -ffast-math: the bounds count on IEEE rounding. */
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* These cover the rounding of one step's short formulas, and of an output's bound. */
#define STEP_UP (1 + 1e-12)
#define BOUND_UP (1 + 1e-9)
#define TINY 1e-300

/* By columns. It applies to the first entries of the vector (weights, last x, x, last z, z). */
typedef struct {
  size_t rows, columns;
  const double *entries;
} Matrix;

typedef struct {
  Matrix solver, equation, value_row, floor_row, gains;
  double *z, most_defect, most_magnitude, value, bound;
} Output;

typedef struct {
  double step, slack, drive, fade, driven;
  size_t input_count, output_count;
  /* `ranges` has each input's minimum, maximum and start. */
  Matrix ranges, constants, solver, residual, floor_row;
  Output *outputs;
  /* `shares` has the place of each input in its range during the last step. */
  double *inputs, *shares, *x, *vector, *work;
  int has_stepped;
} Model;

typedef struct {
  const double *next, *end;
  int failed;
} Reader;

static const double *take(Reader *reader, double count) {
  const double *first = reader->next;
  if (count >= 0 && count <= reader->end - first) reader->next += (size_t)count;
  else reader->failed = 1;
  return first;
}

static Matrix read_matrix(Reader *reader) {
  Matrix matrix = {0, 0, NULL};
  const double *shape = take(reader, 2);
  if (reader->failed) return matrix;
  matrix.entries = take(reader, shape[0] * shape[1]);
  matrix.rows = (size_t)shape[0];
  matrix.columns = (size_t)shape[1];
  return matrix;
}

static void restart(Model *model) {
  size_t k;
  model->driven = model->has_stepped = 0;
  memset(model->x, 0, model->solver.rows * sizeof(double));
  for (k = 0; k < model->output_count; k++) {
    Output *output = model->outputs + k;
    memset(output->z, 0, output->solver.rows * sizeof(double));
    output->most_defect = output->most_magnitude = 0;
  }
}

/* Gives 0 if the numbers are too few or memory ran out. `close_model` must follow either way. */
static int open_model(Model *model, const double *numbers, size_t count) {
  Reader reader = {numbers, numbers + count, 0};
  const double *head = take(&reader, 6);
  size_t k, room;
  if (reader.failed) return 0;
  model->step = head[0], model->slack = head[1], model->drive = head[2], model->fade = head[3];
  model->input_count = (size_t)head[4];
  model->ranges = read_matrix(&reader);
  model->constants = read_matrix(&reader);
  model->solver = read_matrix(&reader);
  model->residual = read_matrix(&reader);
  model->floor_row = read_matrix(&reader);
  if (reader.failed || !(model->outputs = calloc((size_t)head[5], sizeof(Output)))) return 0;
  model->output_count = (size_t)head[5];
  room = model->residual.rows + model->residual.columns;
  for (k = 0; k < model->output_count; k++) {
    Output *output = model->outputs + k;
    output->solver = read_matrix(&reader);
    output->equation = read_matrix(&reader);
    output->value_row = read_matrix(&reader);
    output->floor_row = read_matrix(&reader);
    output->gains = read_matrix(&reader);
    if (reader.failed || !(output->z = calloc(1 + output->solver.rows, sizeof(double)))) return 0;
    if (output->equation.columns > room) room = output->equation.columns;
  }
  if (!(model->inputs = calloc(5 * room, sizeof(double)))) return 0;
  model->shares = model->inputs + room;
  model->x = model->shares + room;
  model->vector = model->x + room;
  model->work = model->vector + room;
  return reader.next == reader.end;
}

static void close_model(Model *model) {
  size_t k;
  for (k = 0; k < model->output_count; k++) free(model->outputs[k].z);
  free(model->outputs);
  free(model->inputs);
}

static void multiply(Matrix matrix, const double *vector, double *result) {
  size_t i, j;
  memset(result, 0, matrix.rows * sizeof(double));
  for (j = 0; j < matrix.columns; j++) {
    const double *column = matrix.entries + j * matrix.rows, weight = vector[j];
    for (i = 0; i < matrix.rows; i++) result[i] += column[i] * weight;
  }
}

static double length_of_product(const Model *model, Matrix matrix) {
  double largest = TINY, sum = 0, *work = model->work;
  size_t i;
  multiply(matrix, model->vector, work);
  for (i = 0; i < matrix.rows; i++) largest = fmax(largest, fabs(work[i]));
  for (i = 0; i < matrix.rows; i++) sum += (work[i] / largest) * (work[i] / largest);
  return BOUND_UP * largest * sqrt(sum) + TINY;
}

/* A weight counts for 1 more than its size, since its own rounding is not relative to it. */
static double floor_of(const Model *model, Matrix row) {
  const size_t weights = 3 * model->input_count + 2;
  double sum = TINY;
  size_t j;
  for (j = 0; j < row.columns; j++) sum += row.entries[j] * (fabs(model->vector[j]) + (j < weights));
  return BOUND_UP * sum;
}

/* The weights of the corners whose loads add up to this step's: those of a first step, then of a later one. */
static void weigh_corners(Model *model) {
  const size_t n = model->input_count;
  double *own = model->vector + (model->has_stepped ? n + 1 : 0);
  size_t k;
  memset(model->vector, 0, (3 * n + 2) * sizeof(double));
  own[0] = 1;
  for (k = 0; k < n; k++) {
    const double *range = model->ranges.entries + 3 * k;
    if (model->has_stepped) own[0] -= own[1 + n + k] = model->shares[k];
    own[0] -= own[1 + k] = model->shares[k] = (model->inputs[k] - range[0]) / (range[1] - range[0]);
  }
}

/* Puts a vector's last value at the end of what `solver` reads, and its new value after that. */
static void solve(Model *model, Matrix solver, double *own) {
  double *end = model->vector + solver.columns;
  memcpy(end - solver.rows, own, solver.rows * sizeof(double));
  multiply(solver, model->vector, own);
  memcpy(end, own, solver.rows * sizeof(double));
}

/* One step of backward Euler. Gives 0 if a bound is not finite. */
static int advance(Model *model) {
  double round_off, rho;
  size_t i, k;
  weigh_corners(model);
  solve(model, model->solver, model->x);
  round_off = model->slack * floor_of(model, model->floor_row);
  rho = model->drive * (model->slack * length_of_product(model, model->residual) + round_off);
  model->driven = model->fade * model->driven + STEP_UP * rho * rho + TINY;
  model->has_stepped = 1;
  for (k = 0; k < model->output_count; k++) {
    Output *output = model->outputs + k;
    const double *gains = output->gains.entries;
    double magnitude = 0, defect, bound;
    solve(model, output->solver, output->z);
    for (i = 0; i < output->solver.rows; i++) magnitude += fabs(output->z[i]);
    defect = 2 * round_off + length_of_product(model, output->equation);
    output->most_magnitude = fmax(output->most_magnitude, magnitude);
    output->most_defect = fmax(output->most_defect, defect);
    multiply(output->value_row, model->vector, &output->value);
    bound = gains[0] * sqrt(model->driven) + gains[1] * output->most_defect +
            gains[2] * output->most_magnitude + floor_of(model, output->floor_row);
    output->bound = BOUND_UP * bound + 2 * DBL_EPSILON * fabs(output->value);
    if (!isfinite(output->bound)) return 0;
  }
  return 1;
}
