// The commands of a plain proof.
import { normalize } from "../kernel/rewrite";
import { requireFreshSkolems } from "../kernel/skolems";
import { STEP } from "../kernel/sorts";
import { applyLambda } from "../kernel/substitute";
import { apply, applyTo, FALSE, signed, theorem } from "../kernel/terms";
import { renewSteps } from "../store/budget";
import { NO_HEAD, Op } from "../store/heads";
import { create, Stack } from "../store/memory";
import { Node, NONE, values } from "../store/nodes";
import { require, Verdict } from "../store/verdict";
import { emptyScope } from "./applications";
import { collectIfDue } from "./collection";
import { readSignature } from "./declarations";
import { Name, word } from "./names";
import { assertions, conjunction } from "./query";
import { initial, query, readTerm, setInitial, setQuery } from "./term-reader";
import { IMPLIES, SK } from "./theories";
import { close, count, next, nextCommand, symbol } from "./tokens";
import { CLOSE, END, INITIAL, LET, QUERY } from "./words";

const PREMISES = word("premises");
const DROP = word("drop");
const DECLARE_SKOLEM = word("declare-skolem");
const WITNESS = word("witness");
const TRUST = word("trust");
const FINAL = word("final");
const ASSERT_EQ = word("assert-eq");
const ASSERT_OK = word("assert-ok");

let isFinished = false;
let hasTrusted = false;

/** Runs commands until the file gives no more. It can be called again if the file then has more. */
export function runCommands(): void {
  for (let command = nextCommand(); command !== END; command = nextCommand()) {
    require(!isFinished);
    renewSteps();
    if (query === NONE && command === PREMISES) setQuery(readPremises());
    else {
      if (query === NONE) setQuery(conjunction(assertions));
      if (command === DROP) drop();
      else run(command);
    }
    collectIfDue();
  }
}

export function conclusion(): Verdict {
  return !isFinished ? Verdict.Invalid : hasTrusted ? Verdict.Incomplete : Verdict.Valid;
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
  if (command === LET) define(nextNewName(), nextValue());
  else if (command === DECLARE_SKOLEM) {
    const name = nextNewName();
    name.declared = readSignature(Op.Skolem);
  } else if (command === INITIAL) skolemize(nextValue(), nextValue());
  else if (command === WITNESS) witness(nextNewName(), nextNewName(), nextValue());
  else if (command === ASSERT_EQ) require(nextValue() === nextValue());
  else if (command === ASSERT_OK) require(nextValue() === theorem(nextValue()));
  else if (command === TRUST) {
    hasTrusted = true;
    define(nextNewName(), theorem(nextValue()));
  } else {
    require(command === FINAL && nextValue() === theorem(FALSE));
    isFinished = true;
  }
  close();
}

function nextValue(): Node {
  return normalize(readTerm(next()));
}

function nextNewName(): Name {
  const name = symbol(next());
  require(name.value === NONE && name.declared === NO_HEAD && name !== QUERY && name !== INITIAL);
  return name;
}

function define(name: Name, value: Node): void {
  name.value = value;
}

function drop(): void {
  for (let name = next(); name !== CLOSE; name = next()) {
    require(name.value !== NONE);
    name.value = NONE;
  }
}

function skolemize(steps: Node, formula: Node): void {
  require(initial === NONE && formula === query && steps.sort === STEP);
  requireFreshSkolems(steps);
  values.push(emptyScope());
  values.push(steps);
  values.push(formula);
  setInitial(theorem(normalize(apply(SK, 3))));
}

/**
 * Sound because the constant is new: a model can be extended by a counterexample, if there is one. That needs the
 * Skolem symbols in the formula to have their meaning already, which is why it comes after `initial`.
 */
function witness(constant: Name, name: Name, formula: Node): void {
  require(initial !== NONE && constant !== name && formula.op === Op.Forall);
  const predicate = formula.arg(0);
  constant.declared = signed(Op.Skolem, predicate.sort.arg(0));
  const instance = applyLambda(predicate, apply(constant.declared, 0));
  define(name, theorem(applyTo(IMPLIES, instance, formula)));
}
