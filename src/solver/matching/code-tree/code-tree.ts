import type { Algorithm, Reporter } from "../algorithm.js";
import type { TermDatabase } from "../database.js";
import { PerRelation } from "../per-relation.js";
import type { ConjunctiveQuery } from "../query.js";
import { type Program, compile } from "./compile.js";
import { AbstractMachine } from "./machine.js";
import { PathIndex } from "./path-index.js";
import { type CodeTree, emptyTree, insert, removeFirstBranch } from "./tree.js";

/**
 * The matcher of de Moura and Bjørner, "Efficient E-matching for SMT solvers". Patterns with one head
 * share a tree of instructions, which runs on the candidates that the inverted path index finds. A
 * multi-pattern enters the trees once for each of its patterns.
 */
export class CodeTreeMatcher implements Algorithm {
  private readonly trees = new PerRelation(emptyTree);
  private readonly machine: AbstractMachine;
  private readonly paths: PathIndex;
  private readonly programs = new Map<ConjunctiveQuery, Program[]>();
  /** Where each running program branches off its tree. */
  private readonly forks: CodeTree[] = [];

  constructor(database: TermDatabase, reporter: Reporter) {
    this.machine = new AbstractMachine(database, reporter);
    this.paths = new PathIndex(database, (relation, row) =>
      this.machine.enter(this.trees.get(relation), row),
    );
  }

  update(): void {
    this.paths.collect();
  }

  start(query: ConjunctiveQuery): void {
    let programs = this.programs.get(query);
    if (!programs) this.programs.set(query, (programs = query.tops.map((top) => compile(query, top))));
    for (const program of programs) {
      this.machine.reserve(program.registerCount);
      this.forks.push(insert(this.trees.get(program.top), program));
    }
    for (const atom of query.atoms) this.paths.count(atom, 1);

    const cheapest = programs.reduce((best, program) => (program.top.size < best.top.size ? program : best));
    const alone = emptyTree(cheapest.top);
    insert(alone, cheapest);
    for (let row = 0; row < cheapest.top.size; row++) this.machine.enter(alone, row);
  }

  stop(query: ConjunctiveQuery): void {
    for (let i = 0; i < query.tops.length; i++) removeFirstBranch(this.forks.pop()!);
    for (const atom of query.atoms) this.paths.count(atom, -1);
  }
}
