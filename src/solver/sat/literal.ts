/** A propositional variable. */
export type Variable = number & { readonly brand: "variable" };

/** A variable and a sign: `2v` says that `v` holds and `2v + 1` that it does not. */
export type Literal = number & { readonly brand: "literal" };

/** 1 for true, -1 for false and 0 for unassigned. */
export type Truth = -1 | 0 | 1;

export const NO_LITERAL = -1 as Literal;
export const TRUE_LITERAL = 0 as Literal;
export const FALSE_LITERAL = 1 as Literal;

export const positive = (variable: Variable): Literal => (variable << 1) as Literal;
export const negate = (literal: Literal): Literal => (literal ^ 1) as Literal;
export const variableOf = (literal: Literal): Variable => (literal >> 1) as Variable;
export const isNegative = (literal: Literal): boolean => (literal & 1) === 1;
export const withSign = (literal: Literal, holds: boolean): Literal => (holds ? literal : negate(literal));
