import { Instruction } from "../kernel/code.js";
import { refuse } from "../kernel/refusal.js";
import { Op } from "../kernel/symbols.js";
import { Token } from "../syntax/lexer.js";
import { Meaning } from "../syntax/names.js";
import type { Constructor } from "./scope.js";
import type { TermReader } from "./term-reader.js";

/** Compiles one `(match TERM ((PATTERN BODY) ...))` to `ite`s over testers, with a `let` for each field. */
export class Match {
  private readonly firstLocal: number;
  /** The `Bind` that holds the term. */
  private subject = -1;
  private cases = 0;
  private readonly covered = new Set<Op>();
  private exhaustive = false;

  constructor(
    private readonly reader: TermReader,
    private readonly offset: number,
  ) {
    this.firstLocal = reader.locals.top;
  }

  /** Called after the term, and after each body. True if it has read another pattern, whose body follows. */
  nextCase(): boolean {
    const { lexer, locals, code } = this.reader;
    locals.popTo(this.firstLocal);
    if (this.subject < 0) {
      this.subject = code.emit(Instruction.Bind, 0, 0, this.offset);
      lexer.open();
    } else {
      lexer.close();
    }
    if (lexer.next() === Token.Open) {
      this.readPattern();
      locals.reveal(this.firstLocal);
      this.cases++;
      return true;
    }
    if (lexer.token !== Token.Close || this.cases === 0) lexer.unexpected("a case");
    lexer.close();
    if (!this.exhaustive) lexer.refuseAt(this.offset, "this match leaves out a constructor");
    // The last body needs no test, so the one under it on the stack is dropped.
    const last = code.emit(Instruction.Bind, 0, 0, this.offset);
    code.emit(Instruction.Bind, 0, 0, this.offset);
    code.emit(Instruction.Load, last, 0, this.offset);
    while (--this.cases > 0) code.emit(Instruction.Make, Op.Ite, 3, this.offset);
    return false;
  }

  private readPattern(): void {
    const { reader } = this;
    const { lexer, scope } = reader;
    const compound = lexer.next() === Token.Open;
    if (compound) lexer.next();
    const op: Op = scope.names.get(lexer.symbol(), Meaning.Declared);
    const constructor: Constructor | undefined = scope.constructors.get(op);
    if (!compound && constructor?.selectors.length !== 0) {
      this.exhaustive = true;
      reader.code.emit(Instruction.Make, Op.True, 0, this.offset);
      return this.bind(reader.newName());
    }
    if (constructor === undefined) refuse("this is not a constructor");
    const fields = compound ? lexer.list(() => reader.newName()) : [];
    if (compound && fields.length === 0) lexer.unexpected("a variable");
    if (fields.length !== constructor.selectors.length)
      refuse("this constructor has another number of fields");
    this.exhaustive ||= this.covered.add(op).size === constructor.siblings.length;
    this.load(constructor.tester);
    fields.forEach((name, i) => this.bind(name, constructor.selectors[i]));
  }

  private load(op?: Op): void {
    this.reader.code.emit(Instruction.Load, this.subject, 0, this.offset);
    if (op !== undefined) this.reader.code.emit(Instruction.Make, op, 1, this.offset);
  }

  private bind(name: number, selector?: Op): void {
    this.load(selector);
    this.reader.locals.add(name, 0, this.reader.code.emit(Instruction.Bind, 0, 0, this.offset));
  }
}
