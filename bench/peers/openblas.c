/* Prints as JSON the best Gflop/s, on one thread, of OpenBLAS's dgemm and of two loops that do
 * nothing but arithmetic: with all that the processor has, and with what WebAssembly offers. */
#include <cblas.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#if defined(__AVX512F__)
#define WIDEST 64
#elif defined(__AVX__)
#define WIDEST 32
#else
#define WIDEST 16
#endif
#ifdef __aarch64__
#define REGISTER "+w"
#else
#define REGISTER "+x"
#endif

typedef double wide __attribute__((vector_size(WIDEST)));
typedef double pair __attribute__((vector_size(16)));

enum { TURNS = 10000000, SIZE = 1000, REPEATS = 5 };

/* Keeps the compiler from dropping, hoisting or fusing what gives this value. */
#define OPAQUE(value) __asm__ volatile("" : REGISTER(value))
#define TWELVE(step) \
  step(0) step(1) step(2) step(3) step(4) step(5) step(6) step(7) step(8) step(9) step(10) step(11)

/* Each of these gives the operations that it did. */
static double fused(void) {
  wide factor = {0}, sums[12] = {0};
  OPAQUE(factor);
#define FUSE(k) sums[k] = sums[k] * factor + factor; OPAQUE(sums[k]);
  for (int turn = 0; turn < TURNS; turn++) { TWELVE(FUSE) }
  return 24.0 * TURNS * WIDEST / 8;
}

static double paired(void) {
  pair factor = {0}, sums[12] = {0};
  OPAQUE(factor);
#define APART(k) sums[k] = k % 2 ? sums[k] * factor : sums[k] + factor; OPAQUE(sums[k]);
  for (int turn = 0; turn < TURNS; turn++) { TWELVE(APART) }
  return 24.0 * TURNS;
}

static double *matrices;

static double product(void) {
  double *a = matrices, *b = a + SIZE * SIZE, *c = b + SIZE * SIZE;
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, SIZE, SIZE, SIZE, 1, a, SIZE, b, SIZE, 0, c,
              SIZE);
  return 2.0 * SIZE * SIZE * SIZE;
}

static double best_rate(double (*work)(void)) {
  double best = 0;
  for (int run = 0; run < REPEATS; run++) {
    clock_t start = clock();
    double operations = work();
    double rate = 1e-9 * operations * CLOCKS_PER_SEC / (clock() - start);
    if (rate > best) best = rate;
  }
  return best;
}

int main(void) {
  matrices = malloc(3 * SIZE * SIZE * sizeof(double));
  for (int k = 0; k < 3 * SIZE * SIZE; k++) matrices[k] = 1.0 / (1 + k % 97);
  printf("{\"peak\":%g,\"pairedPeak\":%g,\"dgemm\":%g}\n", best_rate(fused), best_rate(paired),
         best_rate(product));
  return 0;
}
