// Verifiers send the same prelude again after each `reset`. It is read once.
import type { Term } from "../checker/kernel/terms.js";
import type { Modes } from "../checker/smtlib/modes.js";
import { Scope } from "../checker/smtlib/scope.js";

/** A scope that can put off taking back declarations, in case the same ones are made again. */
export class RetentiveScope extends Scope {
  /** While this is set, the declarations past it are gone for the script, but still bound. No name may be read then. */
  pretendedMark?: number;

  override get mark(): number {
    return this.pretendedMark ?? super.mark;
  }

  override restore(mark: number, lingers = false): void {
    if (this.pretendedMark === undefined) super.restore(mark, lingers);
    else this.pretendedMark = mark;
  }

  /** Takes back what it has put off. */
  settle(): void {
    const { mark } = this;
    this.pretendedMark = undefined;
    this.restore(mark);
  }
}

/** What a declaration, a definition or an assertion did. */
export interface Effect {
  readonly text: string;
  /** Those in which it was read. */
  readonly modes: Modes;
  readonly modesAfter: Modes;
  /** The scope's mark after it. */
  readonly mark: number;
  readonly assertion?: Term;
}

const ADDING = /^(assert$|declare-|define-)/;
/** These read no term or sort, and change no name. */
const NEUTRAL = /^(set-|reset$|echo$|get-info$|get-option$)/;

const areSame = (a: Modes, b: Modes): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

/** The commands with which a script opened, up to its first `push` or check. After a `reset`, it knows them again. */
export class Prelude {
  private readonly effects: Effect[] = [];
  /** How many of them have come again since the `reset`, if nothing else has come. */
  private repeated?: number;
  private isOver = false;

  constructor(private readonly scope: RetentiveScope) {}

  /** If the command is the one that came next before the `reset`, moves past it, and tells what it did then. */
  repeat(text: string, modes: Modes): Effect | undefined {
    if (this.repeated === undefined) return undefined;
    const effect = this.effects.at(this.repeated);
    if (effect?.text !== text || !areSame(effect.modes, modes)) return undefined;
    this.repeated++;
    this.scope.pretendedMark = effect.mark;
    return effect;
  }

  /** Call it before any other command is read past its name. */
  beforeReading(name: string): void {
    if (this.repeated === undefined || NEUTRAL.test(name)) return;
    this.effects.length = this.repeated;
    this.repeated = undefined;
    this.scope.settle();
  }

  /** Runs a `reset`, which `action` carries out. */
  reset(action: () => void): void {
    const { scope } = this;
    const pretended = scope.pretendedMark;
    scope.pretendedMark = scope.mark;
    try {
      action();
    } catch (error) {
      scope.pretendedMark = pretended;
      throw error;
    }
    [this.repeated, this.isOver] = [0, false];
  }

  /** Notes a command that was read and run, and is no mere question. */
  note(name: string, effect: Effect): void {
    if (name === "reset-assertions") this.effects.length = 0;
    if (!ADDING.test(name)) this.isOver ||= !NEUTRAL.test(name);
    else if (!this.isOver) this.effects.push(effect);
  }
}
