// The commands of a plain proof.
import { areEqual } from "../kernel/match";
import { normalize } from "../kernel/rewrite";
import { requireFreshSkolems } from "../kernel/skolems";
import { STEP } from "../kernel/sorts";
import { applyLambda } from "../kernel/substitute";
import { apply, applyTo, FALSE, theorem, typed } from "../kernel/terms";
import { renewSteps, require, Verdict } from "../store/budget";
import { NO_HEAD, Op } from "../store/heads";
import { create, Stack } from "../store/memory";
import { keep, Node, NONE, values } from "../store/nodes";
import { emptyScope } from "./applications";
import { collectIfDue } from "./collection";
import { readSignature } from "./declarations";
import { next } from "./lexer";
import { CLOSE, END, LET, Name, NO_NAME } from "./names";
import { assertions, conjunction } from "./query";
import { Scope } from "./scope";
import { readTerm } from "./term-reader";
import { IMPLIES, SK } from "./theories";
import { close, count, nextCommand, symbol } from "./tokens";

/** The verdict, should the proof end here. */
export let conclusion = Verdict.Invalid;
let hasTrusted = false;

/** Runs commands until the file gives no more. It can be called again if the file then has more. */
export function runCommands(): void {
  for (let command = nextCommand(); command !== END; command = nextCommand()) {
    require(conclusion === Verdict.Invalid);
    renewSteps();
    if (Scope.query === NONE && command.is("premises")) Scope.query = keep(readPremises());
    else {
      if (Scope.query === NONE) Scope.query = keep(conjunction(assertions));
      if (command !== LET && command.is("drop")) drop();
      else run(command);
    }
    collectIfDue();
  }
}

/** What refutes some of the assertions refutes them all. */
function readPremises(): Node {
  const premises = create<Stack<Node>>();
  for (let token = next(); token !== CLOSE; token = next()) {
    require(count(token) >= 1 && count(token) <= assertions.length);
    premises.push(assertions.at(count(token) - 1));
  }
  return conjunction(premises);
}

function run(command: Name): void {
  const name = command === LET || command.is("declare-skolem trust witness") ? nextNewName() : NO_NAME;
  if (command === LET) name.value = nextValue();
  else if (command.is("declare-skolem")) name.declared = readSignature(Op.Skolem);
  else if (command.is("initial")) skolemize(nextValue(), nextValue());
  else if (command.is("witness")) witness(name, nextNewName(), nextValue());
  else if (command.is("assert-eq")) require(areEqual(nextValue(), nextValue()));
  else if (command.is("assert-ok")) require(areEqual(nextValue(), theorem(nextValue())));
  else if (command.is("trust")) {
    hasTrusted = true;
    name.value = theorem(nextValue());
  } else {
    require(command.is("final") && areEqual(nextValue(), theorem(FALSE)));
    conclusion = hasTrusted ? Verdict.Incomplete : Verdict.Valid;
  }
  close();
}

function nextValue(): Node {
  return normalize(readTerm(next()));
}

function nextNewName(): Name {
  const name = symbol(next());
  require(name.value === NONE && name.declared === NO_HEAD && !name.is("query initial"));
  return name;
}

function drop(): void {
  for (let name = next(); name !== CLOSE; name = next()) {
    require(name.value !== NONE);
    name.value = NONE;
  }
}

function skolemize(steps: Node, formula: Node): void {
  require(Scope.initial === NONE && formula === Scope.query && steps.sort === STEP);
  requireFreshSkolems(steps);
  values.push(emptyScope());
  values.push(steps);
  values.push(formula);
  Scope.initial = keep(theorem(normalize(apply(SK, 3))));
}

/**
 * Sound because the constant is new: a model can be extended by a counterexample, if there is one. That needs the
 * Skolem symbols in the formula to have their meaning already, which is why it comes after `initial`.
 */
function witness(constant: Name, name: Name, formula: Node): void {
  require(Scope.initial !== NONE && constant !== name && formula.op === Op.Forall);
  const predicate = formula.arg(0);
  constant.declared = typed(Op.Skolem, predicate.sort.arg(0));
  const instance = applyLambda(predicate, apply(constant.declared, 0));
  name.value = theorem(applyTo(IMPLIES, instance, formula));
}
