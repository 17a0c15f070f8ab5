export { Catalog } from './catalog.ts';
export { STUDY_REQUEST } from './task.ts';
export type { Task, TaskJob, TaskProcessor, TaskQueue, TaskResult } from './task.ts';
export { Uploads, uploadsOf } from './uploads.ts';
