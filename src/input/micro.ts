// Runs dist/micro.wasm. It needs no file system, and nothing of the full checker.
import type { Include, Limits, Source } from "../checker/check.js";

export interface MicroFiles {
  readonly query: Source;
  readonly proof: Source;
  /** Opens the first rule file. That waits until the query is seen to be plain. */
  rules(): Source;
  readonly include: Include;
}

export interface MicroVerdict {
  readonly word: (typeof WORDS)[number];
  /** Where it stopped. The column counts bytes. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

interface Exports extends Record<"verdict" | "file" | "line", WebAssembly.Global> {
  readonly memory: WebAssembly.Memory;
  begin(pages: number, steps: number, nesting: number, digits: number, size: number): void;
  column(): number;
  advance(): void;
  finish(): void;
}

const WORDS = ["valid", "invalid", "error", "incomplete", "limit"] as const;
const PAGES_PER_MEGABYTE = 16;
/** The query and the proof come before. */
const FIRST_RULE_FILE = 2;

const asInt32 = (limit: number): number => Math.min(Math.floor(limit), 2 ** 31 - 1);

/** One check, in an instance of its own. What a source throws is passed on. */
export class MicroCheck {
  /** How the module stopped, if it has refused the input. */
  trap?: WebAssembly.RuntimeError;
  private readonly exports: Exports;
  private readonly sources: Source[];

  /** Reads the query and the rules. */
  constructor(
    module: WebAssembly.Module,
    private readonly files: MicroFiles,
    { memory, steps, nesting, digits, size }: Limits,
  ) {
    this.sources = [files.query, files.proof];
    const input = { read: this.read.bind(this), include: this.include.bind(this) };
    this.exports = new WebAssembly.Instance(module, { input }).exports as unknown as Exports;
    const pages = asInt32(memory * PAGES_PER_MEGABYTE);
    this.run(() =>
      this.exports.begin(pages, asInt32(steps), asInt32(nesting), asInt32(digits), asInt32(size)),
    );
  }

  /** For a proof that arrives in pieces: checks what its source can give for now. False once the check has failed. */
  advance(): boolean {
    return this.run(this.exports.advance);
  }

  /** Checks the rest of the proof. */
  verdict(): MicroVerdict {
    this.run(this.exports.finish);
    const { verdict, file, line, column } = this.exports;
    const { name } = this.sources[file.value];
    return { word: WORDS[verdict.value], file: name, line: line.value, column: column() };
  }

  private run(step: () => void): boolean {
    try {
      if (!this.trap) step();
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      this.trap = error;
    }
    return !this.trap;
  }

  private read(file: number, address: number, room: number): number {
    if (file === FIRST_RULE_FILE) this.sources[file] ??= this.files.rules();
    return this.sources[file].read(this.bytesAt(address, room));
  }

  private include(from: number, address: number, length: number): number {
    const path = String.fromCharCode(...this.bytesAt(address, length)).replaceAll('""', '"');
    const source = this.files.include(path, this.sources[from].name);
    const known = this.sources.findIndex(({ name }, file) => file >= FIRST_RULE_FILE && name === source.name);
    return known >= 0 ? known : this.sources.push(source) - 1;
  }

  private bytesAt(address: number, length: number): Uint8Array {
    return new Uint8Array(this.exports.memory.buffer, address, length);
  }
}
