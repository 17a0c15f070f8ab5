/* Times CHOLMOD on a symmetric positive definite matrix, and prints the figures as JSON.
 * Usage: cholmod FILE REPEATS. The file holds the size, the row starts and the columns as 32-bit
 * integers, and then the values as doubles. Times are CPU milliseconds, one for each repeat. */
#define _GNU_SOURCE
#include <cholmod.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static cholmod_common common;

/* Stands in for OpenMP's entry point. Setting up a team, even of one thread, for each supernode
 * would charge CHOLMOD for parallelism that it is not allowed to use. */
void GOMP_parallel(void (*body)(void *), void *data, unsigned threads, unsigned flags) {
  body(data);
}

static void require(int holds, const char *failure) {
  if (holds) return;
  fprintf(stderr, "%s\n", failure);
  exit(1);
}

/* The time since the last call. */
static double lap(void) {
  static clock_t last;
  clock_t before = last;
  last = clock();
  return 1e3 * (last - before) / CLOCKS_PER_SEC;
}

static void read_items(void *target, size_t width, size_t count, FILE *file) {
  require(fread(target, width, count, file) == count, "the matrix file is cut short");
}

static cholmod_sparse *read_matrix(const char *path) {
  FILE *file = fopen(path, "rb");
  require(file != NULL, "cannot open the matrix file");
  int size;
  read_items(&size, sizeof size, 1, file);
  cholmod_sparse *a = cholmod_allocate_sparse(size, size, 1, 1, 1, 1, CHOLMOD_REAL, &common);
  read_items(a->p, sizeof(int), size + 1, file);
  int entries = ((int *)a->p)[size];
  cholmod_reallocate_sparse(entries, a, &common);
  read_items(a->i, sizeof(int), entries, file);
  read_items(a->x, sizeof(double), entries, file);
  fclose(file);
  return a;
}

static void print_run(cholmod_sparse *a, cholmod_dense *load) {
  lap();
  cholmod_factor *factor = cholmod_analyze(a, &common);
  double analysis = lap();
  require(factor != NULL, "the analysis failed");
  cholmod_factorize(a, factor, &common);
  double factorization = lap();
  require(common.status == CHOLMOD_OK, "the factorization failed");
  cholmod_dense *x = cholmod_solve(CHOLMOD_A, factor, load, &common);
  printf("{\"analysis\":%g,\"factorization\":%g,\"solve\":%g}", analysis, factorization, lap());
  cholmod_free_dense(&x, &common);
  cholmod_free_factor(&factor, &common);
}

int main(int argc, char **argv) {
  require(argc == 3, "usage: cholmod FILE REPEATS");
  cholmod_start(&common);
  cholmod_sparse *a = read_matrix(argv[1]);
  cholmod_dense *load = cholmod_ones(a->nrow, 1, CHOLMOD_REAL, &common);
  printf("{\"runs\":[");
  for (int run = 0; run < atoi(argv[2]); run++) {
    if (run > 0) putchar(',');
    print_run(a, load);
  }
  common.nmethods = 1;
  common.method[0].ordering = CHOLMOD_METIS;
  require(cholmod_analyze(a, &common) != NULL, "the METIS ordering failed");
  char *(*core)(void) = dlsym(RTLD_DEFAULT, "openblas_get_corename");
  printf("],\"metisEntries\":%.0f,\"blas\":\"%s%s\"}\n", common.lnz,
         core ? "OpenBLAS " : "not OpenBLAS", core ? core() : "");
  return 0;
}
