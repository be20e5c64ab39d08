// The limits. Every loop whose length the text does not bound draws on `work`.
import { requireWithinLimit } from "./verdict";

const DEFAULT_STEPS: i64 = 50_000_000;
/** A unit of work is a few nanoseconds, or a byte of new memory. */
const FREE_WORK: i64 = 200_000_000;
const WORK_PER_BYTE: i64 = 200;

export const PAGE_BYTES = 1 << 16;
/** Two gigabytes, so that no address or length overflows. */
const MOST_PAGES = 1 << 15;

export let maxPages = MOST_PAGES;
export let maxNesting = 5_000_000;
export let maxBits = 33_000;
export let maxSize = 1000;
let maxSteps = DEFAULT_STEPS;

let stepsLeft = maxSteps;
let work = FREE_WORK;
/** A limit on steps above the default raises all work in proportion. */
let scale: i64 = 1;

export function setLimits(pages: i32, steps: i32, nesting: i32, digits: i32, size: i32): void {
  maxPages = min(pages, MOST_PAGES);
  maxNesting = nesting;
  // Rounded down, so that no numeral of more digits gets through.
  maxBits = (min(digits, 500_000) * 33) / 10;
  maxSize = min(size, 60_000);
  maxSteps = stepsLeft = steps;
  scale = max(1, maxSteps / DEFAULT_STEPS);
  work = FREE_WORK * scale;
}

export function charge(amount: i64): void {
  work -= amount;
  requireWithinLimit(work >= 0);
}

export function earn(bytesRead: i32): void {
  work += WORK_PER_BYTE * scale * bytesRead;
}

/** Rewrite steps are limited in the whole query, and in each command of the proof. */
export function spend(steps: i32): void {
  stepsLeft -= steps;
  requireWithinLimit(stepsLeft >= 0);
  charge(steps << 2);
}

export function renewSteps(): void {
  stepsLeft = maxSteps;
}
