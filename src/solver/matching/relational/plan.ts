import type { Atom, ConjunctiveQuery } from "../query.js";
import { ARGS, CLASS, type Index } from "../relation.js";

/** A column of an atom, and the slot that it must equal. */
export interface Cell {
  readonly column: number;
  readonly slot: number;
}

/** A level of an atom's trie: `index`, to be asked for the classes in the slots `key`. */
export interface Lookup {
  readonly index: Index;
  readonly key: readonly number[];
}

/** An atom's part in binding one slot. */
export interface Participant {
  readonly atom: Atom;
  /** Lists the values that the atom allows, each once, in `column`. */
  readonly offer: Lookup;
  readonly column: number;
  /** Tests one value. */
  readonly probe: Lookup;
  /** The further columns in which the slot stands. */
  readonly twins: readonly number[];
  /** Whether the slot is the atom's last, so that a lookup gives the very row that matches. */
  readonly completes: boolean;
  readonly mustBeOld: boolean;
}

export const enum StepKind {
  /** Binds `slot` to each value that all participants allow. */
  Intersect,
  /** Goes on if `lookup` finds some row. */
  Exists,
  /** Binds `cells` from each row of `lookup`. They occur nowhere else, so there is nothing to intersect. */
  Scan,
}

export interface JoinStep {
  readonly kind: StepKind;
  readonly slot: number;
  readonly participants: readonly Participant[];
  readonly atom: Atom | undefined;
  readonly lookup: Lookup | undefined;
  readonly cells: readonly Cell[];
  readonly mustBeOld: boolean;
}

export interface JoinPlan {
  readonly query: ConjunctiveQuery;
  /** What a row of the seed binds, and what it must then agree with. */
  readonly binds: readonly Cell[];
  readonly checks: readonly Cell[];
  readonly steps: readonly JoinStep[];
}

/** The class of a top is of no interest, so its atom has no such column. */
function cellsOf({ args, slot, parent }: Atom): Cell[] {
  const cells = args.map((arg, position) => ({ column: ARGS + position, slot: arg }));
  return parent ? [{ column: CLASS, slot }, ...cells] : cells;
}

/**
 * Plans a generic join. With a `seed`, the plan finds the matches in which that atom is a given new row
 * and all later atoms are old ones; the plans for all seeds together find each new match once.
 */
export function plan(query: ConjunctiveQuery, seed?: Atom): JoinPlan {
  const planner = new Planner(query, seed, new Set(query.grounds.map((atom) => atom.slot)));
  const binds: Cell[] = [];
  const checks: Cell[] = [];
  for (const cell of seed ? cellsOf(seed) : []) {
    (planner.bound.has(cell.slot) ? checks : binds).push(cell);
    planner.bound.add(cell.slot);
  }
  return { query, binds, checks, steps: planner.steps() };
}

class Planner {
  /** The atoms that no step has completed. */
  private readonly open = new Map<Atom, Cell[]>();

  constructor(
    query: ConjunctiveQuery,
    private readonly seed: Atom | undefined,
    readonly bound: Set<number>,
  ) {
    for (const atom of query.atoms) if (atom !== seed && !atom.ground) this.open.set(atom, cellsOf(atom));
  }

  steps(): JoinStep[] {
    const anchored = [...this.open.keys()].filter((atom) => this.boundCells(atom).length > 0);
    const guards = new Map(anchored.map((atom) => [atom, this.access(StepKind.Exists, atom)]));
    const steps: JoinStep[] = [];
    for (const joined = this.joinedSlots(); joined.size > 0;) {
      const [slot, atoms] = this.cheapest(joined);
      joined.delete(slot);
      steps.push(this.intersection(slot, atoms));
    }
    for (const atom of this.open.keys()) steps.push(this.access(StepKind.Scan, atom));
    // The first step tests its own atoms at once.
    for (const { atom } of steps.length > 0 ? [steps[0], ...steps[0].participants] : []) guards.delete(atom!);
    return [...guards.values(), ...steps];
  }

  /** The unbound slots that stand in more than one cell, with their atoms. */
  private joinedSlots(): Map<number, Atom[]> {
    const occurrences = new Map<number, Atom[]>();
    for (const [atom, cells] of this.open) {
      for (const { slot } of cells) occurrences.set(slot, [...(occurrences.get(slot) ?? []), atom]);
    }
    const joined = [...occurrences].filter(([slot, atoms]) => atoms.length > 1 && !this.bound.has(slot));
    return new Map(joined.map(([slot, atoms]) => [slot, [...new Set(atoms)]]));
  }

  /**
   * The variable order: first a class that its arguments determine, then the slot that most atoms narrow
   * through bound columns, then the one in most atoms, then the one with the smallest relation.
   */
  private cheapest(joined: Map<number, Atom[]>): [number, Atom[]] {
    const merits = ([slot, atoms]: [number, Atom[]]): number[] => [
      Number(atoms.some((atom) => atom.slot === slot && atom.args.every((arg) => this.bound.has(arg)))),
      atoms.filter((atom) => this.boundCells(atom).length > 0).length,
      atoms.length,
      -Math.min(...atoms.map((atom) => atom.relation.size)),
    ];
    return [...joined]
      .map((entry) => ({ entry, merits: merits(entry) }))
      .reduce((best, next) => {
        const first = best.merits.findIndex((merit, i) => merit !== next.merits[i]);
        return first >= 0 && next.merits[first] > best.merits[first] ? next : best;
      }).entry;
  }

  private intersection(slot: number, atoms: readonly Atom[]): JoinStep {
    const participants = atoms.map((atom): Participant => {
      const cells = this.open.get(atom)!;
      const [column, ...twins] = cells.filter((cell) => cell.slot === slot).map((cell) => cell.column);
      const known = (cell: Cell): boolean => this.bound.has(cell.slot);
      const before = cells.filter(known);
      const after = cells.filter((cell) => known(cell) || cell.slot === slot);
      const completes = after.length === cells.length;
      const probe = lookup(atom, after);
      // Rows that complete an atom differ in the slot anyway. Others need an index that skips repeats.
      const offer = lookup(atom, before, completes ? undefined : probe.index);
      if (completes) this.open.delete(atom);
      const mustBeOld = completes && this.mustBeOld(atom);
      return { atom, offer, column, probe, twins, completes, mustBeOld };
    });
    this.bound.add(slot);
    const kind = StepKind.Intersect;
    return { kind, slot, participants, atom: undefined, lookup: undefined, cells: [], mustBeOld: false };
  }

  private access(kind: StepKind, atom: Atom): JoinStep {
    const cells = this.open.get(atom)!.filter(({ slot }) => !this.bound.has(slot));
    const mustBeOld = this.mustBeOld(atom);
    return {
      kind,
      slot: 0,
      participants: [],
      atom,
      lookup: lookup(atom, this.boundCells(atom)),
      cells,
      mustBeOld,
    };
  }

  private boundCells(atom: Atom): Cell[] {
    return this.open.get(atom)!.filter(({ slot }) => this.bound.has(slot));
  }

  private mustBeOld(atom: Atom): boolean {
    return this.seed !== undefined && atom.slot > this.seed.slot;
  }
}

function lookup({ relation }: Atom, cells: readonly Cell[], finer?: Index): Lookup {
  const columns = cells.map((cell) => cell.column);
  return { index: relation.index(columns, finer), key: cells.map((cell) => cell.slot) };
}
