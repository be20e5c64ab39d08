import { grown } from "./buffers.js";
import type { Variable } from "./literal.js";
import { NO_VARIABLE, VariableOrder } from "./order.js";

/**
 * Two orders in one. While `isFocused`, the variables of a conflict move to the front of a queue (VMTF; Biere and
 * Fröhlich, 2015), which costs less than the heap and follows the search more closely. Otherwise it is VSIDS.
 */
export class ModalOrder extends VariableOrder {
  isFocused = true;
  private older = new Int32Array(16);
  private newer = new Int32Array(16);
  /** When the variable last moved to the front. */
  private stamps = new Float64Array(16);
  private clock = 0;
  private front = NO_VARIABLE;
  /** Every variable in front of this one has a value. */
  private cursor = NO_VARIABLE;
  /** The stamps of the variables to move. Each holds its variable in the low digits, so that it sorts as a number. */
  private bumped = new Float64Array(16);
  private bumpedCount = 0;

  override reserve(variables: number): void {
    super.reserve(variables);
    this.older = grown(this.older, variables + 1);
    this.newer = grown(this.newer, variables + 1);
    this.stamps = grown(this.stamps, variables + 1);
    this.bumped = grown(this.bumped, variables + 1);
  }

  add(variable: Variable): void {
    this.enqueue(variable);
    super.insert(variable);
  }

  /** The greater it is, the sooner the variable is decided. */
  priority(variable: Variable): number {
    return this.isFocused ? this.stamps[variable] : this.activity[variable];
  }

  /** Changes to the other order. */
  switchOver(variables: number): void {
    this.isFocused = !this.isFocused;
    for (let variable = 0; variable < variables; variable++) this.insert(variable as Variable);
  }

  override insert(variable: Variable): void {
    if (!this.isFocused) super.insert(variable);
    else if (this.cursor === NO_VARIABLE || this.stamps[variable] > this.stamps[this.cursor])
      this.cursor = variable;
  }

  override bump(variable: Variable): void {
    if (this.isFocused) this.bumped[this.bumpedCount++] = this.stamps[variable];
    else super.bump(variable);
  }

  /** Ends a conflict. The variables that move keep their order among themselves. */
  override decay(factor: number): void {
    if (!this.isFocused) return super.decay(factor);
    const { older, newer } = this;
    const moving = this.bumped.subarray(0, this.bumpedCount).sort();
    for (let i = 0; i < moving.length; i++) {
      const variable = (moving[i] - Math.floor(moving[i] / MAX_VARIABLES) * MAX_VARIABLES) as Variable;
      if (older[variable] !== NO_VARIABLE) newer[older[variable]] = newer[variable];
      if (variable === this.front) this.front = older[variable] as Variable;
      else older[newer[variable]] = older[variable];
      this.enqueue(variable);
    }
    this.bumpedCount = 0;
    if (this.clock > MAX_CLOCK) this.restamp();
  }

  override pop(): Variable {
    if (!this.isFocused) return super.pop();
    const variable = this.cursor;
    if (variable !== NO_VARIABLE) this.cursor = this.older[variable] as Variable;
    return variable;
  }

  private enqueue(variable: Variable): void {
    this.older[variable] = this.front;
    this.newer[variable] = NO_VARIABLE;
    if (this.front !== NO_VARIABLE) this.newer[this.front] = variable;
    this.front = this.cursor = variable;
    this.stamps[variable] = ++this.clock * MAX_VARIABLES + variable;
  }

  private restamp(): void {
    let time = (this.clock = MAX_VARIABLES);
    for (let variable: number = this.front; variable !== NO_VARIABLE; variable = this.older[variable])
      this.stamps[variable] = time-- * MAX_VARIABLES + variable;
  }
}

/** The most that a `ModalOrder` holds. With `MAX_CLOCK`, it keeps a stamp exact. */
const MAX_VARIABLES = 2 ** 24;
const MAX_CLOCK = 2 ** 28;
