export { Answers } from './answers.ts';
export { calibrate } from './calibration/calibrate.ts';
export { countSteps, dynamicsOf, momentOf, readSchedule } from './time/schedule.ts';
export { dense } from './dense.ts';
export { simulate } from './time/simulate.ts';
export { stateSpace } from './time/state-space.ts';
export { timeOf } from './time/state-text.ts';
export { freeze } from './time/frozen.ts';
export { uncertainty, uncertaintyParts, uncertaintyWork } from './uncertainty/uncertainty.ts';
