// The least that Fastify can do for a JSON request, with all its defaults.
import Fastify from 'fastify';

const app = Fastify();
app.get('/', () => ({ hello: 'world' }));
app.post('/', () => ({ hello: 'world' }));
app.get('/metrics', () => {
  const { user, system } = process.cpuUsage();
  return `process_cpu_seconds_total ${(user + system) / 1e6}\n`;
});
console.log(await app.listen({ host: '127.0.0.1', port: 0 }));
