import { Deadline, SPENT, Timeout } from "../../solver/deadline.js";

/** Limits attempts by counted work, so that one foreign proof always gives the same proof of ours. */
export class Effort {
  /** For the attempts. The writer has the outer one, so that no budget cuts short a step that is being written. */
  readonly deadline: Deadline;

  constructor(outer: Deadline) {
    let charged = 0;
    this.deadline = new Deadline(outer.end, (now) => {
      outer.poll(this.deadline.work - charged);
      charged = this.deadline.work;
      outer.check(now);
    });
  }

  readonly poll = (work?: number): void => this.deadline.poll(work);

  /** For an attempt that need not end: giving up is then the same as failing. */
  atMost<T>(work: number, attempt: () => T | undefined): T | undefined {
    const outcome = this.deadline.within(work, attempt);
    return outcome === SPENT ? undefined : outcome;
  }

  /** The same, by the clock. */
  forSeconds<T>(seconds: number, attempt: () => T | undefined): T | undefined {
    const { deadline } = this;
    const { end } = deadline;
    deadline.end = performance.now() + 1000 * seconds;
    try {
      return attempt();
    } catch (error) {
      if (error instanceof Timeout && error.deadline === deadline) return undefined;
      throw error;
    } finally {
      deadline.end = end;
    }
  }
}
