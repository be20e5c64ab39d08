/** The rule has no statement, or its embedded Coq is not allowed. The message says why. */
export class Unexportable extends Error {}
