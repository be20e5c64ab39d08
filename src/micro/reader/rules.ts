// The commands of a rule file.
import { checkRule } from "../kernel/rule-checks";
import { PROOF, STEP } from "../kernel/sorts";
import { declare } from "../kernel/terms";
import { Head, Nary, newHead, Op, Rule } from "../store/heads";
import { create, Stack } from "../store/memory";
import { keep, leaf, make, Node, NONE, values } from "../store/nodes";
import { require } from "../store/verdict";
import { collectIfDue } from "./collection";
import { File, include } from "./input";
import { file } from "./lexer";
import { asKind, Kind, Name, word } from "./names";
import { bind, Dialect, headOf, locals, setDialect, unbindTo } from "./scope";
import { readParameters, readSort, readSorts } from "./sort-reader";
import { readTerm } from "./term-reader";
import { close, next, open, opensItem, readAhead, releaseTokens, rewind, symbol, upcoming } from "./tokens";
import { CLOSE, END, INITIAL, OPEN, PAR, QUERY } from "./words";

const INCLUDE = word("include");
const RULE = word("rule");
const HELPER = word("helper");
const STEP_COMMAND = word("step");
const FOR_SORTS = word("for-sorts");
const LEFT_ASSOC = word("left-assoc");
const RIGHT_ASSOC = word("right-assoc");
const COQ_PROOF = word(":coq-proof", Kind.Keyword);
const COQ_LEMMA = word(":coq-lemma", Kind.Keyword);

const MOST_OPEN_FILES = 100;
const BODY = newHead(Op.Body);
const pending = create<Stack<Node>>();
/** Tells the pattern variables of one rule from those of another. */
let rulesRead = 0;

export function readRules(): void {
  setDialect(Dialect.Rules);
  readAhead(File.Rules);
  for (let openFiles = 1; openFiles > 0;) {
    const first = upcoming;
    const token = next();
    let included = -1;
    if (token === END) openFiles--;
    else {
      require(token === OPEN);
      included = run(next());
    }
    releaseTokens(first);
    if (included < 0) continue;
    require(++openFiles <= MOST_OPEN_FILES);
    readAhead(included);
  }
  // Not before, since the tokens that were read ahead do not keep their names alive.
  collectIfDue();
}

/** Returns the number of the file that the command includes, or -1. */
function run(command: Name): i32 {
  if (command === INCLUDE) return readInclude();
  if (command === RULE) readRule();
  else if (command === HELPER || command === STEP_COMMAND)
    declareSymbol(command === HELPER ? Op.Call : Op.Step);
  else if (command === FOR_SORTS) readForSorts();
  else {
    require(command === LEFT_ASSOC || command === RIGHT_ASSOC);
    const head = headOf(next());
    require(head.op === Op.Call && head.signature === NONE && head.nary === Nary.None);
    head.nary = command === LEFT_ASSOC ? Nary.Left : Nary.Right;
    close();
  }
  return -1;
}

function readInclude(): i32 {
  const path = next();
  require(path.kind === Kind.String);
  const number = include(file, path.text, path.length);
  require(number >= File.Rules);
  close();
  return number;
}

/** `(for-sorts N (SORT ...) RULE ...)` reads its rules once for each sort. */
function readForSorts(): void {
  const name = asKind(Kind.Sort, symbol(next()));
  open();
  readSorts();
  require(values.length > 0);
  for (let i = 0, first = upcoming; i < values.length; i++) {
    rewind(first);
    bind(name, values.at(i), 0);
    while (opensItem()) {
      require(next() === RULE);
      readRule();
    }
    unbindTo(0);
  }
  values.length = 0;
}

/** Opens a list that may start with `par (S ...)`, binds those sorts, and returns their number. */
function openWithParameters(): i32 {
  open();
  if (upcoming.name !== PAR) return 0;
  next();
  return readParameters();
}

/** `(helper NAME (SORT ...) SORT)` or `(step NAME (SORT ...))`. */
function declareSymbol(op: Op): void {
  const name = next();
  openWithParameters();
  readSorts();
  // A step is data, and holds no proof.
  for (let i = 0; op === Op.Step && i < values.length; i++) pending.push(values.at(i));
  while (pending.length > 0) {
    const sort = pending.pop();
    require(sort !== PROOF);
    for (let i = 0; i < sort.arity; i++) pending.push(sort.arg(i));
  }
  values.push(op === Op.Step ? STEP : readSort(next()));
  define(name, declare(op, 0), op === Op.Step ? Dialect.Rules | Dialect.Proof : Dialect.Rules);
  unbindTo(0);
  close();
}

function define(name: Name, head: Head, readers: Dialect): void {
  require((symbol(name).readers & Dialect.Rules) === 0 && name !== QUERY && name !== INITIAL);
  name.builtIn = head;
  name.readers = u8(readers);
}

/** `(rule ((NAME SORT) ...) LEFT RIGHT ATTRIBUTE ...)` */
function readRule(): void {
  const first = locals.length;
  const rule = create<Rule>();
  rulesRead++;
  for (openWithParameters(); opensItem(); close())
    bind(symbol(next()), leaf(Op.Pattern, readSort(next()), locals.length - first, rulesRead), first);
  rule.registers = locals.length - first;

  // A head that means nothing yet becomes the name of a rule.
  const name = upcoming.name === OPEN ? upcoming.next.name : upcoming.name;
  if (name.kind === Kind.Symbol && !name.local && (name.readers & Dialect.Rules) === 0)
    define(name, newHead(Op.Call), Dialect.Rules | Dialect.Proof);
  rule.left = keep(readTerm(next()));
  rule.body = keep(make(BODY, NONE, readTerm(next())));
  unbindTo(first);
  for (let token = next(); token !== CLOSE; token = next())
    require((token === COQ_PROOF || token === COQ_LEMMA) && next().kind === Kind.String);

  checkRule(rule);
  rule.next = rule.left.head.rules;
  rule.left.head.rules = rule;
}
