import { PerRelation } from "../per-relation.js";
import { ARGS, DEAD, type Relation, STATE } from "../relation.js";
import { NOTHING, type STree, UNIT } from "./s-trees.js";
import type { LinearPattern } from "./linear-patterns.js";
import { SubtriggerMatcher, type Top } from "./subtrigger.js";

/** A node of the discrimination tree, which has a level for each argument. */
class Choice {
  /** Where a variable leads, and where each ground term does. */
  wildcard: Choice | undefined = undefined;
  readonly grounds: { term: Relation; next: Choice }[] = [];
  /** At a leaf: the running patterns that end here, and what this round has found for them. */
  readonly tops: Top[] = [];
  found: STree = NOTHING;
}

/** Variables have no names in a linear pattern, so a repeated one needs no exception. */
const isFlat = (pattern: LinearPattern): boolean => pattern.args.every((arg) => !arg || arg.ground);

/**
 * The flat matcher of the same paper. Patterns whose arguments are all variables or ground terms share
 * one index for each head, which each application walks once. The others go to the subtrigger matcher.
 */
export class FlatMatcher extends SubtriggerMatcher {
  private readonly indexes = new PerRelation(() => new Choice());
  private readonly reached: Choice[] = [];

  protected override enter(top: Top): void {
    if (isFlat(top.pattern)) this.leaf(top.pattern).tops.push(top);
    else super.enter(top);
  }

  protected override leave(top: Top): void {
    if (isFlat(top.pattern)) this.leaf(top.pattern).tops.pop();
    else super.leave(top);
  }

  protected override matchRows(relation: Relation, rows: readonly number[]): void {
    super.matchRows(relation, rows);
    const index = this.indexes.peek(relation);
    if (!index) return;
    for (const row of rows) if (relation.cell(row, STATE) !== DEAD) this.walk(index, relation, row, 0);
    for (let leaf; (leaf = this.reached.pop()); leaf.found = NOTHING) {
      for (const top of leaf.tops) this.learn(top, leaf.found);
    }
  }

  private walk(choice: Choice, relation: Relation, row: number, position: number): void {
    if (position === relation.arity) return this.arrive(choice, relation, row);
    if (choice.wildcard) this.walk(choice.wildcard, relation, row, position + 1);
    const root = relation.cell(row, ARGS + position);
    for (const { term, next } of choice.grounds) {
      // A ground term has no row while all of its triggers are stopped.
      if (term.size > 0 && term.groundClass() === root) this.walk(next, relation, row, position + 1);
    }
  }

  private arrive(leaf: Choice, relation: Relation, row: number): void {
    this.database.step();
    if (leaf.tops.length === 0) return;
    const { args } = leaf.tops[0].pattern;
    let tree = UNIT;
    for (let i = args.length - 1; i >= 0; i--)
      if (!args[i]) tree = this.trees.edge(relation.cell(row, ARGS + i), tree);
    if (leaf.found === NOTHING) this.reached.push(leaf);
    leaf.found = this.trees.union(leaf.found, tree);
  }

  private leaf({ relation, args }: LinearPattern): Choice {
    let choice = this.indexes.get(relation);
    for (const arg of args) {
      if (!arg) {
        choice = choice.wildcard ??= new Choice();
        continue;
      }
      let edge = choice.grounds.find(({ term }) => term === arg.relation);
      if (!edge) choice.grounds.push((edge = { term: arg.relation, next: new Choice() }));
      choice = edge.next;
    }
    return choice;
  }
}
