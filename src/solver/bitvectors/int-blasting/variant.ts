import type { Op } from "../../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../../checker/kernel/terms.js";
import { isArithmetic, isConnective } from "../../../terms/operators.js";
import { formulaOf } from "../../../terms/signs.js";
import { subterms } from "../../../terms/walks.js";
import { Batch } from "../../batch.js";
import { type Deadline, Timeout } from "../../deadline.js";
import { heuristics } from "../../heuristics.js";
import type { Logic } from "../../logic.js";
import type { Model } from "../../model/model.js";
import { type Variant, VariantMember } from "../../portfolio/variant.js";
import { type Poll, type SimplifierFactory, TooLarge } from "../../preprocess/simplifier.js";
import { claimOf, conjunctsOf } from "../../proof/junctions.js";
import type { Fact } from "../../proof/node.js";
import { Stop } from "../../reasons.js";
import { bitVectorSimplifier } from "../simplifier.js";
import { BitVectorTerms } from "../terms.js";
import { learnRanges } from "./assertions.js";
import { Numbers } from "./numbers.js";
import { Ranges } from "./ranges.js";
import { Signedness } from "./signedness.js";
import { Translation } from "./translation.js";
import { wordRules } from "./words.js";

const SHIFTS = new Set(["shl", "lshr", "ashr"]);
const HARD = new Set([...SHIFTS, ..."mul udiv urem sdiv srem smod umulo smulo nat int".split(" ")]);

/** Whether terms with these heads may have what circuits are poor at: products, quotients, shifts, or integers. */
export function hasWordArithmetic({ symbols }: Terms, heads: ReadonlySet<Op>): boolean {
  const names = [...heads].flatMap((op) => (symbols[op].family === undefined ? [] : [symbols[op].name]));
  const isHard = (name: string): boolean => name.startsWith("bv.") && HARD.has(name.slice(3));
  return names.some(isHard) || (names.includes("bv.of") && [...heads].some(isArithmetic));
}

/** Int-blasting: a search in which words are integers. */
export class IntBlasting implements Variant {
  /** It may be used once the facts are prepared. */
  readonly translation: Translation;
  private readonly bv: BitVectorTerms;
  private readonly signedness: Signedness;
  private steps = 0;

  constructor(
    terms: Terms,
    private readonly poll: Poll,
  ) {
    this.bv = new BitVectorTerms(terms);
    this.signedness = new Signedness(this.bv);
    this.translation = this.newTranslation();
  }

  /** A shift by a literal is only wires, and a literal is no conversion. */
  suits(formulas: readonly Term[]): boolean {
    const { bv } = this;
    const parts = subterms(bv.terms, formulas);
    this.poll(parts.length >> 2);
    return parts.some((part) => {
      const operator = bv.operator(part);
      if (operator === "of") return !bv.isLiteral(part);
      return SHIFTS.has(operator) ? !bv.isLiteral(bv.terms.arg(part, 1)) : HARD.has(operator);
    });
  }

  /** A constant is solved for only where it stands alone, since its range would be lost in a difference. */
  simplifierFor(usual: SimplifierFactory): SimplifierFactory {
    if (usual !== bitVectorSimplifier) return usual;
    return ({ sorts }) => ({
      rules: wordRules(this.bv),
      elimination: { covers: (sort) => sorts.width(sort) > 0 },
    });
  }

  /** A first translation of the asserted atoms gives the ranges that the real one goes by. */
  prepare(facts: readonly Fact[]): Fact[] {
    const { terms } = this.bv;
    const { ranges } = this.translation;
    this.signedness.survey(facts.map(({ formula }) => formula));
    const first = this.newTranslation();
    const isLiteral = ({ formula }: Fact): boolean =>
      !isConnective(terms.op(formulaOf(claimOf(terms, formula))));
    const translated = conjunctsOf(terms, facts)
      .filter(isLiteral)
      .map((fact) => first.fact(fact));
    for (let pass = 0; pass < heuristics.intBlasting.passes; pass++) {
      learnRanges(ranges, translated);
      ranges.refresh();
    }
    return ranges.facts;
  }

  private newTranslation(): Translation {
    const step = (work: number): void => {
      this.poll(2 * work);
      if ((this.steps += work) > heuristics.intBlasting.steps)
        throw new TooLarge("the translation to integers is too long");
    };
    return new Translation(new Ranges(new Numbers(this.bv), step), this.signedness, step);
  }
}

/** A model of formulas without quantifiers, if they have arithmetic on words and a short search in integers finds one. */
export function modelInIntegers(
  logic: Logic,
  formulas: readonly Term[],
  deadline: Deadline,
): Model | undefined {
  const { terms } = logic;
  const { heads, premises } = new Batch(logic, formulas, [...formulas.keys()], deadline);
  if (!hasWordArithmetic(terms, heads)) return undefined;
  const variant = new IntBlasting(terms, (work) => deadline.poll(work));
  const member = new VariantMember(
    logic,
    { options: {}, deadline, premises: () => premises },
    variant,
    false,
  );
  try {
    deadline.within(heuristics.intBlasting.counterexampleWork, () => member.advance(Infinity));
  } catch (error) {
    if (!(error instanceof Stop) || error instanceof Timeout) throw error;
  }
  return member.model;
}
