// Lays a proof out as definitions. Coq checks a term as a tree, and is slow where many names are bound, so a fact that
// is used twice is named, and a long proof is cut into lemmas, each a function of the hypotheses that it uses.
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import { type Recursion, run } from "../../../terms/recursion.js";
import { subterms } from "../../../terms/walks.js";
import type { CoqPrinter } from "../query/printer.js";
import { show } from "../syntax.js";
import {
  apply,
  Binding,
  Command,
  Fact,
  type Leaf,
  leavesOf,
  Line,
  Local,
  Node,
  type Passage,
  Subproof,
  type Supply,
  type Text,
  unfoldingFirst,
  Written,
} from "./text.js";

/** A proof with more leaves than this becomes a lemma. */
const LONGEST = 1000;
/** In steps. */
const LONG_SUBPROOF = 2000;
const FEW_LOCALS = 8;
// What Coq takes to read a definition, and a numeral, in the time for one node of a term.
const DEFINITION_COST = 12;
const NUMERAL_COST = 5;
/** A definition costs one more for this many variables and hypotheses of the statement. */
const NAMES_PER_COST = 100;

export class Layout {
  /** The value of each step that a `let` names in its subproof. */
  private readonly lets = new Map<Fact, { text: Text; size: number }>();
  private readonly uses = new Map<Term, number>();
  private toName = new Set<Term>();

  private readonly passages: Passage[] = [];
  private readonly printed = new Set<Command>();
  private readonly defined = new Set<Term>();
  private readonly words = new Map<Term, string>();
  /** The terms that Coq has not yet been told to unfold first. */
  private newNames: string[];
  private readonly definitionCost: number;

  /** `meanings` defines each Skolem symbol. */
  constructor(
    private readonly printer: CoqPrinter,
    private readonly supply: Supply,
    private readonly meanings: ReadonlyMap<Op, Fact>,
  ) {
    this.newNames = [...printer.names.values()];
    this.definitionCost = DEFINITION_COST + printer.vocabulary.supposed.length / NAMES_PER_COST;
  }

  /** The definitions of the `roots`, which must have names, and of all that they need. */
  write(roots: readonly Fact[]): Passage[] {
    const { terms } = this.printer.vocabulary;
    for (const node of inOrder([...this.meanings.values(), ...roots])) {
      if (node instanceof Fact) this.place(node);
      else this.nest(node);
    }
    const isWorth = (term: Term, uses: number, size: number): boolean =>
      (uses - 1) * ((terms.op(term) === Op.Numeral ? NUMERAL_COST : size) - 1) > this.definitionCost;
    this.toName = new Set(this.printer.toName(this.uses, isWorth));
    for (const root of roots) run(this.print(commandFor(root)));
    return this.passages;
  }

  private place(fact: Fact): void {
    let size = fact.leaves.reduce((sum: number, leaf) => sum + (leaf instanceof Node ? leaf.size : 1), 0);
    const isShared = fact.uses > 1;
    const isLet = isShared && this.staysHome(fact);
    if (fact.name !== undefined || size > LONGEST || (isShared && !isLet))
      [fact.standIn, size] = [this.lemma(fact.leaves, fact), 1];
    if (isLet) {
      this.lets.set(fact, { text: fact.standIn ?? fact.leaves, size });
      [fact.standIn, size] = [this.supply.local("l", fact.claim!), 1];
    }
    fact.size = size;
  }

  /** Each cut through a long subproof passes on every `let` that is still needed, so there a step leaves if it can. */
  private staysHome({ home, leaves, line }: Fact): boolean {
    if (!home) return false;
    return home.steps.length <= LONG_SUBPROOF || this.freeIn(expanded(leaves, line)).length > FEW_LOCALS;
  }

  private freeIn(leaves: readonly Leaf[]): Local[] {
    const [bound, used] = [new Set<Local>(), new Set<Local>()];
    for (const leaf of leaves) {
      if (leaf instanceof Binding) bound.add(leaf.local);
      else if (leaf instanceof Local) used.add(leaf);
      else if (leaf instanceof Written)
        for (const [index] of this.printer.free(leaf.term)) used.add(leaf.context[index]);
    }
    return [...used].filter((local) => !bound.has(local));
  }

  private nest(subproof: Subproof): void {
    const { steps, result } = subproof;
    let [rest, size]: [Text, number] = [result, result.size];
    for (const step of steps.toReversed()) {
      const value = this.lets.get(step);
      if (!value) continue;
      const named = [new Line(step.line), value.text, new Line(result.line)];
      rest = ["(let", new Binding(step.standIn as Local), ":=", named, "in", rest, ")"];
      if ((size += value.size + 6) > LONGEST) [rest, size] = [this.lemma(rest, result), 1];
    }
    [subproof.standIn, subproof.size] = [rest, size];
  }

  /** Returns its application to the locals that it needs. */
  private lemma(body: Text, { name = this.supply.name("p"), claim, line, leaves }: Fact): Text {
    const isHypothesis = leaves.length === 0;
    const proof = expanded([claim ? [":", claim] : [], isHypothesis ? [] : [":=", body]], line);
    const free = this.freeIn(proof);
    const all: Leaf[] = [];
    for (const leaf of [...free.map((local) => new Binding(local)), ...proof]) {
      if (!(leaf instanceof Binding)) all.push(leaf);
      else if (all.at(-1) === "(let") all.push(leaf.local, ":", ...leavesOf(leaf.local.type));
      else all.push("(", leaf.local, ":", ...leavesOf(leaf.local.type), ")");
    }
    for (const leaf of all)
      if (leaf instanceof Written) this.uses.set(leaf.term, (this.uses.get(leaf.term) ?? 0) + 1);
    return apply(new Command(isHypothesis ? "Hypothesis" : "Definition", name, all, line), free);
  }

  /** Prints a command after all that it mentions. */
  private *print(command: Command): Recursion<void> {
    const { printer, passages, defined } = this;
    const { terms } = printer.vocabulary;
    if (this.printed.size === this.printed.add(command).size) return;
    const isNew = (term: Term): boolean => !defined.has(term) && !printer.names.has(term);
    const roots: Term[] = [];
    for (const leaf of command.leaves) {
      if (leaf instanceof Command) yield this.print(leaf);
      else if (leaf instanceof Written && isNew(leaf.term)) roots.push(leaf.term);
    }
    for (const term of subterms(terms, roots, isNew)) {
      const meaning = this.meanings.get(terms.op(term));
      if (meaning) yield this.print(commandFor(meaning));
      if (!isNew(term)) continue;
      defined.add(term);
      if (!this.toName.has(term)) continue;
      this.newNames.push(this.supply.name("t"));
      passages.push({ text: printer.define(term, this.newNames.at(-1)!), line: command.line });
    }
    if (this.newNames.length > 0) passages.push({ text: unfoldingFirst(this.newNames), line: 0 });
    this.newNames = [];

    let [words, line] = [[`${command.word} ${command.name}`], command.line];
    for (const leaf of command.leaves) {
      if (!(leaf instanceof Line))
        words.push(words.at(-1) === "(" || leaf === ")" ? "" : " ", this.word(leaf));
      else if (leaf.number !== line) {
        passages.push({ text: words.join(""), line });
        [words, line] = [[" "], leaf.number];
      }
    }
    passages.push({ text: `${words.join("")}.`, line });
  }

  private word(leaf: Leaf): string {
    if (!(leaf instanceof Written)) return typeof leaf === "string" ? leaf : (leaf as Local | Command).name;
    const { term, context } = leaf;
    if (!this.printer.vocabulary.terms.isClosed(term))
      return show(
        this.printer.expr(
          term,
          context.map(({ name }) => name),
        ),
        0,
      );
    if (!this.words.has(term)) this.words.set(term, show(this.printer.expr(term), 0));
    return this.words.get(term)!;
  }
}

const commandFor = (named: Fact): Command =>
  leavesOf(named.standIn!).find((leaf) => leaf instanceof Command)!;

/** Counts the uses of all that `roots` need, and lists each after its parts. */
function inOrder(roots: readonly Fact[]): (Fact | Subproof)[] {
  const order: (Fact | Subproof)[] = [];
  const pending = roots.map((node: Fact | Subproof) => ({ node, isDone: false }));
  while (pending.length > 0) {
    const { node, isDone } = pending.pop()!;
    if (isDone) order.push(node);
    if (isDone || node.uses++ > 0) continue;
    pending.push({ node, isDone: true });
    for (const leaf of node instanceof Fact ? node.leaves : [node.result])
      if (leaf instanceof Fact || leaf instanceof Subproof) pending.push({ node: leaf, isDone: false });
  }
  return order;
}

/** Puts in the nodes. A step of another line is checked against its own claim, so that Coq blames the right one. */
function expanded(text: Text, first: number): Leaf[] {
  let line = first;
  return leavesOf(text, (leaf) => {
    if (leaf instanceof Line) line = leaf.number;
    if (!(leaf instanceof Node)) return undefined;
    const { standIn, leaves, claim, line: own } = leaf as Fact;
    return (
      standIn ??
      (own === line || !claim ? leaves : [new Line(own), "(", leaves, ":", claim, ")", new Line(line)])
    );
  });
}
