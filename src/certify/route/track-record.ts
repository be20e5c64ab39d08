// `--via all`: the checks of one project resemble each other, so each is shared out by what worked on those before it.
import type { Prover, Turn } from "./prover.js";

/** Our solver loses its search when a turn ends, so its first turn is this long, or this share of a shorter limit. */
const FIRST_TURN = { seconds: 7, share: 70 };
/** A check that is decided sooner says nothing about who needs the time. */
const HARD_SECONDS = 1;
/** Each check fades the record by this much, so that a prover that fell behind is tried first again one day. */
const FADING = 0.9;
/** Every prover starts as if it had run this long, so that one lucky or unlucky check does not change the order. */
const PRIOR_SECONDS = 5;
/** Ours starts with as many decisions as another can ever have on record, since its proofs are the smallest. */
const OWN_PRIOR_DECISIONS = 1 / (1 - FADING);

interface Standing extends Required<Turn> {
  readonly priorDecisions: number;
  /** These two fade. */
  decisions: number;
  seconds: number;
  hardDecisions: number;
}

const paceOf = ({ priorDecisions, decisions, seconds }: Standing): number =>
  (priorDecisions + decisions) / (PRIOR_SECONDS + seconds);

const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

export class TrackRecord {
  private readonly own: Standing;
  private readonly all: readonly Standing[];
  private checkBegan = 0;

  /** The shares are those for a first check. `now` gives milliseconds. */
  constructor(
    own: Required<Turn>,
    others: readonly Required<Turn>[],
    private readonly now = (): number => performance.now(),
  ) {
    this.own = this.enter(own, OWN_PRIOR_DECISIONS);
    this.all = [this.own, ...others.map((turn) => this.enter(turn, 0))];
  }

  /**
   * The turns for the next check, with shares out of 100. Whoever has lately decided most checks a second goes first,
   * which is the order that wastes least time (Smith's rule). Ours comes again last, for whatever time is left.
   */
  turns(seconds: number): Turn[] {
    const { own, all } = this;
    this.checkBegan = this.now();
    for (const standing of all) {
      standing.decisions *= FADING;
      standing.seconds *= FADING;
    }
    const least = Math.min(FIRST_TURN.share, (100 * FIRST_TURN.seconds) / Math.max(seconds, 0));
    const total = sum(all.map((standing) => this.weightOf(standing)));
    const ownShare = Math.max(least, (100 * this.weightOf(own)) / total);
    const scale = (100 - ownShare) / (total - this.weightOf(own));

    const order = [...all].sort((a, b) => paceOf(b) - paceOf(a));
    const isLast = order.at(-1) === own;
    // A second turn that is no longer than the first would only repeat it.
    const first = isLast || ownShare <= 2 * least ? ownShare : least;
    const turns = order.map((standing) => ({
      prover: standing.prover,
      share: standing === own ? first : scale * this.weightOf(standing),
    }));
    return isLast ? turns : [...turns, { prover: own.prover, share: ownShare - first }];
  }

  /** Up to half of the time comes to follow the hard checks that each has decided. Nobody is ever left out. */
  private weightOf({ share, hardDecisions }: Standing): number {
    const [shares, hard] = [this.all.map((each) => each.share), this.all.map((each) => each.hardDecisions)];
    return share / sum(shares) + hardDecisions / (sum(hard) + this.all.length);
  }

  private enter({ prover, share }: Required<Turn>, priorDecisions: number): Standing {
    const prove: Prover["prove"] = async (checkSat, deadline) => {
      const began = this.now();
      try {
        const outcome = await prover.prove(checkSat, deadline);
        if (outcome.answer === "unknown") return outcome;
        standing.decisions++;
        if (this.now() - this.checkBegan >= 1000 * HARD_SECONDS) standing.hardDecisions++;
        return outcome;
      } finally {
        standing.seconds += (this.now() - began) / 1000;
      }
    };
    const timed = { name: prover.name, prove };
    const standing = { prover: timed, share, priorDecisions, decisions: 0, seconds: 0, hardDecisions: 0 };
    return standing;
  }
}
