import { Counter, Gauge, Histogram, type Registry } from 'prom-client';

const SECONDS_BUCKETS = [0.25, 1, 4, 15, 60, 240, 900, 3600, 14_400];

export class JobMetrics {
  readonly durations: Histogram<'kind' | 'outcome'>;
  readonly busy: Gauge;
  readonly checkpoints: Counter<'action'>;

  constructor(registry: Registry) {
    const registers = [registry];
    this.durations = new Histogram({
      name: 'ritz_job_run_duration_seconds',
      help: 'The time of each run of a job, or of one of its steps.',
      labelNames: ['kind', 'outcome'],
      buckets: SECONDS_BUCKETS,
      registers,
    });
    this.busy = new Gauge({ name: 'ritz_worker_busy', help: '1 during a job.', registers });
    this.checkpoints = new Counter({
      name: 'ritz_checkpoints_total',
      help: 'Checkpoints of training that were saved or loaded.',
      labelNames: ['action'],
      registers,
    });
  }
}
