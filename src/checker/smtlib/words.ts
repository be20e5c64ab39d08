export { bitVectorLiteral as wordLiteral } from "./bit-vectors.js";
