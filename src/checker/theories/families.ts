// A family is a built-in symbol with sort parameters. Each signature at which it is used gets a symbol of its own,
// a member, and a rule matches all members at once. What a family means is defined in coq-export/.
import type { Rational } from "../kernel/rational.js";
import type { Term, Terms } from "../kernel/terms.js";
import { ARRAY_FAMILIES } from "./arrays.js";
import { DATATYPE_FAMILIES } from "./datatypes.js";
import { DEFINITION_FAMILIES } from "./definitions.js";
import { BIT_VECTOR_FAMILIES } from "./bit-vectors.js";

/** `null` where the value depends on the model. */
export type Constant = Rational | boolean | null;

export interface Family {
  readonly name: string;
  /** Its signature, in the letters of kernel/signatures.ts. */
  readonly letters: string;
  readonly nary?: "left";
  /** For `fold`: the value that a formula or a number has in every model, given those of its arguments. */
  readonly evaluate?: (terms: Terms, term: Term, args: Constant[]) => Constant;
}

export const FAMILIES: readonly Family[] = [
  ...BIT_VECTOR_FAMILIES,
  ...ARRAY_FAMILIES,
  ...DATATYPE_FAMILIES,
  ...DEFINITION_FAMILIES,
];
