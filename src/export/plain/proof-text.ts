// Writes the steps of a plain proof, with a name only for what is used twice, and drops each name after its last use.
import type { Terms } from "../../checker/kernel/terms.js";
import { Output } from "../../solver/proof/output.js";
import { reachable } from "../graphs.js";
import type { PhraseWriter } from "./phrases.js";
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

/** A command of more steps stays a command, so that a checker's limits and buffers serve as they did. */
const MOST_STEPS_MOVED = 50;

export class ProofText {
  private readonly commands: Command[] = [];
  private readonly named = new Set<Named>();
  /** For each hypothesis, the steps that its lambda names. */
  private readonly lets = new Map<Step, Step[]>();
  private readonly locals = new Map<Step, string>();

  constructor(
    private readonly terms: Terms,
    private readonly renaming: Renaming,
    private readonly sharing: Sharing,
    private readonly phrases: PhraseWriter,
  ) {}

  write({ steps, final }: ProofGraph): string[] {
    const { sharing, phrases } = this;
    this.chooseNames(steps);
    for (const step of steps) {
      const [first, second] = step.args;
      if (step.kind === "initial") this.add(["(initial ", ...this.spell(first), " query)"]);
      else if (step.kind === "witness")
        this.add(
          [
            "(witness ",
            ...phrases.inProof(sharing.of(first as number), true),
            " ",
            step,
            " ",
            ...this.spell(second),
            ")",
          ],
          step,
        );
      else if (this.named.has(step) && !step.under)
        this.add(["(let ", step, " ", ...this.spell(step, true), ")"], step);
    }
    this.add(["(final ", ...this.spell(final), ")"]);
    return this.withNames();
  }

  private chooseNames(steps: readonly Step[]): void {
    const { named, lets } = this;
    const isCompound = (arg: Argument): arg is Step =>
      isStep(arg) && (arg.kind === "call" || arg.kind === "lambda");
    const used = new Set<Step>();
    for (const { args } of steps)
      for (const arg of args) if (isCompound(arg)) (used.has(arg) ? named : used).add(arg);
    // A step that moves into a lambda is run as often as that is.
    const mayMove = !steps.some((step) => step.kind === "lambda" && named.has(step));
    const weights = new Map<Step, number>();
    for (const step of steps) {
      const under = step.kind === "lambda" ? step.args[0] : step.under;
      let weight = 1;
      for (const arg of step.args.filter(isCompound)) {
        const isHeavy = arg.isCommand && weights.get(arg)! > MOST_STEPS_MOVED;
        if (isHeavy || (!mayMove && arg.under !== under)) named.add(arg);
        if (!named.has(arg)) weight += weights.get(arg)!;
      }
      weights.set(step, weight);
      if (step.kind === "hypothesis") lets.set(step, []);
    }
    for (const step of steps) if (step.under && named.has(step)) lets.get(step.under)!.push(step);
  }

  /** Adds a command, after those for the phrases that it is the first to need. */
  private add(pieces: Command["pieces"], names?: Named): void {
    const { named, commands } = this;
    const texts = new Map<Phrase, Command["pieces"]>();
    const needs = (text: Command["pieces"]): Phrase[] =>
      text.filter(
        (piece): piece is Phrase => typeof piece !== "string" && "term" in piece && !named.has(piece),
      );
    const wanted = reachable(needs(pieces), (phrase) =>
      needs(texts.set(phrase, this.phrases.inProof(phrase, true)).get(phrase)!),
    );
    for (const phrase of [...wanted].sort((a, b) => a.place - b.place)) {
      named.add(phrase);
      commands.push({ names: phrase, pieces: joined(["(let ", phrase, " ", ...texts.get(phrase)!, ")"]) });
    }
    commands.push({ names, pieces: joined(pieces) });
  }

  private spell(root: Argument, isSpelled = false): Command["pieces"] {
    const pieces: Command["pieces"] = [];
    for (
      const pending: (string | Named | Task)[] = [{ argument: root, depth: 0, isSpelled }];
      pending.length > 0;
    ) {
      const next = pending.pop()!;
      if (typeof next === "string" || !("argument" in next)) pieces.push(next);
      else for (const item of this.expand(next).reverse()) pending.push(item);
    }
    return pieces;
  }

  private expand({ argument, depth, isSpelled }: Task): (string | Named | Task)[] {
    if (!isStep(argument)) return this.phrases.inProof(this.sharing.of(argument));
    const { kind, rule } = argument;
    if (kind === "initial") return ["initial"];
    if (kind === "hypothesis" || kind === "witness" || (this.named.has(argument) && !isSpelled))
      return [this.locals.get(argument) ?? argument];
    if (kind === "lambda") return this.lambda(argument, depth);
    const head = this.renaming.symbol(rule!);
    const args = this.flattened(argument).flatMap((arg) => [" ", { argument: arg, depth }]);
    return args.length === 0 ? [head] : [`(${head}`, ...args, ")"];
  }

  private lambda({ args: [hypothesis, body] }: Step, depth: number): (string | Task)[] {
    const bind = (step: Step): string => this.locals.set(step, this.renaming.local(depth++)).get(step)!;
    const lets = this.lets.get(hypothesis as Step)!;
    const opening = `(lambda (${bind(hypothesis as Step)}) `;
    const bindings = lets.flatMap((step) => [
      `(let ((${bind(step)} `,
      { argument: step, depth, isSpelled: true },
      ")) ",
    ]);
    return [opening, ...bindings, { argument: body, depth }, ")".repeat(lets.length + 1)];
  }

  /** The arguments of a call, and of the calls that its rule lets it take in. */
  private flattened(step: Step): Argument[] {
    const { nary } = this.terms.symbols[step.rule!];
    if (nary === undefined || step.args.length !== 2) return step.args;
    const side = nary === "left" ? 0 : 1;
    const args: Argument[] = [];
    let inner: Argument = step;
    do {
      args.push(inner.args[1 - side]);
      inner = inner.args[side];
    } while (isStep(inner) && inner.rule === step.rule && inner.args.length === 2 && !this.named.has(inner));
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
