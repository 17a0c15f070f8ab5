import type { Command } from 'commander';

const SERVER = '--server http://127.0.0.1:8080';
const FIN = 'thermal-fin.ritz bi=0.3 t=0.25';

/** By command. test/manual.system.test.ts runs them all, in the order of the commands. */
const EXAMPLES: Readonly<Record<string, readonly string[]>> = {
  ritz: ['ritz init plate.yaml', 'ritz train plate.yaml', 'ritz solve plate.ritz width=2 k=0.5'],
  init: ['ritz init', 'ritz init channel.yaml --example venturi'],
  check: ['ritz check problem.yaml', 'ritz check venturi --json'],
  train: [
    'ritz train problem.yaml --out small.ritz --tolerance 1e-3',
    `ritz train venturi ${SERVER}`,
    'ritz train small.ritz --again --tolerance 1e-5',
  ],
  solve: [`ritz solve ${FIN}`, `ritz solve thermal-fin bi=0.3 t=0.25 ${SERVER} --json`],
  gradient: [`ritz gradient ${FIN} --outputs t_root --hessian`],
  'error-bound': [`ritz error-bound ${FIN} --size 5`],
  field: [
    `ritz field ${FIN} --out fin.vtu`,
    'ritz field venturi.ritz height=0.3 length=3 radius=0.15 --fields velocity --out flow.svg',
  ],
  sweep: ["printf 'bi,t\\n0.2,0.3\\n0.4,0.3\\n' | ritz sweep thermal-fin.ritz - > results.csv"],
  optimize: [
    "ritz optimize thermal-fin.ritz --minimize 'volume + 85 * bi' --subject-to 't_root <= 0.85'",
  ],
  simulate: [
    'ritz train wall',
    "printf 'time,power\\n0,0\\n1,10\\n2,4\\n' > log.csv",
    'ritz simulate wall.ritz log.csv thickness=1 fan=3 --out wall.pvd',
  ],
  pareto: [
    "ritz pareto thermal-fin.ritz --minimize 'volume + 85 * bi' --minimize t_root --count 5",
  ],
  uncertainty: [
    "ritz uncertainty thermal-fin.ritz bi=uniform:0.2,0.4 t=normal:0.3,0.02 --sobol --event 't_root >= 0.9'",
  ],
  calibrate: [
    "printf 'time,power,hot\\n0,0,20\\n1,10,25.6\\n2,10,\\n3,10,29.2\\n' > readings.csv",
    'ritz calibrate wall.ritz readings.csv thickness=0.8 --unknown fan --noise hot=0.2',
  ],
  'state-space': [
    `echo '{"parameters": {"thickness": 1, "fan": 3, "power": 5}, "size": 4}' | ritz state-space wall.ritz -`,
  ],
  fmu: ['ritz fmu wall.ritz thickness=1 fan=3 --step 0.5'],
  verify: [`ritz verify ${FIN}`, 'ritz verify venturi.ritz --count 3'],
  models: ['ritz models thermal-fin.ritz', `ritz models ${SERVER}`],
  export: ['ritz export thermal-fin.ritz --no-source --out for-customer.ritz'],
  import: [`ritz import wall.ritz ${SERVER}`],
  aliases: [`ritz aliases fin-live thermal-fin ${SERVER}`, `ritz aliases ${SERVER}`],
  delete: [`ritz delete wall ${SERVER}`],
  jobs: [`ritz jobs ${SERVER}`],
  schema: ['ritz schema > problem.schema.json'],
  serve: ['ritz serve --data models --example thermal-fin'],
  worker: [
    'REDIS_URL=redis://127.0.0.1:6379 S3_ENDPOINT=http://127.0.0.1:8333 S3_BUCKET=ritz ritz worker',
  ],
};

const EXIT_CODES = `
Exit codes:
  0  done
  1  the work failed
  2  bad usage or input
  3  an answer was printed, but it misses the goal that was set
  4  verify found an error above its bound
  5  the server is away, busy, or refuses the key`;

export function addHelp(program: Command): void {
  for (const command of [program, ...program.commands]) {
    const lines = EXAMPLES[command.name()]?.map((line) => `  ${line}`);
    if (lines) command.addHelpText('after', ['\nExamples:', ...lines].join('\n'));
  }
  program.addHelpText('after', EXIT_CODES);
}
