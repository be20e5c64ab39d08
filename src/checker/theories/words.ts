export { BIT_VECTOR_OPERATORS as WORD_OPERATORS, literalValue, widthOf } from "./bit-vectors.js";
