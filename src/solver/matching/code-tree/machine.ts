import type { Reporter } from "../algorithm.js";
import type { TermDatabase } from "../database.js";
import { ARGS, DEAD, NONE, STATE } from "../relation.js";
import { Opcode } from "./compile.js";
import type { CodeTree } from "./tree.js";

/** The abstract machine. Its backtracking stack is the call stack, which the size of a trigger bounds. */
export class AbstractMachine {
  private registers = new Int32Array(0);

  constructor(
    private readonly database: TermDatabase,
    private readonly reporter: Reporter,
  ) {}

  reserve(registerCount: number): void {
    if (registerCount > this.registers.length) this.registers = new Int32Array(2 * registerCount);
  }

  /** Runs what follows an `Init` or a `Bind` on one row of its relation. */
  enter(code: CodeTree, row: number): void {
    const { registers } = this;
    const { cells, stride, arity } = code.relation!;
    const base = row * stride;
    this.database.step();
    if (cells[base + STATE] === DEAD) return;
    for (let i = 0; i < arity; i++) registers[code.output + i] = cells[base + ARGS + i];
    this.run(code.next);
  }

  private run(first: CodeTree | undefined): void {
    const { registers } = this;
    let code = first;
    while (code) {
      let passed = false;
      switch (code.opcode) {
        case Opcode.Check:
          passed = registers[code.inputs[0]] === code.relation!.groundClass();
          break;
        case Opcode.Compare:
          passed = registers[code.inputs[0]] === registers[code.inputs[1]];
          break;
        case Opcode.Constant:
          registers[code.output] = code.relation!.groundClass();
          passed = true;
          break;
        case Opcode.Bind: {
          const { inputs } = code;
          const index = code.index!;
          let row = inputs.length === 1 ? index.findOne(registers[inputs[0]]) : index.find(registers, inputs);
          for (; row !== NONE; row = index.previous(row)) this.enter(code, row);
          break;
        }
        case Opcode.Yield:
          this.reporter.report(code.query!, registers, code.inputs);
      }
      if (passed && code.alternative) this.run(code.next);
      code = code.alternative ?? (passed ? code.next : undefined);
    }
  }
}
