// The commands of a plain query.
import { findWholeArrays } from "../kernel/questions";
import { BOOL, REAL, sortHead } from "../kernel/sorts";
import { applyTo, TRUE } from "../kernel/terms";
import { Op } from "../store/heads";
import { create, Stack } from "../store/memory";
import { keep, Node } from "../store/nodes";
import { require } from "../store/verdict";
import { collectIfDue } from "./collection";
import { readDatatype, readDatatypes } from "./datatypes";
import { declareFunction, defineFunction, defineRecursive, defineSort, readTermOf } from "./declarations";
import { File } from "./input";
import { startFile } from "./lexer";
import { setNumeralSort } from "./literals";
import { Kind, Name, word, wordEnd } from "./names";
import { declareName } from "./scope";
import { AND } from "./theories";
import { close, count, next, nextCommand, skipValue, symbol } from "./tokens";
import { CLOSE, END, NAMED } from "./words";

const ASSERT = word("assert");
const CHECK_SAT = word("check-sat");
const DECLARE_CONST = word("declare-const");
const DECLARE_FUN = word("declare-fun");
const DECLARE_SORT = word("declare-sort");
const DECLARE_DATATYPE = word("declare-datatype");
const DECLARE_DATATYPES = word("declare-datatypes");
const DECLARE_CODATATYPES = word("declare-codatatypes");
const DEFINE_FUN = word("define-fun");
const DEFINE_FUN_REC = word("define-fun-rec");
const DEFINE_FUNS_REC = word("define-funs-rec");
const DEFINE_SORT = word("define-sort");
const SET_LOGIC = word("set-logic");
const SET_INFO = word("set-info");
const SET_OPTION = word("set-option");
const GET_INFO = word("get-info");
const EXIT = word("exit");

const OPTIONS = ":print-success :produce-models :produce-proofs :produce-unsat-cores";
const QUESTIONS = "get-model get-proof get-unsat-core";

export const assertions = create<Stack<Node>>();

export function readQuery(): void {
  startFile(File.Query);
  let command = nextActiveCommand();
  if (command === SET_LOGIC) {
    readLogic(symbol(next()));
    close();
    command = nextActiveCommand();
  }
  for (; command !== CHECK_SAT; command = nextActiveCommand()) {
    run(command);
    close();
    collectIfDue();
  }
  close();
  for (command = nextActiveCommand(); command !== END && command !== EXIT; command = nextActiveCommand()) {
    require(command === GET_INFO ? nextKeyword() !== END : isAmong(command, QUESTIONS));
    close();
  }
  require(command === END || (next() === CLOSE && next() === END));
  for (let i = 0; i < assertions.length; i++) findWholeArrays(assertions.at(i));
}

function run(command: Name): void {
  if (command === ASSERT) assertions.push(keep(readTermOf(BOOL)));
  else if (command === DECLARE_FUN || command === DECLARE_CONST) declareFunction(command === DECLARE_FUN);
  else if (command === DECLARE_SORT) declareName(next(), sortHead(Op.Sort, count(next())), Kind.Sort);
  else if (command === DEFINE_SORT) defineSort();
  else if (command === DEFINE_FUN) defineFunction();
  else if (command === DEFINE_FUN_REC || command === DEFINE_FUNS_REC)
    defineRecursive(command === DEFINE_FUNS_REC);
  else if (command === DECLARE_DATATYPE) readDatatype();
  else {
    require(command === DECLARE_DATATYPES || command === DECLARE_CODATATYPES);
    readDatatypes(command === DECLARE_DATATYPES);
  }
}

/** Passes over `set-info` and `set-option`. */
function nextActiveCommand(): Name {
  while (true) {
    const command = nextCommand();
    if (command === SET_INFO) {
      nextKeyword();
      require(skipValue(next()) === CLOSE);
    } else if (command === SET_OPTION) {
      require(isAmong(nextKeyword(), OPTIONS));
      require(isAmong(symbol(next()), "true false"));
      close();
    } else return command;
    collectIfDue();
  }
}

function nextKeyword(): Name {
  const token = next();
  require(token.kind === Kind.Keyword && token !== NAMED);
  return token;
}

/** The name of a logic is made of these parts in this order, and tells the sort of numerals. */
function readLogic(name: Name): void {
  if (isAmong(name, "ALL")) return;
  const theories = after(name, 0, "QF_");
  let end = after(name, after(name, after(name, theories, "AX A"), "UF"), "BV");
  end = after(name, after(name, after(name, end, "FP"), "DT"), "S");
  const hasOnlyReals = after(name, end, "LRA NRA RDL") > end;
  require(name.length > theories && name.length === after(name, end, "LRA NRA RDL LIA NIA IDL LIRA NIRA"));
  if (hasOnlyReals) setNumeralSort(REAL);
}

/** If `name` goes on at `from` with one of the words, where the first such word ends. Otherwise `from`. */
function after(name: Name, from: i32, words: string): i32 {
  for (let start = 0; start < words.length; start = wordEnd(words, start) + 1) {
    const length = wordEnd(words, start) - start;
    let same = 0;
    while (same < length && name.byte(from + same) === words.charCodeAt(start + same)) same++;
    if (same === length) return from + length;
  }
  return from;
}

function isAmong(name: Name, words: string): bool {
  return name.length > 0 && after(name, 0, words) === name.length;
}

/** Nested to the right, as `(and a b c)` is. */
export function conjunction(formulas: Stack<Node>): Node {
  let result = formulas.length === 0 ? TRUE : formulas.top;
  for (let i = formulas.length - 2; i >= 0; i--) result = applyTo(AND, formulas.at(i), result);
  return result;
}
