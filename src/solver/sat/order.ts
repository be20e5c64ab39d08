import { grown } from "./buffers.js";
import type { Variable } from "./literal.js";

export const NO_VARIABLE = -1 as Variable;

/** VSIDS, as in MiniSat: a binary heap of variables, with those on top that took part in the most recent conflicts. */
export class VariableOrder {
  activity = new Float64Array(16);
  private heap = new Int32Array(16);
  /** A variable's index in the heap, whose top is at 1, or 0 if it is not there. */
  private place = new Int32Array(16);
  private size = 0;
  private increment = 1;

  reserve(variables: number): void {
    this.activity = grown(this.activity, variables + 1);
    this.heap = grown(this.heap, variables + 1);
    this.place = grown(this.place, variables + 1);
  }

  insert(variable: Variable): void {
    if (this.place[variable] === 0) this.raise(variable, ++this.size);
  }

  bump(variable: Variable): void {
    if ((this.activity[variable] += this.increment) > 1e100) {
      for (let i = 0; i < this.activity.length; i++) this.activity[i] *= 1e-100;
      this.increment *= 1e-100;
    }
    if (this.place[variable] !== 0) this.raise(variable, this.place[variable]);
  }

  decay(factor: number): void {
    this.increment /= factor;
  }

  /** Removes the most active variable and returns it, or `NO_VARIABLE`. */
  pop(): Variable {
    if (this.size === 0) return NO_VARIABLE;
    const { heap, place, activity } = this;
    const top = heap[1] as Variable;
    const last = heap[this.size];
    const size = --this.size;
    let at = 1;
    for (let child = 2; child <= size; child = 2 * at) {
      if (child < size && activity[heap[child + 1]] > activity[heap[child]]) child++;
      if (activity[heap[child]] <= activity[last]) break;
      place[(heap[at] = heap[child])] = at;
      at = child;
    }
    place[(heap[at] = last)] = at;
    place[top] = 0;
    return top;
  }

  private raise(variable: Variable, from: number): void {
    const { heap, place, activity } = this;
    let at = from;
    for (; at > 1 && activity[heap[at >> 1]] < activity[variable]; at >>= 1) {
      place[(heap[at] = heap[at >> 1])] = at;
    }
    place[(heap[at] = variable)] = at;
  }
}
