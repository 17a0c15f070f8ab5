// What the build puts in wasm/, which lies beside both src/ and the bundle's folder.
import { readFileSync } from 'node:fs';

const modules: Record<string, WebAssembly.Module | undefined> = {};

export function builtFile(name: string): URL {
  return new URL(`../wasm/${name}`, import.meta.url);
}

/** A module takes either shared memories or private ones, so the kernels are compiled for each. */
export function kernelModule(shared: boolean): WebAssembly.Module {
  return builtModule(shared ? 'shared-kernels' : 'kernels');
}

export function builtModule(name: string): WebAssembly.Module {
  return (modules[name] ??= new WebAssembly.Module(readFileSync(builtFile(`${name}.wasm`))));
}
