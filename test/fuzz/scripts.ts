// Writes whole scripts that mix logics, options, scopes, overloading, shadowing, coercions and malformed commands.
// The reader is asked about each command as it is written, so that most scripts are ones that it takes. Every
// assertion is true or false in its reading, as `fold` shows, so the script's answer is known without a search.
import { seeded } from "../support/random.js";
import { threeOf } from "./answers.js";

const words = (text) => text.split(" ");

const LOGICS = words(
  "ALL ALL ALL HO_ALL UF UFDT QF_DT QF_UF QF_BV QF_UFBV QF_AX UFLIA AUFLIRA AUFDTLIRA AUFNIRA UFLRA QF_UFLRA QF_LRA " +
    "QF_UFDTLRA QF_UFDTLRA UFDTNRA AUFDTLRA QF_UFRDL QF_UFIRDL QF_FP QF_S HORN OTHER",
);
const OPTIONS = [
  ":smtlib2_compliant true",
  ":int-real-coercions false",
  ":produce-models true",
  ":smt.mbqi false",
  ":rewriter.hi_div0 true",
  ":numeral-as-real false",
  ":no-such-option 1",
];
/** After these, a solver cannot be brought back to where it was by `pop`. */
const LASTING = [
  ...words("(reset) (reset) (reset-assertions) (reset-assertions)"),
  "(exit 0)",
  "(reset 1)",
  "(reset-assertions 1)",
  "(set-logic)",
  "(set-logic UFLRA ALL)",
  "(set-logic |QF_UFLRA|)",
  "(set-logic {UFLRA,ALL,UF,HO_ALL})",
  "(set-logic {UFLRA,ALL,UF,HO_ALL})",
  "(set-option :global-{declarations,decls} {true,true,false,|true|,1})",
  "(set-option :global-declarations true)",
  "(set-option :numeral-as-real {true,false})",
  "(set-option :rewriter.{hi_div0,HI-DIV0} {true,false})",
  ...OPTIONS.map((option) => `(set-option ${option})`),
];
/** Some are malformed. */
const QUESTIONS = [
  '(echo {"a","a\\\\","(assert false)",a,"a" "b"})',
  "(set-info {:source |a ; b|,:status,:status unknown,:smt-lib-version 2.0,a})",
  "(get-info :{name,version,authors,all-statistics,rlimit,reason-unknown,error-behavior,assertion-stack-levels})",
  "(get-option {:print-success,:int-real-coercions,1})",
  "({get-model,get-assertions,get-unsat-core,get-assignment,labels,get-proof})",
  "({simplify,eval} {true,(forall ((m (-> Int Int))) true)})",
  "(get-value ({1,(! true :named c)}))",
];
const SCOPES = [
  "({push,pop})",
  "({push,pop} {1,1,2,0})",
  "({push,pop} {1,1,2,0})",
  "({push,pop} {01,1 1,a,1.0,-1})",
];

const FUNCTIONS = words(
  "f f f f g g c c |f| abs div + - select rem ^ val some none is-some iff pi exp bvadd lambda const",
);
const VARIABLES = words("x x x y f c abs true none pi |x|");
const SORT_NAMES = words("U U U V Int Real Array Set List Seq String BitVec bool RegEx");
const BITS = "(_ BitVec 2)";
/** Braces hold spellings that are the same to our reader, or at least have the same value. */
const TABLE = "{(Array Int Int Int),(Array Int (Array Int Int))}";
/** A script keeps to one of these, and to a few names and forms, so that they meet. */
const THEMES = [
  ["Int", "Real"],
  ["Int", "Real"],
  ["Int", "Real", "Bool"],
  ["Real", "(Opt Int)", "(Opt Real)"],
  ["Real", "(Array Int Real)"],
  ["Int", TABLE],
  ["Int", "Bool", BITS],
];
const OPT = "(declare-datatypes ((Opt 1)) ((par (T) ((none) (some (val T)) (other (rest T))))))";

const entryOf = (table) => `{(select ${table} 0 1),(select (select ${table} 0) 1)}`;

/** By sort. A capital in angle brackets is a term: Int, Real, Bool, bit-vector, table, or the Same sort. */
const LEAVES = {
  Int: ["0", "1", "2", "{(- 1),-1}", "{3,03}"],
  Real: ["{1,1.0}", "{1,1.0,(to_real 1),(/ 2 2)}", "0.5", "{(- 2),(- 2.0),-2}", "{(^ 2 2),(+ 0.0 (^ 2 2))}"],
  Bool: ["true", "false"],
  [BITS]: ["{#b01,(_ bv1 2),(_ bv5 2)}", "#b00", "{#b11,(_ bv3 2)}"],
  [TABLE]: [
    `(val (as none (Opt ${TABLE})))`,
    "{(lambda ((x Int) (y Int)) x),(lambda ((x Int)) (lambda ((y Int)) x))}",
  ],
  "(Array Int Real)": ["((as const (Array Int Real)) <R>)", "(lambda ((x Int)) <R>)"],
  "(Opt Int)": ["(as none (Opt Int))", "{(some <I>),((as some (Opt Int)) <I>)}"],
  "(Opt Real)": ["(as none (Opt Real))", "{(some <R>),((as some (Opt Real)) <R>)}"],
};
// prettier-ignore
const OPERATIONS = {
  Int: [
    "(+ <I> <I>)", "(- <I> <I> <I>)", "(- <I>)", "({div,mod} <I> 2)", "(div <I> 2 <I>)", "(abs <I>)", "(rem <I> <I>)",
    "(to_int <R>)", "({bv2nat,bv2int} <V>)", entryOf("<T>"), "{(* <I>),<I>}",
  ],
  Real: [
    "{<I>,(to_real <I>)}", "(+ <R> <R>)", "(- <R>)", "(/ <R> 2 <R>)", "(abs <R>)", "(to_real <R>)", "(^ <R> 2)",
  ],
  Bool: [
    "({=>,implies} <B> <B> <B>)", "(xor <B> <B> <B>)", "({=,iff} <B> <B>)", "(= <B> <B> <B>)", "(< <R> <I> <R>)",
    "(distinct <I> <I> <I>)", "(is_int <R>)", "((_ divisible 2) <I>)", "((_ partial-order 0) <R> <R>)",
    "({(_ is some),is-some} (some <I>))",
  ],
  [BITS]: ["(bvadd <V> <V> <V>)", "(bvsub <V> <V> <V>)", "(bvudiv <V> <V>)", "((_ int2bv 2) <I>)"],
};
const AT_ANY_SORT = [
  "(ite <B> <S> <S>)",
  "(rest (some <S>))",
  "(val (as none (Opt SORT)))",
  "(seq.nth (seq.unit <S>) 5)",
  "(select (lambda ((y Int)) <S>) 0)",
  "(match (some <S>) (((some NAME) NAME) (NAME <S>)))",
  "(! <S> :named NAME)",
  "{<S>,(! <S> :weight 1)}",
];
const SORT_OF = { I: "Int", R: "Real", B: "Bool", V: BITS, T: TABLE };

/** What cvc5 refuses at once. */
const DIALECT =
  /Int Int Int|\(lambda \(\(|[ (]-\d|\b0\d|bv5|bv2int|implies|\(iff|\(rem |-order|datatypes \(\)|\((eval|labels|simplify|get-|echo|set-info)/;

/** Draws commands. It remembers each name that it has tried to declare, and uses it whether or not it is in scope. */
class Writer {
  functions = [];
  /** Sorts that were defined to be Bool. */
  booleans = [];

  constructor(
    readonly random,
    readonly isStandard,
  ) {
    const some = (items) => [random.pick(items), random.pick(items)];
    this.sorts = [...random.pick(THEMES)];
    this.names = some(FUNCTIONS);
    this.variables = [...some(VARIABLES), this.names[0]];
    this.forms = some(AT_ANY_SORT);
  }

  /** Picks one of the spellings in each pair of braces. */
  spelled(text) {
    const { pick } = this.random;
    const one = (all) => {
      const spelling = pick(all);
      const isLoose = this.isStandard && (DIALECT.test(` ${spelling}`) || spelling === "1");
      return isLoose ? pick(all) : spelling;
    };
    while (text.includes("{")) text = text.replace(/{([^{}]*)}/g, (_, all) => one(all.split(",")));
    return text;
  }

  term(sort, depth, variables = [], namedChance = 0.5) {
    const { pick, chance } = this.random;
    const named = [...this.functions, ...variables].filter(
      ({ result, params }) => result === sort && (depth > 0 || params.length === 0),
    );
    if (named.length > 0 && chance(namedChance)) {
      const { name, params } = pick(named);
      const head = chance(0.2) ? `{${name},(as ${name} ${sort})}` : name;
      const args = params.map((param) => this.term(param, depth - 1, variables));
      return args.length > 0 ? `(${head} ${args.join(" ")})` : head;
    }
    if (depth > 0 && chance(0.12)) {
      const variable = { name: pick(this.variables), params: [], result: pick(this.sorts) };
      const body = this.term(sort, depth - 1, [...variables, variable]);
      return sort === "Bool" && chance(0.3)
        ? `(forall ((${variable.name} ${variable.result})) ${body})`
        : `(let ((${variable.name} ${this.term(variable.result, 0, variables)})) ${body})`;
    }
    const compound = depth > 0 && chance(0.6) && (chance(0.3) ? this.forms : OPERATIONS[sort]);
    const parts = {};
    let count = 0;
    const form = pick(compound || LEAVES[sort] || [`(val (as none (Opt ${sort})))`]);
    return form
      .replaceAll("SORT", sort)
      .replaceAll("NAME", () => pick(this.variables))
      .replace(/<(\w)>/g, (_, letter) => {
        // The spellings of one term share their parts.
        const key = form.startsWith("{") ? letter : count++;
        return (parts[key] ??= this.term(SORT_OF[letter] ?? sort, depth - 1, variables));
      });
  }

  /** A claim about a value, or that two spellings mean the same. */
  formula() {
    const { pick, chance, between } = this.random;
    if (this.booleans.length > 0 && chance(0.5)) return threeOf(pick(this.booleans));
    const sort = this.functions.length > 0 && chance(0.7) ? pick(this.functions).result : pick(this.sorts);
    const term = this.term(sort, between(1, 2), [], pick([0.9, 0.9, 0]));
    const [one, other] = [this.spelled(term), this.spelled(term)];
    if (one !== other && sort === TABLE) return `(= ${entryOf(one)} ${entryOf(other)})`;
    if (one !== other) return `(= ${one} ${other})`;
    if (sort === "Int" || sort === "Real")
      return `(${pick(["<=", "<", ">"])} ${one} ${pick(["0", "1", "2"])})`;
    if (sort === BITS) return `(= (bv2nat ${one}) 1)`;
    return sort === "Bool" ? one : `(= ${one} ${this.spelled(this.term(sort, 0))})`;
  }

  function() {
    const { pick, chance, below } = this.random;
    const earlier = this.functions.length > 0 && chance(0.4) && pick(this.functions);
    const near = (sort) =>
      chance(0.5) ? sort : sort.replace(/Int(?=\)?$)|Real/, (old) => (old === "Int" ? "Real" : "Int"));
    const name = earlier ? earlier.name : pick(this.names);
    const params = earlier
      ? earlier.params.map(near)
      : Array.from({ length: below(3) }, () => pick(this.sorts));
    const result = earlier && chance(0.7) ? earlier.result : pick(this.sorts);
    const variables = params.map((sort) => ({ name: pick(this.variables), params: [], result: sort }));
    const list = variables.map((variable) => `(${variable.name} ${variable.result})`).join(" ");
    const body = () => this.term(result, 1, variables);
    const command = pick([
      () => `(declare-fun ${name} (${params.join(" ")}) ${result})`,
      () => `(declare-fun ${name} (${params.join(" ")}) ${result})`,
      () => `(define-fun ${name} (${list}) ${result} ${body()})`,
      () => `(define-fun ${name} (${list}) ${result} ${body()})`,
      // Solvers do not end on some recursive definitions.
      (text = body()) =>
        `(define-fun${text.includes(name.replaceAll("|", "")) ? "" : "-rec"} ${name} (${list}) ${result} ${text})`,
    ])();
    this.functions.push({ name, params, result });
    return command;
  }

  sort() {
    const { pick } = this.random;
    const [name, other, maker, field] = [
      pick(SORT_NAMES),
      pick(this.sorts),
      pick(this.names),
      pick(FUNCTIONS),
    ];
    const [command, sort, hasMembers] = pick([
      [`(declare-sort ${name} 0)`, name],
      [`(declare-sort ${name} 1)`, `(${name} ${other})`],
      [`(define-sort ${name} () ${other})`, name],
      [`(define-sort ${name} () Bool)`, name],
      [`(define-sort ${name} (T) Bool)`, `(${name} ${other})`],
      [`(define-sort ${name} (${pick(SORT_NAMES)}) ${pick(SORT_NAMES)})`, `(${name} ${other})`],
      [`(declare-datatypes ((${name} 0)) (((${maker} (${field} ${other})))))`, name, true],
      [`(declare-datatypes () ((${name} (${maker} (${field} ${other})) c)))`, name, true],
    ]);
    if (hasMembers)
      this.functions.push(
        { name: maker, params: [other], result: sort },
        { name: field, params: [sort], result: other },
      );
    if (command.endsWith(" Bool)")) this.booleans.push(sort);
    this.sorts.push(sort, sort);
    return command;
  }
}

/**
 * The script with this number. It is `isContained` if its `body` leaves nothing behind once its levels are popped,
 * so that scripts with the same `preamble` can share a solver. One that `isStandard` avoids z3's dialect. Its `answer`
 * is that of `reading`.
 */
export function script(number, reading) {
  const random = seeded(number);
  const { pick, chance, between } = random;
  const [isContained, isStandard] = [chance(0.985), chance(0.15)];
  const writer = new Writer(random, isStandard);
  reading.clear();
  const [preamble, body] = [[], []];
  let isRefused = false;
  const write = (template, part = body) => {
    const command = writer.spelled(template);
    if (isStandard && isContained && DIALECT.test(command)) return;
    const isTaken = reading.runs(command);
    if (!isTaken && !chance(0.01)) return;
    isRefused ||= !isTaken;
    part.push(command);
  };
  const assert = (isTrue) => {
    for (let tries = 0; tries < 6; tries++) {
      const formula = writer.spelled(writer.formula());
      const answer = !(isStandard && DIALECT.test(formula)) && reading.answerFor(formula);
      if (answer) return write(`(assert ${(answer === "sat") === isTrue ? formula : `(not ${formula})`})`);
    }
  };

  if (chance(0.1)) write(`(set-option ${pick(OPTIONS.slice(0, 2))})`, preamble);
  if (isContained ? chance(0.5) : chance(0.2)) write(`(set-logic ${pick(LOGICS)})`, preamble);
  if (!isContained && chance(0.6))
    [pick([...QUESTIONS, "(assert true)"]), pick(LASTING)].forEach((one) => write(one));
  if (chance(0.8)) write(OPT);
  for (let count = between(2, 7); count > 0; count--) {
    const kind = random.below(isContained ? 20 : 28);
    if (kind < 10) write(writer.function());
    else if (kind < 12) write(writer.sort());
    else if (kind < 13) write(pick(QUESTIONS));
    else if (kind < 15) assert(chance(0.5));
    else write(pick(kind < 22 ? SCOPES : LASTING));
  }
  assert(chance(0.1));
  if (chance(0.1)) write(pick(isContained ? SCOPES : [...LASTING, ...SCOPES]));
  const answer = isRefused ? "refused" : reading.answer();
  return { number, preamble, body, isContained, isStandard, depth: reading.script.live.depth, answer };
}
