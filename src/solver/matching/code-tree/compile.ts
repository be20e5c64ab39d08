import type { Atom, ConjunctiveQuery } from "../query.js";
import { ARGS, CLASS, type Index, NONE, type Relation } from "../relation.js";

export const enum Opcode {
  /** Loads the arguments of a candidate into registers 0 and up. */
  Init,
  /** Goes on if register `inputs[0]` holds the class of the ground term `relation`. */
  Check,
  /** Goes on if registers `inputs[0]` and `inputs[1]` hold the same class. */
  Compare,
  /** Loads the class of the ground term `relation` into register `output`. */
  Constant,
  /** Tries each row that `index` lists under the registers `inputs`, with its arguments from `output` up. */
  Bind,
  /** Reports a match of `query`, whose variables are in the registers `inputs`. */
  Yield,
}

export interface MatchInstruction {
  readonly opcode: Opcode;
  readonly inputs: readonly number[];
  readonly output: number;
  readonly relation: Relation | undefined;
  readonly index: Index | undefined;
  readonly query: ConjunctiveQuery | undefined;
}

export interface Program {
  readonly top: Relation;
  readonly instructions: readonly MatchInstruction[];
  readonly registerCount: number;
}

/** The program that finds the matches of a query, given a candidate for the pattern `first`. */
export function compile(query: ConjunctiveQuery, first: Atom): Program {
  return new Compiler(query).compile(first);
}

/** Registers are numbered in order of use, so patterns that begin alike get the same first instructions. */
class Compiler {
  private readonly instructions: MatchInstruction[] = [];
  /** By slot: the register that holds it, once one does. */
  private readonly registers: number[] = [];
  private registerCount = 0;
  /** Applications whose class is in a register, and that are still to be entered. */
  private readonly pending: Atom[] = [];

  constructor(private readonly query: ConjunctiveQuery) {
    for (let slot = 0; slot < query.slotCount; slot++) this.registers.push(NONE);
  }

  compile(first: Atom): Program {
    const { query, pending } = this;
    const others = query.tops.filter((top) => top !== first);
    this.receiveArguments(first, []);
    while (pending.length + others.length > 0) {
      if (pending.length > 0) this.enter(this.takeBest(pending));
      else this.continueWith(this.takeBest(others));
    }
    this.emit(Opcode.Yield, this.registers.slice(0, query.variableCount), undefined, undefined, query);
    return { top: first.relation, instructions: this.instructions, registerCount: this.registerCount };
  }

  /** Removes the application that is likely to have the fewest candidates. */
  private takeBest(atoms: Atom[]): Atom {
    let best = 0;
    for (let i = 1; i < atoms.length; i++) if (this.known(atoms[i]) > this.known(atoms[best])) best = i;
    return atoms.splice(best, 1)[0];
  }

  /** How many of the variables under an atom are bound. */
  private known(atom: Atom): number {
    let count = 0;
    for (const slot of atom.args) {
      const child = this.query.atomIn(slot);
      count += child ? this.known(child) : Number(this.registers[slot] !== NONE);
    }
    return count;
  }

  private enter(atom: Atom): void {
    this.emit(Opcode.Bind, [this.registers[atom.slot]], atom.relation, atom.relation.index([CLASS]));
    this.receiveArguments(atom, []);
  }

  /** Starts a further pattern of a multi-pattern, among the parents of its known arguments. */
  private continueWith(atom: Atom): void {
    const { relation, args } = atom;
    const positions: number[] = [];
    args.forEach((slot, position) => {
      const child = this.query.atomIn(slot);
      if (child?.ground) {
        this.emit(Opcode.Constant, [], child.relation);
        this.registers[slot] = this.registerCount++;
      }
      if (this.registers[slot] !== NONE) positions.push(position);
    });
    const inputs = positions.map((position) => this.registers[args[position]]);
    this.emit(Opcode.Bind, inputs, relation, relation.index(positions.map((position) => ARGS + position)));
    this.receiveArguments(atom, positions);
  }

  /** Emits the cheap tests on the arguments that were just loaded, but for those an index has `tested`. */
  private receiveArguments({ args }: Atom, tested: readonly number[]): void {
    const { registers } = this;
    const first = this.registerCount;
    this.registerCount += args.length;
    args.forEach((slot, position) => {
      if (tested.includes(position)) return;
      const child = this.query.atomIn(slot);
      const register = first + position;
      if (child?.ground) this.emit(Opcode.Check, [register], child.relation);
      else if (registers[slot] !== NONE) this.emit(Opcode.Compare, [registers[slot], register]);
      else {
        registers[slot] = register;
        if (child) this.pending.push(child);
      }
    });
  }

  private emit(
    opcode: Opcode,
    inputs: number[],
    relation?: Relation,
    index?: Index,
    query?: ConjunctiveQuery,
  ): void {
    this.instructions.push({ opcode, inputs, output: this.registerCount, relation, index, query });
  }
}
