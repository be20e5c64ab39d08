import { Refusal } from "../../checker/kernel/refusal.js";
import { type Deadline, Timeout } from "../deadline.js";
import { heuristics } from "../heuristics.js";
import { Stop, type Unknown, unknownFrom } from "../reasons.js";
import type { Member } from "./member.js";

/** "failed" is final, but leaves the query open. */
export type Progress = "paused" | "decided" | "failed";

/** A member of the portfolio, which is made at its first turn. */
export interface Plan {
  /** Its part of the work, against that of the others. */
  readonly share: number;
  /** Work that is not held against it, so that the others begin only after so much. */
  readonly lead?: number;
  /** The work of its first turn, if that is longer than the rest. The others catch up afterwards. */
  readonly firstTurn?: number;
  /** Plans that take its place if it fails. */
  readonly fallback?: readonly Plan[];
  start(): Member;
}

/** When the turns end, though the query is open. */
export interface Ending {
  /** The most work after E-matching has saturated in the first member. */
  readonly patience?: number;
  /** Saturation in any member counts then, and little work follows it. */
  readonly isHurried?: boolean;
  /** Less work than this can achieve nothing then, since all that is left to try goes over all the premises. */
  readonly leastEffort?: number;
  /** Asked between turns. */
  readonly isOver?: () => boolean;
}

/** A caller that sets `patience` is waiting to hear that a check fails, and the smaller the check, the sooner. */
function afterSaturation(spent: number, { patience, isHurried, leastEffort = 0 }: Ending): number {
  const { portfolio } = heuristics;
  if (patience === undefined) return portfolio.patience;
  const most = isHurried ? portfolio.hurriedPatience : Infinity;
  const earned = Math.min(most, portfolio.leastPatience + portfolio.patiencePerWork * spent);
  return earned < leastEffort ? 0 : Math.min(patience, earned);
}

const headStart = ({ lead = 0, share }: Plan): number => (share > 0 ? -lead / share : Infinity);

/** No one way of searching suits all queries, so several take turns at one check, by counted work. */
export class Portfolio {
  /** By plan: those that have begun, and are in good order. */
  private readonly members: (Member | undefined)[] = [];
  /** What has broken the others. */
  readonly faults: Unknown[] = [];

  constructor(private readonly deadline: Deadline) {}

  get first(): Member | undefined {
    return this.members.find((member) => member && !member.isIncomplete);
  }

  /** The first that has followed the triggers to their end. One that seeks conflicts makes too few terms to tell. */
  get saturated(): Member | undefined {
    return this.members.find((member) => member?.hasSaturated && !member.strategy?.seeksConflicts);
  }

  /** Returns the member that decided the query, if one did. Throws at a limit that holds for all. */
  run(given: readonly Plan[], ending: Ending): Member | undefined {
    const { deadline, members } = this;
    const { usedTime, turn } = heuristics.portfolio;
    const now = performance.now();
    const lastMoment =
      ending.patience === undefined && deadline.end < Infinity ? now + usedTime * (deadline.end - now) : 0;
    const firstWork = deadline.work;
    let lastWork = Infinity;
    const plans = [...given];
    // Work per share. A turn can overrun, since matching does not pause, and then the others catch up.
    const spent = plans.map(headStart);
    while (deadline.work < lastWork || performance.now() < lastMoment) {
      const next = spent.indexOf(Math.min(...spent));
      if (next < 0 || spent[next] === Infinity) break;
      const { share, firstTurn, fallback } = plans[next];
      const begun = deadline.work;
      const until = begun + ((members[next] ? undefined : firstTurn) ?? turn * share);
      const progress = this.advance(next, plans[next], Math.min(until, lastMoment > 0 ? Infinity : lastWork));
      if (progress === "decided") return members[next];
      if (ending.isOver?.()) break;
      if (progress === "failed" && fallback) {
        members[next] = undefined;
        plans.push(...fallback);
        spent.push(...fallback.map((plan) => spent[next] + headStart(plan)));
      }
      spent[next] = progress === "failed" ? Infinity : spent[next] + (deadline.work - begun) / share;
      if (lastWork === Infinity && (ending.isHurried ? this.saturated : this.first)?.hasSaturated)
        lastWork = deadline.work + afterSaturation(deadline.work - firstWork, ending);
    }
    return undefined;
  }

  /** Whatever else goes wrong in a member ends that member alone. */
  private advance(index: number, plan: Plan, until: number): Progress {
    const { members } = this;
    try {
      const member = members[index] ?? plan.start();
      return member.failure ? "failed" : (members[index] = member).advance(until);
    } catch (error) {
      if (error instanceof Timeout || (error instanceof Refusal && error.facts.limit)) throw error;
      const [member, why] = [members[index], unknownFrom(error)];
      if (member) member.failure = why;
      if (member && error instanceof Stop) return "failed";
      this.faults.push(why);
      // Two plans may share one member.
      members.forEach((other, i) => other === member && (members[i] = undefined));
      return "failed";
    }
  }
}
