// The check-proof command. src/input/command decides, and the presenter does all else.
import { Job } from "../input/command/job.js";
import { main } from "../input/command/main.js";
import { readCommandLine } from "../input/command/options.js";
import { deliver } from "../input/command/output.js";
import { presenterFor } from "./check/presenter.js";

const line = readCommandLine(process.argv.slice(2));
deliver(line.options, () => main(new Job(line, presenterFor(line))));
