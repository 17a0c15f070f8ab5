// What the build puts in wasm/, which lies beside both src/ and the bundle's folder.
import { readFileSync } from 'node:fs';

const modules: WebAssembly.Module[] = [];

export function builtFile(name: string): URL {
  return new URL(`../wasm/${name}`, import.meta.url);
}

/** A module takes either shared memories or private ones, so the kernels are compiled for each. */
export function kernelModule(shared: boolean): WebAssembly.Module {
  return (modules[Number(shared)] ??= new WebAssembly.Module(
    readFileSync(builtFile(shared ? 'shared-kernels.wasm' : 'kernels.wasm')),
  ));
}
