// Writes the steps of a plain proof, with a name only for what is used twice, and drops each name after its last use.
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { Output } from "../../solver/proof/output.js";
import { reachable } from "../graphs.js";
import { MOST_ITEMS, type PhraseWriter } from "./phrases.js";
import type { Renaming } from "./renaming.js";
import type { Phrase, Sharing } from "./sharing.js";
import { type Argument, isStep, type ProofGraph, type Step } from "./steps.js";

/** What a command names. Its name is chosen once all the mentions of it are counted. */
type Named = Step | Phrase;

interface Command {
  readonly names?: Named;
  /** Text, in which the command's own name is a mention too. */
  readonly pieces: (string | Named)[];
}

/** An argument to be written where `depth` local names are in scope. */
interface Task {
  readonly argument: Argument;
  readonly depth: number;
  /** It is written out, though it has a name. */
  readonly isSpelled?: boolean;
}

type Item = string | Named | Task;

/** A step that is used once moves to its use, unless it is a command of more steps than this: a checker holds a command whole. */
const MOST_STEPS_MOVED = 50;

export class ProofText {
  private readonly commands: Command[] = [];
  /** The phrases that a command names already. */
  private readonly defined = new Set<Phrase>();
  /** For each hypothesis, the steps that its lambda names. */
  private readonly lets = new Map<Step, Step[]>();

  constructor(
    private readonly terms: Terms,
    private readonly renaming: Renaming,
    private readonly sharing: Sharing,
    private readonly phrases: PhraseWriter,
  ) {}

  write({ steps, final }: ProofGraph): string[] {
    this.chooseNames(steps);
    for (const step of steps) {
      if (step.kind === "initial") this.add(["(initial ", ...this.spell(step.args[0]), " query)"]);
      else if (step.kind === "witness") this.addWitness(step);
      else if (step.isNamed && !step.under)
        this.add(["(let ", step, " ", ...this.spell(step, true), ")"], step);
    }
    this.add(["(final ", ...this.spell(final), ")"]);
    return this.withNames();
  }

  private chooseNames(steps: readonly Step[]): void {
    // A step that moves into a lambda is run as often as that is.
    const mayMove = !steps.some(({ kind, uses }) => kind === "lambda" && uses > 1);
    for (const step of steps) {
      const under = step.kind === "lambda" ? step.args[0] : step.under;
      step.weight = 1;
      for (const arg of step.args) {
        if (!isStep(arg) || (arg.kind !== "call" && arg.kind !== "lambda")) continue;
        const isHeavy = arg.isCommand && arg.weight > MOST_STEPS_MOVED;
        arg.isNamed = arg.uses > 1 || isHeavy || (!mayMove && arg.under !== under);
        if (!arg.isNamed) step.weight += arg.weight;
      }
    }
    for (const step of steps) {
      if (step.kind === "hypothesis") this.lets.set(step, []);
      else if (step.under && step.isNamed) this.lets.get(step.under)!.push(step);
    }
  }

  private addWitness(step: Step): void {
    const [constant, formula] = step.args as Term[];
    this.add([`(witness ${this.sharing.of(constant).head} `, step, " ", ...this.spell(formula), ")"], step);
  }

  /** Adds a command, after those for the phrases that it is the first to need. */
  private add(pieces: Command["pieces"], names?: Named): void {
    const { defined, commands } = this;
    const texts = new Map<Phrase, Command["pieces"]>();
    const needs = (text: Command["pieces"]): Phrase[] =>
      text.filter(
        (piece): piece is Phrase => typeof piece !== "string" && "term" in piece && !defined.has(piece),
      );
    const wanted = reachable(needs(pieces), (phrase) =>
      needs(texts.set(phrase, this.phrases.inProof(phrase, true)).get(phrase)!),
    );
    for (const phrase of [...wanted].sort((a, b) => a.place - b.place)) {
      defined.add(phrase);
      commands.push({ names: phrase, pieces: joined(["(let ", phrase, " ", ...texts.get(phrase)!, ")"]) });
    }
    commands.push({ names, pieces: joined(pieces) });
  }

  private spell(root: Argument, isSpelled = false): Command["pieces"] {
    const pieces: Command["pieces"] = [];
    for (const pending: Item[] = [{ argument: root, depth: 0, isSpelled }]; pending.length > 0;) {
      const next = pending.pop()!;
      if (typeof next === "string" || !("argument" in next)) pieces.push(next);
      else for (const item of this.expand(next).reverse()) pending.push(item);
    }
    return pieces;
  }

  private expand({ argument, depth, isSpelled }: Task): Item[] {
    if (!isStep(argument)) return this.phrases.inProof(this.sharing.of(argument));
    const { kind, rule, isNamed, local } = argument;
    if (kind === "initial") return ["initial"];
    if (kind === "hypothesis" || kind === "witness" || (isNamed && !isSpelled)) return [local ?? argument];
    if (kind === "lambda") return this.lambda(argument, depth);
    const head = this.renaming.symbol(rule!);
    if (argument.args.length === 0) return [head];
    const items: Item[] = ["(", head];
    for (const arg of this.flattened(argument)) items.push(" ", { argument: arg, depth });
    items.push(")");
    return items;
  }

  private lambda({ args }: Step, depth: number): Item[] {
    const [hypothesis, body] = args as [Step, Argument];
    const bind = (step: Step): string => (step.local = this.renaming.local(depth++));
    const lets = this.lets.get(hypothesis)!;
    const items: Item[] = [`(lambda (${bind(hypothesis)}) `];
    for (const step of lets)
      items.push(`(let ((${bind(step)} `, { argument: step, depth, isSpelled: true }, ")) ");
    items.push({ argument: body, depth }, ")".repeat(lets.length + 1));
    return items;
  }

  /** The arguments of a call, and of the calls that its rule lets it take in. */
  private flattened(step: Step): readonly Argument[] {
    const { nary } = this.terms.symbols[step.rule!];
    if (nary === undefined || step.args.length !== 2) return step.args;
    const side = nary === "left" ? 0 : 1;
    const args: Argument[] = [];
    let inner: Argument = step;
    do {
      args.push(inner.args[1 - side]);
      inner = inner.args[side];
    } while (
      args.length < MOST_ITEMS &&
      isStep(inner) &&
      inner.rule === step.rule &&
      inner.args.length === 2 &&
      !inner.isNamed
    );
    args.push(inner);
    return side === 0 ? args.reverse() : args;
  }

  private withNames(): string[] {
    const chunks: string[] = [];
    const output = new Output(
      (chunk) => chunks.push(chunk),
      (name) => this.renaming.isTaken(name),
    );
    const mentions = new Map<Named, number>();
    for (const { pieces } of this.commands)
      for (const piece of pieces)
        if (typeof piece !== "string") mentions.set(piece, (mentions.get(piece) ?? 0) + 1);
    const chosen = new Map<Named, string>();
    for (const command of this.commands) {
      if (command.names) chosen.set(command.names, output.newName());
      output.command(
        command.pieces.map((piece) => (typeof piece === "string" ? piece : chosen.get(piece))).join(""),
      );
      // Nothing may follow `final`.
      if (command === this.commands.at(-1)) break;
      for (const piece of command.pieces) {
        if (typeof piece === "string") continue;
        mentions.set(piece, mentions.get(piece)! - 1);
        if (mentions.get(piece) === 0) output.release(chosen.get(piece)!);
      }
    }
    output.flush();
    return chunks;
  }
}

/** With each run of text as one string, which takes far less memory. */
function joined(pieces: Command["pieces"]): Command["pieces"] {
  const result: Command["pieces"] = [];
  let run: string[] = [];
  for (const piece of pieces) {
    if (typeof piece === "string") run.push(piece);
    else {
      result.push(run.join(""), piece);
      run = [];
    }
  }
  return [...result, run.join("")];
}
