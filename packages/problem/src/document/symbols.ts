// The names that the data of every physics may use beside the parameters.
export const AXES = ['x', 'y', 'z'];
export const POSITION = [...AXES, ...AXES.map((axis) => `${axis}_ref`)];
export const ON_BOUNDARY = [...POSITION, ...AXES.map((axis) => `n_${axis}`)];
