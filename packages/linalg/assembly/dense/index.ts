export function denseUnused(): void {}
