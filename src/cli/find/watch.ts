import { writeWhole } from "../../certify/atomic-file.js";
import type { CheckSat, Watcher } from "../../certify/route/check-sat.js";
import { refuseToOverwrite } from "../../certify/route/proof-sinks.js";
import { printable } from "../../explain/format.js";
import { InputError } from "../../input/error.js";
import { fromBytes } from "../../input/text.js";
import { Recorder } from "../../profile/recorder.js";
import { profileOf } from "../../profile/run-profile.js";
import { Status } from "../../profile/status.js";
import { profileJson, profilePage } from "../../profile/write.js";
import type { Search } from "../../solver/search.js";
import type { Solution, SolveOptions } from "../../solver/solver.js";
import { isOnTerminal, Progress } from "../check/progress.js";

const SAMPLE_MILLISECONDS = 250;

/** Shows a search's progress on a terminal, and records it for `--profile`. */
export class Watch implements Watcher {
  private recorders: Recorder[] = [];
  private status?: Status;
  private progress?: Progress;
  private start = 0;
  private due = Infinity;

  /** Nothing if nobody would look, so that the search then pays nothing. */
  static wanted(query: string, profile: string | undefined): Watch | undefined {
    if (profile === undefined) return isOnTerminal() ? new Watch(query) : undefined;
    if (!/\.html?$/i.test(profile)) throw new InputError(profile, "a profile's name must end in .html");
    const files = { page: profile, json: profile.replace(/\.html?$/i, ".json") };
    for (const file of Object.values(files)) refuseToOverwrite(query, file);
    return new Watch(query, files);
  }

  private constructor(
    private readonly query: string,
    private readonly files?: { page: string; json: string },
  ) {}

  watch(checkSat: CheckSat, search: (observe: SolveOptions["observe"]) => Solution): Solution {
    const { terms } = checkSat.query;
    const status = (this.status = new Status(checkSat));
    const recorders: Recorder[] = (this.recorders = []);
    const observe: SolveOptions["observe"] = (strategy) => {
      const recorder =
        this.files && new Recorder(terms, recorders[0]?.firstNew ?? terms.size, strategy?.name ?? "ground");
      if (recorder) recorders.push(recorder);
      return {
        started: (started: Search) => (status.searches.push(started), recorder?.started(started)),
        instance: (instance, proposal) => (
          status.count(instance.quantifier),
          recorder?.instance(instance, proposal)
        ),
        quantifier: recorder?.quantifier.bind(recorder),
        witness: recorder?.witness.bind(recorder),
        decision: recorder?.decision.bind(recorder),
        conflict: recorder?.conflict.bind(recorder),
        restart: recorder?.restart.bind(recorder),
      };
    };
    this.progress = new Progress();
    this.start = performance.now();
    this.due = this.start + SAMPLE_MILLISECONDS;
    try {
      return search(observe);
    } finally {
      this.due = Infinity;
      this.progress.clear();
    }
  }

  tick(now: number): void {
    if (now < this.due) return;
    const status = this.status!;
    status.sample();
    // A line that wraps cannot be rewritten in place.
    const line = (): string => printable(fromBytes(status.line((now - this.start) / 1000)));
    this.progress!.update(() => line().slice(0, (process.stderr.columns || 80) - 1));
    // However long a sample takes, sampling stays a small part of the time.
    this.due = now + Math.max(SAMPLE_MILLISECONDS, 20 * (performance.now() - now));
  }

  writeProfile(checkSat: CheckSat): void {
    if (!this.files) return;
    const json = profileJson(
      profileOf(this.query, checkSat, this.recorders, this.status?.samples ?? new Map()),
    );
    writeWhole(this.files.json, (sink) => sink(`${json}\n`));
    writeWhole(this.files.page, (sink) => sink(profilePage(json)));
    this.recorders = [];
  }
}
