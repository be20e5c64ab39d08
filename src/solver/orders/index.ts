import type { Theory } from "../theory.js";
import { orderSemantics } from "./semantics.js";
import { OrderSolver } from "./solver.js";

export const orders: Theory = {
  name: "orders",
  solver: (core) => new OrderSolver(core),
  semantics: orderSemantics,
};
