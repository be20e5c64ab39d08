// One thread of check-proof --batch or --bundle.
import { workerData as line } from "node:worker_threads";
import { Job } from "../input/command/job.js";
import { work } from "../input/command/threads.js";
import { presenterFor } from "./check/presenter.js";

work(new Job(line, presenterFor(line)));
