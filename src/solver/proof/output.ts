import type { Proof } from "./builder.js";
import { NameSupply } from "./names.js";

/** Takes a proof piece by piece. The text is bytes, one to a character: save it as "latin1". */
export type Sink = (text: string) => void;

const CHUNK = 1 << 16;
const NAMES_PER_DROP = 32;

/** A stream of proof commands, and the names that they define. */
export class Output {
  bytes = 0;
  private buffer = "";
  private readonly supply: NameSupply;
  private issued = 0;
  private readonly dead: string[] = [];
  private readonly free: string[] = [];
  /** How many more times each name must be released, since it was handed out again. */
  private readonly sharers = new Map<string, number>();

  constructor(
    private readonly sink: Sink,
    isTaken: (name: string) => boolean,
  ) {
    this.supply = new NameSupply("global", isTaken);
  }

  command(text: string): void {
    this.buffer += `${text}\n`;
    if (this.buffer.length >= CHUNK) this.flush();
  }

  newName(): string {
    return this.free.pop() ?? this.supply.at(this.issued++);
  }

  define(value: Proof): string {
    const name = this.newName();
    this.command(`(let ${name} ${value})`);
    return name;
  }

  /** Hands out a name again, in place of a command that would give it a second one. */
  share(name: string): string {
    this.sharers.set(name, (this.sharers.get(name) ?? 0) + 1);
    return name;
  }

  /** No later command uses the name. */
  release(name: string): void {
    const sharers = this.sharers.get(name);
    if (sharers) return void this.sharers.set(name, sharers - 1);
    if (this.dead.push(name) < NAMES_PER_DROP) return;
    this.command(`(drop ${this.dead.join(" ")})`);
    this.free.push(...this.dead.splice(0));
  }

  flush(): void {
    this.bytes += this.buffer.length;
    this.sink(this.buffer);
    this.buffer = "";
  }
}
