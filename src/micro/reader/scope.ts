// What a name means at the moment.
import { shift } from "../kernel/substitute";
import { Head, NO_HEAD } from "../store/heads";
import { allocate, create, release, Stack } from "../store/memory";
import { Node, NONE } from "../store/nodes";
import { require } from "../store/verdict";
import { asKind, Kind, Local, Name } from "./names";
import { symbol } from "./tokens";

/** The three kinds of file share one syntax of terms, and see different names. These are bits of a set. */
// prettier-ignore
export const enum Dialect { Query = 1, Proof = 2, Rules = 4 }

export let dialect = Dialect.Query;

export function setDialect(value: Dialect): void {
  dialect = value;
}

export const locals = create<Stack<Local>>();
/** How many variables are in scope. */
export let depth = 0;

export function changeDepth(change: i32): void {
  depth += change;
}

/** The locals from `first` up are bound together, and must have different names. */
export function bind(name: Name, value: Node, first: i32): void {
  require(!name.local || name.local.index < first);
  const local = changetype<Local>(allocate(offsetof<Local>()));
  local.name = name;
  local.hidden = name.local;
  local.value = value;
  local.depth = depth;
  local.index = locals.length;
  name.local = local;
  locals.push(local);
}

/** Takes back the latest local, and returns its value. */
export function unbind(): Node {
  const local = locals.pop();
  const value = local.value;
  local.name.local = local.hidden;
  release(changetype<usize>(local), offsetof<Local>());
  return value;
}

export function unbindTo(first: i32): void {
  while (locals.length > first) unbind();
}

/** The term, theorem or sort that `name` is bound to, or `NONE`. */
export function valueOf(name: Name): Node {
  return name.local ? shift(name.local.value, depth - name.local.depth) : name.value;
}

/** The symbol that `name` stands for. `kind` tells which sort of symbol is meant. */
export function headOf(name: Name, kind: Kind = Kind.Symbol): Head {
  if (name.kind === Kind.Escaped) {
    require(dialect === Dialect.Proof);
    return builtIn(asKind(kind, name));
  }
  require(name.kind === Kind.Symbol);
  if (kind !== Kind.Symbol) name = asKind(kind, name);
  require(!name.local && name.value === NONE);
  return name.declared !== NO_HEAD && dialect !== Dialect.Rules ? name.declared : builtIn(name);
}

function builtIn(name: Name): Head {
  require((name.readers & dialect) !== 0);
  return name.builtIn;
}

/** A query declares a name once, and never one that it can see built in. */
export function declareName(token: Name, head: Head, kind: Kind = Kind.Symbol): Head {
  const name = asKind(kind, symbol(token));
  require(name.declared === NO_HEAD && (name.readers & Dialect.Query) === 0);
  return (name.declared = head);
}
