// npm run fuzz -- [--target NAME] [--seed FIRST] [--count N]
import { parseArgs } from 'node:util';
import { fuzz, TARGET_NAMES } from './fuzz.ts';

const SHOWN_FAULTS = 10;

const { target, seed, count } = parseArgs({
  options: {
    target: { type: 'string', multiple: true, default: TARGET_NAMES },
    seed: { type: 'string', default: String(Date.now()) },
    count: { type: 'string', default: '100000' },
  },
}).values;

for (const name of target) {
  const { read, refused, faults } = await fuzz(name, seed, count);
  console.log(
    `${name}, from seed ${seed}: ${read} read, ${refused} refused, ${faults.length} faults`,
  );
  for (const fault of faults.slice(0, SHOWN_FAULTS)) console.log(fault);
  if (faults.length > 0) process.exitCode = 1;
}
