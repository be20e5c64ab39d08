import type { Theory } from "../theory.js";
import { Indicators } from "./indicators.js";

/** A constraint is unfolded like any call of a defined function. This adds what arithmetic needs to count. */
export const cardinality: Theory = {
  name: "cardinality",
  solver: (core) => new Indicators(core),
};
