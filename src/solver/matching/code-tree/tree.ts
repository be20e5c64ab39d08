import type { Relation } from "../relation.js";
import { type MatchInstruction, Opcode, type Program } from "./compile.js";

/**
 * An instruction in a code tree. On success the machine goes on to `next`; afterwards it tries
 * `alternative`, which is the paper's `choose`.
 */
export interface CodeTree extends MatchInstruction {
  next: CodeTree | undefined;
  alternative: CodeTree | undefined;
}

function link(
  { opcode, inputs, output, relation, index, query }: MatchInstruction,
  next: CodeTree | undefined,
): CodeTree {
  return { opcode, inputs, output, relation, index, query, next, alternative: undefined };
}

export function emptyTree(relation: Relation): CodeTree {
  return link(
    { opcode: Opcode.Init, inputs: [], output: 0, relation, index: undefined, query: undefined },
    undefined,
  );
}

/**
 * Adds a program to a tree, sharing the longest prefix that is there. Returns the instruction whose
 * first branch it became; a program ends in a `Yield` of its own, so there is one.
 */
export function insert(tree: CodeTree, { instructions }: Program): CodeTree {
  let fork = tree;
  let shared = 0;
  for (let code; (code = findBranch(fork, instructions[shared])); shared++) fork = code;
  let branch = link(instructions[instructions.length - 1], undefined);
  for (let i = instructions.length - 2; i >= shared; i--) branch = link(instructions[i], branch);
  branch.alternative = fork.next;
  fork.next = branch;
  return fork;
}

export function removeFirstBranch(fork: CodeTree): void {
  fork.next = fork.next!.alternative;
}

function findBranch(
  fork: CodeTree,
  { opcode, inputs, relation, index }: MatchInstruction,
): CodeTree | undefined {
  if (opcode === Opcode.Yield) return undefined;
  for (let code = fork.next; code; code = code.alternative) {
    const same = code.opcode === opcode && code.relation === relation && code.index === index;
    if (same && code.inputs.every((register, i) => register === inputs[i])) return code;
  }
  return undefined;
}
