// The events of a trace are pairs. A node and its new root come just before the `match` that would read them; any
// other pair is one of the calls below, and its argument. PUSH and POP go to the trail.
export const ADD = -1;
export const ENABLE = -2;
export const ACTIVATE = -3;
export const MERGED = -4;
export const PUSH = -5;
export const POP = -6;
export const MATCH = -7;
