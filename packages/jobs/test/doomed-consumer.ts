// A process for tests to kill: it takes one job and never finishes it. Argument: a folder or a URL.
import { consumeRedis, LocalQueue } from '@ritz/jobs';

const place = process.argv[2];
const processor = () => {
  console.log('running');
  return new Promise(() => {});
};
process.stdin.resume().on('end', () => process.exit());
if (place.startsWith('redis:')) consumeRedis(place, processor, { lockMs: 600 });
else (await LocalQueue.open(place)).consume(processor);
