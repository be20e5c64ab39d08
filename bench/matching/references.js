// Two points of reference for the replay: the least that any matcher could cost, and a weaker baseline.
import { IncrementalMatcher } from "../../src/solver/matching/incremental.ts";
import { CLASS } from "../../src/solver/matching/relation.ts";
import { SimplifyMatcher } from "../../src/solver/matching/simplify.ts";
import { replay } from "./trace.js";

const poll = () => {};
const END = -1;

/** The new matches of each call of `update` or `start`: a query, its classes, and so on up to END. */
function findAnswers(trace) {
  const answers = [];
  replay(trace, (graph, trail) => {
    const matcher = new IncrementalMatcher(graph, trail, poll, (database, reporter) => {
      const search = new SimplifyMatcher(database, reporter);
      return {
        update: () => (search.update(), answers.push(END)),
        start: (query) => (search.start(query), answers.push(END)),
        stop: (query) => search.stop(query),
      };
    });
    const match = matcher.match.bind(matcher);
    matcher.match = () =>
      match((id, bindings) => {
        answers.push(id);
        for (let i = 0; i < trace.triggers[id].variableCount; i++) answers.push(graph.root(bindings[i]));
      });
    return matcher;
  });
  return new Int32Array(answers);
}

/** Searches nothing: it is told the answers. What remains is keeping the tables and reporting. */
class Oracle {
  queries = [];
  at = 0;
  values = new Int32Array(1024);

  constructor(answers, reporter) {
    this.answers = answers;
    this.reporter = reporter;
  }

  update() {
    const { answers, values } = this;
    for (let id; (id = answers[this.at++]) !== END;) {
      const query = this.queries[id];
      for (let i = 0; i < query.variableCount; i++) values[i] = answers[this.at++];
      this.reporter.report(query, values, query.variableSlots);
    }
  }

  start(query) {
    this.queries[query.id] = query;
    this.update();
  }

  stop() {}
}

/**
 * Simplify's matcher as figure 1 of "E-matching for fun and profit" prints it: for every pattern and
 * subpattern it loops over all applications of the head, and tests their mod-time or their class.
 */
class Unindexed extends SimplifyMatcher {
  started = [];

  update() {
    this.modTime.advance();
    for (const plan of this.started) {
      const { relation } = plan.first.atom;
      const { modified } = this.modTime.stamps.get(relation);
      plan.query.loadGrounds(this.slots);
      for (let row = 0; row < Math.min(relation.size, modified.length); row++) {
        if (modified[row] === this.database.round) this.tryRow(plan, plan.first, row);
      }
    }
  }

  start(query) {
    super.start(query);
    this.started.push(...this.plans.get(query));
  }

  stop(query) {
    super.stop(query);
    this.started.length -= query.tops.length;
  }

  match(plan, job) {
    if (!job?.members) return super.match(plan, job);
    const { relation, slot } = job.atom;
    for (let row = 0; row < relation.size; row++) {
      if (relation.cell(row, CLASS) === this.slots[slot]) this.tryRow(plan, job, row);
    }
  }
}

/** Each gives, for a trace, the function that `replay` needs. */
export const REFERENCES = {
  oracle(trace) {
    const answers = findAnswers(trace);
    return (graph, trail) =>
      new IncrementalMatcher(graph, trail, poll, (_, reporter) => new Oracle(answers, reporter));
  },
  unindexed: () => (graph, trail) =>
    new IncrementalMatcher(graph, trail, poll, (database, reporter) => new Unindexed(database, reporter)),
};
