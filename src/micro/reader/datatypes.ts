// The commands that declare datatypes. They must describe some sets, or their laws would contradict each other.
import { applySort, BOOL } from "../kernel/sorts";
import { declare, signed } from "../kernel/terms";
import { charge } from "../store/budget";
import { Head, newHead, Op } from "../store/heads";
import { create, Stack } from "../store/memory";
import { keep, Node, NONE, note, Topic, values } from "../store/nodes";
import { require } from "../store/verdict";
import { Kind, Name, spelled } from "./names";
import { declareName } from "./scope";
import { readSort } from "./sort-reader";
import { UNUSABLE } from "./theories";
import { close, count, next, open, opensItem } from "./tokens";

/** Those of the current command. */
const datatypes = create<Stack<Node>>();
const constructors = create<Stack<Head>>();
const pending = create<Stack<Node>>();

/** The `value` of each new datatype's note, until it is seen to have a finite value. */
const EMPTY = BOOL;

export function readDatatype(): void {
  declareDatatype(next(), true);
  readBodies();
}

export function readDatatypes(isInductive: bool): void {
  for (open(); opensItem(); close()) {
    declareDatatype(next(), isInductive);
    require(count(next()) === 0);
  }
  open();
  readBodies();
  close();
}

function declareDatatype(name: Name, isInductive: bool): void {
  const head = declareName(name, newHead(Op.Datatype), Kind.Sort);
  head.isInductive = isInductive;
  datatypes.push(keep(applySort(head)));
  note(Topic.Inhabited, datatypes.top).value = EMPTY;
}

function readBodies(): void {
  require(datatypes.length > 0);
  for (let i = 0; i < datatypes.length; i++) {
    for (open(); opensItem();) readConstructor(datatypes.at(i));
    require(datatypes.at(i).head.count > 0);
  }
  for (let isChanged = true; isChanged;) {
    isChanged = false;
    for (let i = constructors.length; i-- > 0;) {
      const signature = constructors.at(i).signature;
      if (!isEmpty(signature.last) || (signature.last.head.isInductive && !hasValues(signature))) continue;
      note(Topic.Inhabited, signature.last).value = NONE;
      isChanged = true;
    }
  }
  while (datatypes.length > 0) require(!isEmpty(datatypes.pop()));
  constructors.length = 0;
}

/** Reads `NAME (SELECTOR SORT) ...)`. */
function readConstructor(datatype: Node): void {
  const name = next();
  const tag = datatype.head.count++;
  const start = values.length;
  for (; opensItem(); close()) {
    const selector = declareName(next(), signed(Op.Selector, datatype, readSort(next())));
    selector.tag = tag;
    selector.field = values.length - start;
    values.push(checkedField(selector.signature.last));
  }
  values.push(datatype);
  const constructor = declareName(name, declare(Op.Constructor, start));
  constructor.partner = signed(Op.Tester, datatype, BOOL);
  constructor.tag = constructor.partner.tag = tag;
  constructors.push(constructor);
  // z3's name for the tester.
  declareName(spelled(Kind.Symbol, "is-", 0, 3, name), UNUSABLE);
}

/** A new datatype can be a field, or the element of its arrays. No set holds all the arrays that it indexes. */
function checkedField(sort: Node): Node {
  let element = sort;
  for (; element.op === Op.Array; element = element.arg(1)) pending.push(element.arg(0));
  if (element.op !== Op.Datatype) pending.push(element);
  while (pending.length > 0) {
    const part = pending.pop();
    require(!isEmpty(part));
    for (let i = 0; i < part.arity; i++) pending.push(part.arg(i));
  }
  return sort;
}

function isEmpty(sort: Node): bool {
  return note(Topic.Inhabited, sort).value === EMPTY;
}

function hasValues(signature: Node): bool {
  for (let i = 0; i < signature.length - 1; i++) {
    let element = signature.arg(i);
    for (; element.op === Op.Array; charge(1)) element = element.arg(1);
    if (isEmpty(element)) return false;
  }
  return true;
}
