export { FolderStore } from './folder-store.ts';
export { readRange } from './read-range.ts';
export { type S3Settings, S3Store } from './s3-store.ts';
export * from './store.ts';
