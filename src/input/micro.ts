// Runs dist/micro.wasm. It needs no file system, and nothing of the full checker.
import type { Include, Limits, Source } from "../checker/check.js";
import type { Position, Verdict } from "../results/check.js";

export interface RuleSources {
  first(): Source;
  readonly include: Include;
  /** Called once all the files have been read. Throws if they are not the right ones. */
  requirePin?(): void;
}

export interface MicroSetup {
  module(): WebAssembly.Module;
  /** None is opened until the query is seen to be plain. */
  readonly rules: RuleSources;
}

/** The verdict and where the module stopped, with the column in bytes. Or what kept it from a verdict. */
export type Opinion =
  ({ readonly word: Verdict } & Position) | { readonly word?: undefined; readonly error: unknown };

interface Exports extends Record<"verdict" | "file" | "line", WebAssembly.Global> {
  readonly memory: WebAssembly.Memory;
  begin(pages: number, steps: number, nesting: number, digits: number, size: number): void;
  advance(): void;
  finish(): void;
  column(): number;
}

const WORDS = ["valid", "invalid", "error", "incomplete", "limit"] as const;
const PAGES_PER_MEGABYTE = 16;
/** The query and the proof come before. */
const FIRST_RULE_FILE = 2;

/** One check, in an instance of its own. It throws nothing. */
export class MicroCheck {
  /** A refusal is a trap. */
  stopped?: { readonly error: unknown };
  private exports!: Exports;
  private readonly sources: Source[];

  /** Reads the query and the rules. */
  constructor(
    private readonly setup: MicroSetup,
    query: Source,
    proof: Source,
    { memory, steps, nesting, digits, size }: Limits,
  ) {
    this.sources = [query, proof];
    const input = { read: this.read.bind(this), include: this.include.bind(this) };
    const int32 = (limit: number): number => Math.min(Math.floor(limit), 2 ** 31 - 1);
    this.run(() => {
      this.exports = new WebAssembly.Instance(setup.module(), { input }).exports as unknown as Exports;
      this.exports.begin(
        int32(memory * PAGES_PER_MEGABYTE),
        int32(steps),
        int32(nesting),
        int32(digits),
        int32(size),
      );
      setup.rules.requirePin?.();
    });
  }

  /** For a proof that arrives in pieces: checks what its source can give for now. False once the check has failed. */
  advance(): boolean {
    return this.run(() => this.exports.advance());
  }

  /** Checks the rest of the proof. */
  opinion(): Opinion {
    this.run(() => this.exports.finish());
    const { stopped, exports } = this;
    if (stopped && !(exports && stopped.error instanceof WebAssembly.RuntimeError)) return stopped;
    const { verdict, file, line, column } = exports;
    return {
      word: WORDS[verdict.value],
      file: this.sources[file.value].name,
      line: line.value,
      column: column(),
    };
  }

  private run(step: () => void): boolean {
    try {
      if (!this.stopped) step();
    } catch (error) {
      this.stopped = { error };
    }
    return !this.stopped;
  }

  private read(file: number, address: number, room: number): number {
    if (file === FIRST_RULE_FILE) this.sources[file] ??= this.setup.rules.first();
    return this.sources[file].read(new Uint8Array(this.exports.memory.buffer, address, room));
  }

  private include(from: number, address: number, length: number): number {
    const path = String.fromCharCode(...new Uint8Array(this.exports.memory.buffer, address, length));
    const source = this.setup.rules.include(path.replaceAll('""', '"'), this.sources[from].name);
    const known = this.sources.findIndex(({ name }, file) => file >= FIRST_RULE_FILE && name === source.name);
    return known >= 0 ? known : this.sources.push(source) - 1;
  }
}
