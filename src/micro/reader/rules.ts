// The commands of a rule file.
import { checkRule } from "../kernel/rule-checks";
import { PROOF, STEP } from "../kernel/sorts";
import { declare } from "../kernel/terms";
import { require } from "../store/budget";
import { Head, Nary, newHead, Op, Rule } from "../store/heads";
import { create } from "../store/memory";
import { contains, keep, leaf, make, NONE, values } from "../store/nodes";
import { File, include } from "./input";
import { file } from "./lexer";
import { asKind, CLOSE, END, Kind, Name, OPEN } from "./names";
import { bind, Dialect, headOf, Scope, unbindTo } from "./scope";
import { readParameters, readSort, readSorts } from "./sort-reader";
import { readTerm } from "./term-reader";
import { Ahead, close, next, nextCommand, open, opensItem, readAhead, symbol } from "./tokens";

const MOST_OPEN_FILES = 100;
const BODY = newHead(Op.Body);

/** Nothing is collected meanwhile, since the tokens that were read ahead do not keep their names alive. */
export function readRules(): void {
  Scope.dialect = Dialect.Rules;
  readAhead(File.Rules);
  for (let openFiles = 1; openFiles > 0;) {
    const command = nextCommand();
    openFiles += command === END ? -1 : i32(command.is("include"));
    require(openFiles <= MOST_OPEN_FILES);
    if (command !== END) run(command);
  }
}

function run(command: Name): void {
  if (command.is("rule")) readRule();
  else if (command.is("helper step")) declareSymbol(command.is("helper") ? Op.Call : Op.Step);
  else if (command.is("for-sorts")) readForSorts();
  else if (command.is("include")) {
    const path = next();
    require(path.kind === Kind.String && next() === CLOSE);
    const number = include(file, path.text + 1, path.length - 2);
    require(number >= File.Rules);
    readAhead(number);
  } else {
    const head = headOf(next());
    require(command.is("left-assoc right-assoc") && next() === CLOSE);
    require(head.op === Op.Call && head.signature === NONE && head.nary === Nary.None);
    head.nary = command.is("left-assoc") ? Nary.Left : Nary.Right;
  }
}

/** `(for-sorts N (SORT ...) RULE ...)` reads its rules once for each sort. */
function readForSorts(): void {
  const name = asKind(Kind.Sort, symbol(next()));
  open();
  readSorts();
  require(values.length > 0);
  for (let i = 0, first = Ahead.token; i < values.length; i++) {
    Ahead.token = first;
    Ahead.isKept = i < values.length - 1;
    bind(name, values.at(i), 0);
    while (Ahead.token.name !== CLOSE) {
      require(nextCommand().is("rule"));
      readRule();
    }
    close();
    unbindTo(0);
  }
  values.length = 0;
}

/** Opens a list that may start with `par (S ...)`, binds those sorts, and returns their number. */
function openWithParameters(): i32 {
  open();
  if (!Ahead.token.name.is("par")) return 0;
  next();
  return readParameters();
}

/** `(helper NAME (SORT ...) SORT)` or `(step NAME (SORT ...))`. */
function declareSymbol(op: Op): void {
  const name = next();
  openWithParameters();
  readSorts();
  // A step is data, and holds no proof.
  for (let i = 0; op === Op.Step && i < values.length; i++) require(!contains(values.at(i), PROOF));
  values.push(op === Op.Step ? STEP : readSort(next()));
  define(name, declare(op, 0), op === Op.Step ? Dialect.Rules | Dialect.Proof : Dialect.Rules);
  unbindTo(0);
  close();
}

function define(name: Name, head: Head, readers: Dialect): void {
  require((symbol(name).readers & Dialect.Rules) === 0 && !name.is("query initial"));
  name.builtIn = head;
  name.readers = i8(readers);
}

/** `(rule ((NAME SORT) ...) LEFT RIGHT ATTRIBUTE ...)` */
function readRule(): void {
  const first = Scope.local.level;
  const rule = create<Rule>();
  for (openWithParameters(); opensItem(); close())
    bind(symbol(next()), leaf(Op.Pattern, readSort(next()), Scope.local.level - first), first);
  rule.registers = Scope.local.level - first;

  // A head that means nothing yet becomes the name of a rule.
  const name = Ahead.token.name === OPEN ? Ahead.token.next.name : Ahead.token.name;
  if (name.kind === Kind.Symbol && !name.local && (name.readers & Dialect.Rules) === 0)
    define(name, newHead(Op.Call), Dialect.Rules | Dialect.Proof);
  rule.left = keep(readTerm(next()));
  rule.body = keep(make(BODY, NONE, readTerm(next())));
  unbindTo(first);
  for (let token = next(); token !== CLOSE; token = next())
    require(token.kind === Kind.Keyword && token.is(":coq-proof :coq-lemma") && next().kind === Kind.String);

  checkRule(rule);
  rule.next = rule.left.head.rules;
  rule.left.head.rules = rule;
}
