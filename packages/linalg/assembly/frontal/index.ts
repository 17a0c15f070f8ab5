export function frontalUnused(): void {}
