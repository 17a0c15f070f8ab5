export { LocalQueue } from './local/local-queue.ts';
export * from './queue.ts';
export { consumeRedis } from './redis/consume-redis.ts';
export { RedisQueue } from './redis/redis-queue.ts';
export { isJobId } from './status.ts';
