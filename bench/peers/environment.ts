/** For a peer's process. A forced core type would keep OpenBLAS from this processor's best kernels. */
export const ONE_THREAD = {
  ...process.env,
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
  OPENBLAS_NUM_THREADS: '1',
  OMP_THREAD_LIMIT: '1',
};
