export * from './dense/index';
export * from './frontal/index';
