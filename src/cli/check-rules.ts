import { constants } from "node:os";
import { isAbsolute, relative, resolve } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { Refusal } from "../checker/kernel/refusal.js";
import { Op } from "../checker/kernel/symbols.js";
import type { LoadedRule, RuleSet } from "../checker/script/rules.js";
import { describeError } from "../explain/explain.js";
import { printable } from "../explain/format.js";
import { counted } from "../explain/words.js";
import { positionOf } from "../explain/place.js";
import { develop, type Development, titleOf } from "../export/coq/development.js";
import { coqFile } from "../export/coq/file.js";
import { CoqUnavailable } from "../export/coq/programs.js";
import { prove } from "../export/coq/prove.js";
import { lint } from "../export/lint.js";
import { maudeFile } from "../export/maude/modules.js";
import { readCheck } from "../export/maude/read.js";
import { writeAll } from "../input/descriptors.js";
import { InputError } from "../input/error.js";
import { openInput } from "../input/files.js";
import { openRules } from "../input/rules.js";
import { fromBytes } from "../input/text.js";
import { writeWhole } from "./atomic-file.js";

interface Flags {
  coq?: string;
  prove?: boolean;
  timeout: number;
  maude?: string;
  query?: string;
  proof?: string;
  check?: number;
}

// prettier-ignore
const enum Exit { Sound = 0, Unproved = 1, Error = 2, Limit = 4 }

/** Ends the run with this message on standard error. */
class Stop extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

function stopFor(error: unknown, context: Parameters<typeof describeError>[1]): Stop {
  if (error instanceof Stop) return error;
  if (error instanceof CoqUnavailable) return new Stop(`${error.message}\n`, Exit.Error);
  const limit = error instanceof Refusal && error.facts.limit;
  return new Stop(describeError(error, context), limit ? Exit.Limit : Exit.Error);
}

const print = (descriptor: number, ...lines: string[]): void =>
  writeAll(descriptor, lines.map((line) => `${printable(line)}\n`).join(""));

function placeOf(rule: LoadedRule): string {
  const { file, line } = positionOf(rule.place);
  const nearby = isAbsolute(file) ? relative(".", file) : file;
  return `${nearby.startsWith("..") ? file : nearby}:${line}`;
}

const headOf = ({ terms }: RuleSet, rule: LoadedRule): string => fromBytes(titleOf(terms, rule));

function save(path: string, text: string): void {
  try {
    writeWhole(path, (sink) => sink(text));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(path, `cannot be written: ${code === "ENOENT" ? "no such folder" : message}`);
  }
}

/** Runs `job` with a signal for the time limit and for the signals that end a process, so that Coq ends too. */
async function interruptibly<T>(seconds: number, job: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(name, () => controller.abort(new Stop("", 128 + constants.signals[name])));
  }
  const late = new Stop(`Coq did not finish in ${seconds} seconds; --timeout gives it longer\n`, Exit.Limit);
  setTimeout(() => controller.abort(late), Math.min(1000 * seconds, 2 ** 31 - 1)).unref();
  return job(controller.signal);
}

function report(out: number, set: RuleSet, { lemmas }: Development, failures: Map<LoadedRule, string>): void {
  const { terms, rules } = set;
  const lemmaOf = new Map(lemmas.map((lemma) => [lemma.rule, lemma]));
  for (const rule of rules) {
    const [reason, lemma, op] = [failures.get(rule), lemmaOf.get(rule), terms.op(rule.left)];
    const defines = op !== Op.Sk && terms.symbols[op].kind === "helper";
    const note = lemma ? ` (${lemma.name}${defines ? ", a case of a helper" : ""})` : "";
    print(
      out,
      `${reason === undefined ? "proved" : "FAILED"}  ${placeOf(rule)}: ${headOf(set, rule)}${note}`,
    );
    if (reason === undefined) continue;
    const details = [
      ...fromBytes(reason).split("\n"),
      ...(lemma ? ["the statement is", ...lemma.statement.split("\n")] : []),
      ...(lemma?.helpers ?? []).map((helper) => `it rests on ${headOf(set, helper)} at ${placeOf(helper)}`),
    ];
    print(out, ...details.map((line) => `        ${line}`));
  }
  print(out, `${rules.length - failures.size} of ${counted(rules.length, "rule")} proved`);
}

function maudeText(set: RuleSet, { query, proof, check }: Flags): string {
  if (query === undefined || proof === undefined) return maudeFile(set);
  const read = readCheck(set, openInput(query), openInput(proof), check);
  if ("error" in read) throw stopFor(read.error, read);
  return maudeFile(set, read);
}

function usageError(
  path: string | undefined,
  { coq, maude, query, proof, check }: Flags,
): string | undefined {
  const [inputs, outputs] = [
    [path, query, proof],
    [coq, maude],
  ].map((files) =>
    files.filter((file) => file !== undefined).map((file) => (file === "-" ? file : resolve(file))),
  );
  if ((query === undefined) !== (proof === undefined)) return "--query and --proof go together";
  if (query !== undefined && maude === undefined) return "--query and --proof are for --maude";
  if (check !== undefined && query === undefined) return "--check is for --query";
  if (inputs.indexOf("-") !== inputs.lastIndexOf("-")) return "only one file can be standard input";
  if (new Set(outputs).size < outputs.length) return "--coq and --maude need different files";
  if (outputs.some((file) => file !== "-" && inputs.includes(file)))
    return "an output would overwrite an input";
  return undefined;
}

async function checkRules(path: string | undefined, flags: Flags): Promise<Exit> {
  const misuse = usageError(path, flags);
  if (misuse) throw new Stop(`error: ${misuse}\n`, Exit.Error);
  const { loaded: set } = openRules(path);
  if ("refusal" in set) throw stopFor(set.refusal, { kind: "rules", scope: set.scope });
  if (set.rules.length === 0) throw new InputError(path!, "there is no rule in this file");
  const ruleFiles = set.rules.map(({ place }) => resolve(place.excerpt.file));
  if ([flags.coq, flags.maude].some((file) => file !== undefined && ruleFiles.includes(resolve(file)))) {
    throw new Stop("error: an output would overwrite a rule file\n", Exit.Error);
  }
  const out = flags.coq === "-" || flags.maude === "-" ? 2 : 1;

  const warnings = lint(set);
  for (const { rule, message } of warnings)
    print(2, `${rule ? `${placeOf(rule)}: ` : ""}warning: ${fromBytes(message)}`);
  if (flags.maude !== undefined) save(flags.maude, maudeText(set, flags));
  const development = develop(set);
  const { lemmas, refused } = development;
  if (flags.coq !== undefined && refused.size === 0) save(flags.coq, coqFile(development));
  if (flags.coq !== undefined && refused.size > 0)
    print(2, `${flags.coq} is not written, since it would lack a lemma`);

  if (flags.prove) {
    const failures = await interruptibly(flags.timeout, (signal) => prove(development, signal));
    report(out, set, development, failures);
    return failures.size === 0 ? Exit.Sound : Exit.Unproved;
  }
  for (const [rule, reason] of refused)
    print(2, `${placeOf(rule)}: error: ${headOf(set, rule)} has no lemma: ${fromBytes(reason)}`);
  const totals = [
    counted(set.rules.length, "rule"),
    counted(lemmas.length, "lemma"),
    counted(warnings.length, "warning"),
  ];
  print(out, `${totals.join(", ")}; --prove has Coq check the lemmas`);
  return refused.size === 0 ? Exit.Sound : Exit.Unproved;
}

function positiveNumber(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("Give a number above 0.");
  return Number(text);
}

const program = new Command("check-rules")
  .description("Lints a rule file, derives a soundness lemma for each rule, and has Coq check them.")
  .argument("[rules]", "a rule file, or - for standard input (default: the package's rules/all.rw)")
  .option("--coq <file>", "write the lemmas and their proofs as one Coq file")
  .option("--prove", "run Coq, and report on each rule")
  .option("--timeout <seconds>", "how long --prove may take", positiveNumber, 600)
  .option("--maude <file>", "write the rules as a Maude module")
  .option("--query <file>", "with --maude and --proof: write the whole check, for Maude to reduce")
  .option("--proof <file>", "the proof of that query")
  .option("--check <n>", "which check-sat of the query, from 1", positiveNumber)
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : Exit.Error))
  .parse();

try {
  process.exitCode = await checkRules(program.args[0], program.opts<Flags>());
} catch (error) {
  const { message, status } = stopFor(error, { kind: "rules" });
  writeAll(2, message);
  process.exitCode = status;
}
