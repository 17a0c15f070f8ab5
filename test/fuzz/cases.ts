// The process that fuzz.ts watches: `cases.ts TARGET FIRST_SEED COUNT`. It prints each seed before
// trying it, then how it went.
import { writeSync } from 'node:fs';
import { InputError } from '@ritz/errors';
import { seededRandom } from '@ritz/linalg';
import { TARGETS } from './targets.ts';

const [target, first, count] = process.argv.slice(2);
for (let seed = Number(first); seed < Number(first) + Number(count); seed++) {
  writeSync(1, `${seed} `);
  try {
    await TARGETS[target](seededRandom(seed));
    writeSync(1, 'read\n');
  } catch (error) {
    const outcome = error instanceof InputError ? 'refused' : JSON.stringify(String(error.stack));
    writeSync(1, `${outcome}\n`);
  }
}
