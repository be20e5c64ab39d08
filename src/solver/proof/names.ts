const UPPER = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const LOWER = "abcdefghijklmnopqrstuvwxyz";
const DIGITS = "0123456789";

/** Short names that no query symbol, rule or reserved word has. */
export class NameSupply {
  private readonly names: string[] = [];
  private tried = 0;

  private constructor(
    private readonly spell: (index: number) => string,
    private readonly isTaken: (name: string) => boolean,
  ) {}

  /** Names that start with a capital, for commands. */
  static global(isTaken: (name: string) => boolean): NameSupply {
    return new NameSupply((index) => spell(index, UPPER, UPPER + LOWER + DIGITS), isTaken);
  }

  /** Names of one small letter and then no other, for use inside a command. */
  static local(isTaken: (name: string) => boolean): NameSupply {
    return new NameSupply((index) => spell(index, LOWER, UPPER + DIGITS), isTaken);
  }

  at(index: number): string {
    while (this.names.length <= index) {
      const name = this.spell(this.tried++);
      if (!this.isTaken(name)) this.names.push(name);
    }
    return this.names[index];
  }
}

function spell(index: number, initials: string, others: string): string {
  let name = initials[index % initials.length];
  for (let rest = Math.floor(index / initials.length); rest > 0; rest = Math.floor(rest / others.length)) {
    name += others[--rest % others.length];
  }
  return name;
}
