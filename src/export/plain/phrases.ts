// Writes the terms of a plain pair. Nothing here recurses.
import type { Sort } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Terms } from "../../checker/kernel/terms.js";
import { reachable } from "../graphs.js";
import type { Renaming } from "./renaming.js";
import { ARRAY_LAMBDA, type Phrase } from "./sharing.js";

/** Text, or a phrase that a command of the proof names. */
export type Piece = string | Phrase;

/** A phrase to be written under `depth` binders, where `lets` are in scope. Without them, it opens a region. */
interface Task {
  readonly phrase: Phrase;
  readonly depth: number;
  readonly lets?: ReadonlyMap<Phrase, string>;
  /** It is written out, though it has a name. */
  readonly isSpelled?: boolean;
}

/** In bytes: what a `let` inside a term costs. */
const LET = 20;
/** A longer list stays nested, since the micro checker has a limit on the items of one. */
export const MOST_ITEMS = 10_000;
/** The argument in which `(op a b c)` nests. Solvers agree on these. */
const NESTS_IN = new Map([
  ...[Op.And, Op.Or, Op.Implies].map((op) => [op, 1] as const),
  ...[Op.Add, Op.Sub, Op.Mul].map((op) => [op, 0] as const),
]);
const NO_NAMES: ReadonlyMap<Phrase, string> = new Map();

/** What the `define-fun` of an open phrase takes. */
interface Parameters {
  /** The sort of each free variable, by its index, the outermost first. */
  readonly variables: ReadonlyMap<number, Sort>;
  /** Its closed parts that are not the query's, and so may be more than a query can write. */
  readonly holes: readonly Phrase[];
}

export class PhraseWriter {
  /** The names that the query has defined so far. */
  private readonly defined = new Map<Phrase, string>();
  private readonly parameters = new Map<Phrase, Parameters>();
  // Of the text that is being written.
  private isForProof = false;
  private holes = NO_NAMES;
  private letCount = 0;

  constructor(
    private readonly terms: Terms,
    private readonly renaming: Renaming,
  ) {}

  inQuery(phrase: Phrase, depth = 0): string {
    return this.write({ phrase, depth }, false).join("");
  }

  /** The named phrases that the query has not defined are left for the proof to name. */
  inProof(phrase: Phrase, isSpelled = false): Piece[] {
    return this.write({ phrase, depth: 0, isSpelled }, true);
  }

  /** The `define-fun` that gives a phrase its name. */
  define(phrase: Phrase, name: string): string {
    const { terms, renaming } = this;
    const sortOf = ({ term }: Phrase): string => renaming.sort(terms.sort(term));
    const depth = terms.reach(phrase.term);
    const { variables, holes } = this.parametersOf(phrase);
    const params = [
      ...Array.from(variables, ([index, sort]) => this.parameter(depth - 1 - index, sort)),
      ...holes.map((hole, i) => `(${this.letName(i)} ${sortOf(hole)})`),
    ];
    const body = this.write(
      { phrase, depth },
      false,
      new Map(holes.map((hole, i) => [hole, this.letName(i)])),
    );
    this.defined.set(phrase, name);
    return `(define-fun ${name} (${params.join(" ")}) ${sortOf(phrase)} ${body.join("")})\n`;
  }

  parameter(level: number, sort: Sort): string {
    return `(${this.variable(level)} ${this.renaming.sort(sort)})`;
  }

  private variable(level: number): string {
    return this.renaming.local(2 * level);
  }

  private letName(count: number): string {
    return this.renaming.local(2 * count + 1);
  }

  private write(root: Task, isForProof: boolean, holes = NO_NAMES): Piece[] {
    this.isForProof = isForProof;
    this.holes = holes;
    this.letCount = holes.size;
    const pieces: Piece[] = [];
    for (const pending: (Piece | Task)[] = [root]; pending.length > 0;) {
      const next = pending.pop()!;
      if (typeof next === "string" || !("phrase" in next)) pieces.push(next);
      else for (const item of this.expand(next).reverse()) pending.push(item);
    }
    return pieces;
  }

  private hasName(phrase: Phrase): boolean {
    return this.holes.has(phrase) || (phrase.isNamed && (this.isForProof || this.defined.has(phrase)));
  }

  private expand(task: Task): (Piece | Task)[] {
    const { phrase, depth, lets, isSpelled } = task;
    // A text that still explodes ends at the limit on work.
    this.terms.budget.charge(4 + phrase.head.length);
    if (!isSpelled && this.hasName(phrase)) return this.mention(phrase, depth);
    if (!isSpelled && lets?.has(phrase)) return [lets.get(phrase)!];
    if (this.terms.op(phrase.term) === Op.Variable)
      return [this.variable(depth - 1 - this.terms.index(phrase.term))];
    const head = (this.isForProof && phrase.headInProof) || phrase.head;
    if (phrase.parts.length === 0) return [head];
    if (phrase.binds) return this.binder(phrase, depth);
    if (!lets) return this.region(task);
    const parts = this.flattened(phrase, lets).flatMap((part) => [" ", { phrase: part, depth, lets }]);
    return [`(${head}`, ...parts, ")"];
  }

  private mention(phrase: Phrase, depth: number): (Piece | Task)[] {
    const name = this.holes.get(phrase) ?? this.defined.get(phrase);
    if (this.terms.isClosed(phrase.term)) return [name ?? phrase];
    const { variables, holes } = this.parametersOf(phrase);
    const args = Array.from(variables.keys(), (index) => this.variable(depth - 1 - index));
    return [`(${name} ${args.join(" ")}`, ...holes.flatMap((hole) => [" ", { phrase: hole, depth }]), ")"];
  }

  private binder(phrase: Phrase, depth: number): (string | Task)[] {
    const { head } = phrase;
    const variables: string[] = [];
    let body = phrase;
    // To z3, a lambda over two variables is an array with two indices.
    do {
      variables.push(this.parameter(depth++, body.binds!));
      body = body.parts[0];
    } while (
      variables.length < MOST_ITEMS &&
      body.binds &&
      body.head === head &&
      head !== ARRAY_LAMBDA &&
      !this.hasName(body)
    );
    const opening = `(${head === ARRAY_LAMBDA ? "lambda" : head} (${variables.join(" ")}) `;
    const inner = { phrase: body, depth };
    return head === ARRAY_LAMBDA && this.isForProof
      ? [`(${head} ${opening}`, inner, "))"]
      : [opening, inner, ")"];
  }

  /** A phrase, under a `let` for each large part that it has twice outside any inner binder. */
  private region(task: Task): (string | Task)[] {
    const { phrase: root, depth } = task;
    if (root.bulk < 2 * LET) return [{ ...task, lets: NO_NAMES }];
    const counts = new Map([[root, 1]]);
    for (const { binds, parts } of counts.keys()) {
      for (const part of binds ? [] : parts)
        if (part.bulk > LET && !this.hasName(part)) counts.set(part, (counts.get(part) ?? 0) + 1);
    }
    const shared = [...counts.keys()]
      .filter((part) => counts.get(part)! > 1)
      .sort((a, b) => a.place - b.place);
    const lets = new Map(shared.map((part) => [part, this.letName(this.letCount++)]));
    const bindings = shared.flatMap((phrase) => [
      `(let ((${lets.get(phrase)} `,
      { phrase, depth, lets, isSpelled: true },
      ")) ",
    ]);
    return [...bindings, { ...task, lets }, ")".repeat(shared.length)];
  }

  private flattened(phrase: Phrase, lets: ReadonlyMap<Phrase, string>): Phrase[] {
    const op = this.terms.op(phrase.term);
    const side = NESTS_IN.get(op);
    if (side === undefined) return phrase.parts;
    const parts: Phrase[] = [];
    let inner = phrase;
    do {
      parts.push(inner.parts[1 - side]);
      inner = inner.parts[side];
    } while (
      parts.length < MOST_ITEMS &&
      this.terms.op(inner.term) === op &&
      !this.hasName(inner) &&
      !lets.has(inner)
    );
    parts.push(inner);
    return side === 0 ? parts.reverse() : parts;
  }

  private parametersOf(root: Phrase): Parameters {
    const { terms, parameters } = this;
    const isNew = (phrase: Phrase): boolean => !terms.isClosed(phrase.term) && !parameters.has(phrase);
    const unknown = reachable([root].filter(isNew), ({ parts }) => parts.filter(isNew));
    for (const phrase of [...unknown].sort((a, b) => a.place - b.place)) {
      const { term, binds, parts } = phrase;
      const free = parts
        .flatMap((part) => [...(parameters.get(part)?.variables ?? [])])
        .map(([index, sort]): [number, Sort] => [binds ? index - 1 : index, sort])
        .filter(([index]) => index >= 0);
      if (terms.op(term) === Op.Variable) free.push([terms.index(term), terms.sort(term)]);
      const holes = parts.flatMap((part) => parameters.get(part)?.holes ?? (part.isInQuery ? [] : part));
      terms.budget.charge(8 * (free.length + holes.length));
      parameters.set(phrase, {
        variables: new Map(free.sort(([a], [b]) => b - a)),
        holes: [...new Set(holes)],
      });
    }
    return parameters.get(root) ?? { variables: new Map(), holes: [] };
  }
}
