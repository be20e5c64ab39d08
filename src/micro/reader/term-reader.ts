// Reads a term into its node. In a proof, the steps stay as calls, for `normalize`.
import { CLOSURE, holdsValues, PROOF } from "../kernel/sorts";
import { variable } from "../kernel/substitute";
import { applyTo, lambda, signed } from "../kernel/terms";
import { maxNesting } from "../store/budget";
import { Head, newHead, NO_HEAD, Op } from "../store/heads";
import { allocate, create, release, Stack } from "../store/memory";
import { keep, leaf, make, Node, NONE, values } from "../store/nodes";
import { require, requireWithinLimit } from "../store/verdict";
import { application, indexedApplication, skolemSymbol } from "./applications";
import { literal, readIndexedLiteral } from "./literals";
import { asKind, Kind, Name, NO_NAME } from "./names";
import { bind, changeDepth, declareName, dialect, Dialect, headOf, locals, unbind, valueOf } from "./scope";
import { readSort } from "./sort-reader";
import { APPLY, EXISTENTIAL, LAMBDA_ARRAY, UNIVERSAL } from "./theories";
import { close, count, next, open, opensItem, skipValue, symbol } from "./tokens";
import {
  AS,
  BANG,
  CLOSE,
  EXISTS,
  FORALL,
  INITIAL,
  IS,
  LAMBDA,
  LET,
  NAMED,
  OPEN,
  QUERY,
  UNDERSCORE,
} from "./words";

// prettier-ignore
const enum Form { Application, Indexed, Binding, LetBody, BinderBody, HypothesisBody, Annotated }

/** A list that is open, and waits for a term. The terms that it has so far are the values from `start` up. */
@unmanaged
class Frame {
  outer: Frame;
  form: Form;
  start: i32;
  /** What is applied, or what goes around each lambda of a binder. */
  head: Head;
  /** The sort that `as` gives. */
  sort: Node;
  /** The indices of an indexed symbol. Of a binder, `i` is its first local. */
  i: i32;
  j: i32;
}

let frame = changetype<Frame>(0);
let nesting = 0;
/** The names of each `let` whose values are still being read. */
const unbound = create<Stack<Name>>();
const HYPOTHESIS_LAMBDA = newHead(Op.Closure);
let hypotheses: u64 = 0;

/** What a proof calls `query` and `initial`, once there is such a thing. */
export let query = NONE;
export let initial = NONE;

export function setQuery(formula: Node): void {
  query = keep(formula);
}

export function setInitial(theorem: Node): void {
  initial = keep(theorem);
}

/** The functions below return the token that starts a subterm, or this if they have pushed a whole term. */
const COMPLETE = NO_NAME;

/** Reads the term that starts with `token`. */
export function readTerm(token: Name): Node {
  while (true) {
    token = token === OPEN ? openList(next()) : complete(atom(token));
    while (token === COMPLETE) {
      if (!frame) return values.pop();
      token = resume();
    }
  }
}

function complete(term: Node): Name {
  values.push(term);
  return COMPLETE;
}

function atom(token: Name): Node {
  if (token.kind > Kind.Escaped) return literal(token);
  const value = valueOf(token);
  if (value !== NONE) return value;
  if (dialect === Dialect.Proof && token.declared === NO_HEAD) {
    const name = token.kind === Kind.Escaped ? asKind(Kind.Symbol, token) : token;
    const predefined = name === QUERY ? query : name === INITIAL ? initial : NONE;
    if (predefined !== NONE) return predefined;
  }
  const head = headOf(token);
  return head.op === Op.Skolem && head.signature.length > 1 ? skolemSymbol(head) : application(head, 0, NONE);
}

function enter(form: Form, head: Head = NO_HEAD, i: i32 = 0): void {
  requireWithinLimit(++nesting <= maxNesting);
  const inner = changetype<Frame>(allocate(offsetof<Frame>()));
  inner.outer = frame;
  inner.form = form;
  inner.start = values.length;
  inner.head = head;
  inner.sort = NONE;
  inner.i = i;
  frame = inner;
}

function leave(term: Node): Name {
  const outer = frame.outer;
  release(changetype<usize>(frame), offsetof<Frame>());
  frame = outer;
  nesting--;
  return complete(term);
}

/** `token` is the first in the list. */
function openList(token: Name): Name {
  if (token === OPEN) openCompound(next());
  else if (!token.isReserved) enter(Form.Application, headOf(token));
  else if (token === UNDERSCORE) return complete(readIndexedLiteral());
  else if (token === AS) return complete(application(headOf(next()), 0, readQualifier()));
  else if (token === BANG) enter(Form.Annotated);
  else if (token === LET) {
    enter(Form.Binding, NO_HEAD, locals.length);
    open();
    open();
    unbound.push(symbol(next()));
  } else return openBinder(token);
  return next();
}

/** Reads the rest of `(as NAME SORT)` or `(_ NAME INDEX ...)`, as the head of an application. */
function openCompound(token: Name): void {
  const name = next();
  if (token === AS) {
    enter(Form.Application, headOf(name));
    frame.sort = readQualifier();
    return;
  }
  require(token === UNDERSCORE && name.kind === Kind.Symbol && dialect !== Dialect.Rules);
  if (name === IS) {
    const constructor = headOf(symbol(next()));
    require(constructor.op === Op.Constructor);
    enter(Form.Application, constructor.partner);
  } else {
    enter(Form.Indexed, headOf(name, Kind.Indexed), count(next()));
    frame.j = frame.head.op === Op.Extract ? count(next()) : 0;
  }
  close();
}

function readQualifier(): Node {
  const sort = readSort(next());
  close();
  return sort;
}

function openBinder(word: Name): Name {
  require(word === FORALL || word === EXISTS || word === LAMBDA);
  const array = dialect === Dialect.Query ? LAMBDA_ARRAY : NO_HEAD;
  const head = word === FORALL ? UNIVERSAL : word === EXISTS ? EXISTENTIAL : array;
  let token = next();
  if (token !== OPEN) {
    // (forall p), where p is a pattern variable that stands for a lambda.
    require(dialect === Dialect.Rules && word !== LAMBDA);
    enter(Form.Application, head);
    return symbol(token);
  }
  token = next();
  enter(token === OPEN ? Form.BinderBody : Form.HypothesisBody, head, locals.length);
  if (token === OPEN) {
    do readVariable(frame.i);
    while (opensItem());
  } else {
    require(dialect === Dialect.Proof && word === LAMBDA);
    bind(symbol(token), newHypothesis(), frame.i);
    close();
  }
  return next();
}

/** Reads the rest of `(NAME SORT)`, and binds the variable. `first` is its list's first local. */
export function readVariable(first: i32): void {
  const name = symbol(next());
  bindVariable(name, readQualifier(), first);
}

export function bindVariable(name: Name, sort: Node, first: i32): void {
  require(holdsValues(sort));
  changeDepth(1);
  bind(name, variable(0, sort), first);
}

/** Puts the variables from `first` up around `body`, each in a lambda under `head` if that is given, and unbinds them. */
export function closeBinders(head: Head, body: Node, first: i32): Node {
  for (; locals.length > first; changeDepth(-1)) {
    body = lambda(unbind().sort, body);
    if (head !== NO_HEAD) body = applyTo(head, body);
  }
  return body;
}

/** Different from all others. */
function newHypothesis(): Node {
  hypotheses++;
  return leaf(Op.Hypothesis, PROOF, u32(hypotheses), u32(hypotheses >> 32));
}

function closure(hypothesis: Node, body: Node): Node {
  require(body.sort === PROOF);
  return make(HYPOTHESIS_LAMBDA, CLOSURE, hypothesis, body);
}

/** Goes on with the innermost list, now that the term that it waited for has been pushed. */
function resume(): Name {
  const token = next();
  const form = frame.form;
  if (form <= Form.Indexed && token !== CLOSE) return token;
  if (form === Form.Annotated) return leave(readAttributes(token, values.pop()));
  require(token === CLOSE);
  const length = values.length - frame.start;
  // prettier-ignore
  switch (form) {
    case Form.Application: return leave(application(frame.head, length, frame.sort));
    case Form.Indexed: return leave(indexedApplication(frame.head, length, frame.i, frame.j));
    case Form.Binding: return nextBinding(length);
    case Form.LetBody: return leave(closeLet(values.pop()));
    case Form.BinderBody: return leave(closeBinders(frame.head, values.pop(), frame.i));
    default: return leave(closure(unbind(), values.pop()));
  }
}

/** No name is bound until all the values are read: that is what makes `let` parallel. */
function nextBinding(length: i32): Name {
  if (opensItem()) unbound.push(symbol(next()));
  else {
    unbound.length -= length;
    for (let i = 0; i < length; i++) {
      const value = values.at(frame.start + i);
      const isStep = dialect === Dialect.Proof && value.isActive;
      bind(unbound.at(unbound.length + i), isStep ? newHypothesis() : value, frame.i);
    }
    frame.form = Form.LetBody;
  }
  return next();
}

/** A step that a `let` names must run once. So the body becomes a closure, which is applied to the step. */
function closeLet(body: Node): Node {
  while (locals.length > frame.i) {
    const bound = unbind();
    const value = values.pop();
    if (bound !== value) body = make(APPLY, PROOF, closure(bound, body), value);
  }
  return body;
}

/** Only `:named` has a meaning. */
function readAttributes(token: Name, term: Node): Node {
  do {
    require(token.kind === Kind.Keyword);
    if (token === NAMED) {
      require(dialect === Dialect.Query && term.reach === 0);
      declareName(next(), signed(Op.Macro, term.sort)).definition = keep(term);
      token = next();
    } else token = skipValue(next());
  } while (token !== CLOSE);
  return term;
}
