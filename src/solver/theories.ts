import type { AnnotatedQuery } from "../terms/query.js";
import { Arithmetic } from "./arithmetic/solver.js";
import { arithmeticSimplifier } from "./arithmetic/preprocess/simplifier.js";
import { bitVectorSimplifier } from "./bitvectors/simplifier.js";
import { Arrays } from "./arrays/solver.js";
import { BitVectors } from "./bitvectors/solver.js";
import { Datatypes } from "./datatypes/solver.js";
import { Orders } from "./orders/solver.js";
import { Unfolding } from "./definitions/unfolding.js";
import type { SearchState } from "./model/build.js";
import type { Core, TheorySolver } from "./theory.js";

export const SIMPLIFIERS = [arithmeticSimplifier, bitVectorSimplifier];

/** The theories of one search, but for equality and quantifiers. */
export class GroundTheories {
  /** In the order in which they run. */
  readonly all: readonly TheorySolver[];
  readonly arithmetic: Arithmetic;
  readonly arrays: Arrays;
  readonly words: BitVectors;
  readonly datatypes: Datatypes;

  constructor(
    private readonly core: Core,
    readonly query: AnnotatedQuery,
    { isModel, isQuantified = false }: { isModel?: (round: number) => boolean; isQuantified?: boolean } = {},
  ) {
    this.arithmetic = new Arithmetic(core);
    this.arrays = new Arrays(core);
    this.datatypes = new Datatypes(core, isQuantified);
    this.words = new BitVectors(core, () => this.arithmetic.values());
    this.all = [
      this.arithmetic,
      this.arrays,
      this.datatypes,
      this.words,
      new Orders(core),
      new Unfolding(core, isModel),
    ];
  }

  /** What a model is read from. */
  state(): SearchState {
    return {
      core: this.core,
      numberOf: this.arithmetic.values(),
      wordOf: (term) => this.words.valueOf(term),
      comparedArrays: this.arrays.comparedAsWholes(),
    };
  }
}
