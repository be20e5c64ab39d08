// The tokens that have a part in the syntax.
import { Kind, Name, word } from "./names";

function reserved(text: string): Name {
  const name = word(text);
  name.isReserved = true;
  return name;
}

// No token of a file is the same as these three.
export const OPEN = word("(", Kind.Other);
export const CLOSE = word(")", Kind.Other);
export const END = word("end", Kind.Other);

export const LET = reserved("let");
export const FORALL = reserved("forall");
export const EXISTS = reserved("exists");
export const LAMBDA = reserved("lambda");
export const BANG = reserved("!");
export const UNDERSCORE = reserved("_");
export const AS = reserved("as");
export const PAR = reserved("par");
reserved("match");
reserved("root-obj");

export const IS = word("is");
export const INT_LITERAL = word("int");
export const BIT_VEC = word("BitVec");
export const DATATYPE = word("Datatype");
export const NAMED = word(":named", Kind.Keyword);
export const QUERY = word("query");
export const INITIAL = word("initial");
