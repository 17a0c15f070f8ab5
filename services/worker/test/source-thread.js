// The job's thread, from its source and not from a build.
import { register } from 'tsx/esm/api';

register();
await import('../src/job-thread.ts');
