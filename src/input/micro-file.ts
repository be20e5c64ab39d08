import { readFileSync } from "node:fs";
import { packageFile } from "./files.js";

let module: WebAssembly.Module | undefined;

export const microModule = (): WebAssembly.Module =>
  (module ??= new WebAssembly.Module(readFileSync(packageFile("dist/micro.wasm"))));
