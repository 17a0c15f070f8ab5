import { execFileSync } from 'node:child_process';
import type { ModelSummary } from '@ritz/model';
import { RITZ } from './built.ts';

const REPORT_USAGE = `data:text/javascript,process.on('exit',()=>console.log(JSON.stringify(process.resourceUsage())))`;

/** All but the summary are of the whole command. */
export interface TrainingRun {
  readonly summary: ModelSummary;
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly megabytes: number;
}

/** Has `ritz train` make a folder's model.ritz from a problem. `ritz` may be another build's command. */
export function runTraining(
  folder: string,
  { problem = 'problem.json', flags = [] as string[], ritz = RITZ } = {},
): TrainingRun {
  const command = [ritz, 'train', problem, '--out', 'model.ritz', '--json', ...flags];
  const started = performance.now();
  const [summary, report] = execFileSync(process.execPath, ['--import', REPORT_USAGE, ...command], {
    cwd: folder,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
  }).split('\n');
  const seconds = (performance.now() - started) / 1000;
  const usage = JSON.parse(report) as NodeJS.ResourceUsage;
  return {
    summary: JSON.parse(summary) as ModelSummary,
    seconds,
    cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    megabytes: usage.maxRSS / 1024,
  };
}
