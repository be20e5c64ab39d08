import type { Pattern, Trigger } from "./matcher.js";
import type { Relation } from "./relation.js";

/** An application or a ground term in a trigger: `relation(slot; args)`. */
export interface Atom {
  readonly relation: Relation;
  readonly ground: boolean;
  /** The slot of its own class. */
  readonly slot: number;
  readonly args: readonly number[];
  /** Where it stands. The top of a pattern has no parent. */
  parent: Atom | undefined;
  position: number;
}

export interface Schema {
  applications(head: number, arity: number): Relation;
  ground(node: number): Relation;
}

/**
 * A trigger as a conjunctive query. Slots stand for classes: first those of the trigger's variables,
 * then one for each atom. So f(x, g(x)) is g(1; 0), f(2; 0, 1).
 */
export class ConjunctiveQuery {
  /** Children come before their parent. */
  readonly atoms: Atom[] = [];
  readonly tops: readonly Atom[];
  readonly grounds: readonly Atom[];
  readonly variableCount: number;
  readonly variableSlots: number[] = [];

  constructor(
    readonly id: number,
    trigger: Trigger,
    schema: Schema,
  ) {
    this.variableCount = trigger.variableCount;
    for (let slot = 0; slot < this.variableCount; slot++) this.variableSlots.push(slot);
    this.tops = trigger.patterns.map((pattern) => this.atomIn(this.flatten(pattern, schema))!);
    this.grounds = this.atoms.filter((atom) => atom.ground);
  }

  get slotCount(): number {
    return this.variableCount + this.atoms.length;
  }

  /** The atom whose class a slot holds, or undefined for a variable. */
  atomIn(slot: number): Atom | undefined {
    return slot < this.variableCount ? undefined : this.atoms[slot - this.variableCount];
  }

  /** Puts the class of each ground term into its slot. */
  loadGrounds(slots: Int32Array): void {
    for (const { slot, relation } of this.grounds) slots[slot] = relation.groundClass();
  }

  private flatten(pattern: Pattern, schema: Schema): number {
    if (pattern.kind === "variable") return pattern.index;
    if (pattern.kind === "ground") return this.addAtom(schema.ground(pattern.node), true, []);
    const slots = pattern.args.map((arg) => this.flatten(arg, schema));
    return this.addAtom(schema.applications(pattern.head, slots.length), false, slots);
  }

  private addAtom(relation: Relation, ground: boolean, args: number[]): number {
    const atom: Atom = { relation, ground, slot: this.slotCount, args, parent: undefined, position: 0 };
    for (let position = 0; position < args.length; position++) {
      const child = this.atomIn(args[position]);
      if (!child) continue;
      child.parent = atom;
      child.position = position;
    }
    this.atoms.push(atom);
    return atom.slot;
  }
}
