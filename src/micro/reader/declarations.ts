// The commands that declare and define functions and sorts. Each stops before its `)`.
import { sortHead } from "../kernel/sorts";
import { variable } from "../kernel/substitute";
import { apply, applyTo, declare } from "../kernel/terms";
import { require } from "../store/budget";
import { Head, Op } from "../store/heads";
import { create, Stack } from "../store/memory";
import { keep, Node, values } from "../store/nodes";
import { next } from "./lexer";
import { Kind, Name } from "./names";
import { declareName, unbindTo } from "./scope";
import { readParameters, readSort, readSorts } from "./sort-reader";
import { bindVariable, closeBinders, readTerm } from "./term-reader";
import { EQUALS, UNIVERSAL } from "./theories";
import { close, open, opensItem, symbol } from "./tokens";

/** The functions that the command defines, and the names of all their parameters. */
const functions = create<Stack<Head>>();
const parameters = create<Stack<Name>>();

export function readTermOf(sort: Node): Node {
  const term = readTerm(next());
  require(term.sort === sort);
  return term;
}

/** Reads `(SORT ...) SORT`, or only the result's sort. */
export function readSignature(op: Op, hasParameters: bool = true): Head {
  const start = values.length;
  if (hasParameters) {
    open();
    readSorts();
  }
  values.push(readSort(next()));
  return declare(op, start);
}

export function declareFunction(hasParameters: bool): void {
  declareName(next(), readSignature(Op.Other, hasParameters));
}

export function defineSort(): void {
  const name = next();
  // Solvers keep their own.
  require(!name.is("Set List"));
  const head = sortHead(Op.Macro, readParameters());
  head.definition = keep(readSort(next()));
  unbindTo(0);
  declareName(name, head, Kind.Sort);
}

export function defineFunction(): void {
  const name = next();
  parameters.length = 0;
  const head = readHeader(Op.Macro);
  head.definition = keep(readBody(head, 0));
  unbindTo(0);
  declareName(name, head);
}

/** A recursive definition is no part of the query's formula. Its symbol keeps it, for a rule to ask about. */
export function defineRecursive(many: bool): void {
  functions.length = parameters.length = 0;
  if (!many) functions.push(declareName(next(), readHeader(Op.Other)));
  else {
    for (open(); opensItem(); close()) functions.push(declareName(next(), readHeader(Op.Other)));
    require(functions.length > 0);
    open();
  }
  for (let i = 0, first = 0; i < functions.length; i++) {
    const head = functions.at(i);
    const arity = head.signature.length - 1;
    const body = readBody(head, first);
    for (let j = 0; j < arity; j++) values.push(variable(arity - 1 - j, head.signature.arg(j)));
    head.definition = keep(closeBinders(UNIVERSAL, applyTo(EQUALS, apply(head, arity), body), 0));
    first += arity;
  }
  if (many) close();
}

/** Reads `((NAME SORT) ...) SORT`. */
function readHeader(op: Op): Head {
  const start = values.length;
  for (open(); opensItem(); close()) {
    parameters.push(symbol(next()));
    values.push(readSort(next()));
  }
  values.push(readSort(next()));
  return declare(op, start);
}

/** Leaves the parameters bound. `first` is where their names start. */
function readBody(head: Head, first: i32): Node {
  const signature = head.signature;
  for (let i = 0; i < signature.length - 1; i++) bindVariable(parameters.at(first + i), signature.arg(i), 0);
  return readTermOf(signature.last);
}
