// All that the module imports.

/** The files that these include get their numbers from the host. */
// prettier-ignore
export const enum File { Query, Proof, Rules }

/** Puts the file's next bytes at `address`, and returns their count: 0 at the end, and more than `room` if it fails. */
export declare function read(file: i32, address: usize, room: u32): u32;

/**
 * Returns the number of the file that `from` includes, or -1. The path is as the rule file spells it, with each quotation
 * mark doubled. A file keeps its number, so one that is included again has no bytes left.
 */
export declare function include(from: i32, path: usize, length: i32): i32;
