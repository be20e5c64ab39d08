import { heuristics } from "../../heuristics.js";
import { sign } from "../rational.js";
import { type Factoring, Factorings } from "./factorings.js";
import type { PolynomialLemmas } from "./lemmas.js";
import { monotoneSteps } from "./monotonicity.js";
import { type Plane, planesAtBounds, planesAtSigns, planesAtValues } from "./planes.js";
import { scaled } from "./polynomial.js";
import { congruences, quotientSides, substitutions } from "./remainders.js";
import type { Snapshot } from "./snapshot.js";

/** One round of lemmas that the values break, the most promising kind first. Methods return whether they added any. */
export class Refinement {
  private readonly factorings: Factorings;
  private cachedRelated?: Factoring[];

  constructor(
    private readonly snapshot: Snapshot,
    private readonly lemmas: PolynomialLemmas,
    round: number,
  ) {
    this.factorings = new Factorings(snapshot, round);
  }

  /** What follows from the known equalities. */
  equations(): boolean {
    return this.snapshot.broken.filter((equation) => this.lemmas.equation(equation)).length > 0;
  }

  /** What is known of remainders and magnitudes, and planes at bounds and signs that bring no new monomial. */
  cheapLemmas(): boolean {
    if (this.substitute()) return true;
    const familiar = this.related.filter((factoring) => !factoring.isNovel);
    const isBounded = this.lay(familiar, planesAtBounds);
    const isOrdered = this.monotonicity();
    return this.remainders() || isBounded || isOrdered || this.lay(familiar, planesAtSigns);
  }

  /** Any kind of lemma. The kinds take turns at going first, so that one without end cannot starve the others. */
  anyLemmas(round: number): boolean {
    const kinds = [
      () => this.cheapLemmas(),
      () => this.novelPlanes(),
      () => this.lay(this.factorings.plain(), planesAtValues),
    ];
    const first = round % 2 === 0 ? 0 : 1 + ((round >> 1) % (kinds.length - 1));
    return kinds[first]() || kinds.some((kind, i) => i !== first && kind());
  }

  private get related(): Factoring[] {
    const { factorings } = this;
    return (this.cachedRelated ??= [
      ...factorings.plain(),
      ...factorings.written(),
      ...factorings.multiples(),
      ...factorings.gathered(),
      ...factorings.differences(),
    ]);
  }

  private get hasRoom(): boolean {
    return this.snapshot.monomials.size < heuristics.nonlinear.monomials;
  }

  private novelPlanes(): boolean {
    const size = ({ left, right }: Factoring): number => left.polynomial.size * right.polynomial.size;
    const novel = this.hasRoom ? this.related.filter((factoring) => factoring.isNovel) : [];
    novel.sort((a, b) => size(a) - size(b));
    const { novelPlanes } = heuristics.nonlinear;
    return this.lay(novel, planesAtBounds, novelPlanes) || this.lay(novel, planesAtSigns, novelPlanes);
  }

  private monotonicity(): boolean {
    const steps = this.hasRoom ? monotoneSteps(this.snapshot) : [];
    return steps.filter(([growth, rest]) => this.lemmas.sign(growth, rest)).length > 0;
  }

  private substitute(): boolean {
    const equations = this.snapshot.isInteger && this.hasRoom ? substitutions(this.snapshot) : [];
    return equations.filter((equation) => this.lemmas.equation(equation)).length > 0;
  }

  /** A multiple of the divisor is 0, or at least as large as the divisor. */
  private remainders(): boolean {
    const { snapshot, lemmas } = this;
    if (!snapshot.isInteger) return false;
    let isAdded = false;
    for (const congruence of congruences(snapshot)) {
      const { equation, divisor } = congruence;
      const negative = scaled(divisor, -sign(snapshot.valueOf(divisor)));
      const sides = quotientSides(congruence, snapshot);
      if (sides.length > 0 && lemmas.equation(equation)) isAdded = true;
      for (const side of sides) if (lemmas.sign(negative, side)) isAdded = true;
    }
    return isAdded;
  }

  private lay(
    factorings: readonly Factoring[],
    planesFor: (factoring: Factoring, snapshot: Snapshot) => Plane[],
    limit = heuristics.nonlinear.planes,
  ): boolean {
    let count = 0;
    for (const factoring of factorings) {
      if (count >= limit) break;
      this.snapshot.poll(20);
      for (const plane of planesFor(factoring, this.snapshot)) if (this.lemmas.plane(plane)) count++;
    }
    return count > 0;
  }
}
