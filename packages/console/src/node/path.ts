// Stands in for node:path.
export { posix } from 'pathe';
