export { Catalog } from './catalog.ts';
export type { Task, TaskJob, TaskProcessor, TaskQueue, TaskResult } from './task.ts';
export { Uploads, uploadsOf } from './uploads.ts';
