import { formatDisputed, formatProblem, summaryOf, titleOf } from "../explain/bundle.js";
import type { BundleResult } from "../results/bundle.js";
import { printable } from "../explain/format.js";
import type { ListedCheck } from "./messages.js";
import { digestsView, element } from "./result.js";

const ROWS_AT_ONCE = 200;

/** What is against the bundle comes first, and then every other check by its name. */
export function bundleView(bundle: BundleResult, checks: readonly ListedCheck[]): HTMLElement {
  const { verdict, problems, disputed, transcripts, rulesSha256 } = bundle;
  const rows = [
    ...problems.map((problem) => ({ mark: "problem", text: formatProblem(problem).trimEnd() })),
    ...disputed.map((check) => ({ mark: "problem", text: formatDisputed(check).trimEnd() })),
    ...checks.map((check) => ({ mark: check.status, text: printable(`${check.status}: ${titleOf(check)}`) })),
  ];
  const list = element("ul", "checks");
  const more = element("button", "", "Show more");
  const showMore = (): void => {
    const next = rows.slice(list.children.length, list.children.length + ROWS_AT_ONCE);
    list.append(...next.map(({ mark, text }) => element("li", mark, element("pre", "", text))));
    more.hidden = list.children.length === rows.length;
  };
  more.addEventListener("click", showMore);
  showMore();
  return element(
    "div",
    verdict,
    element("p", "", element("strong", "verdict", verdict), summaryOf(bundle)),
    list,
    more,
    digestsView([
      ["rules", rulesSha256],
      ...transcripts.map(({ conversation, sha256 }) => [`transcript of ${conversation}`, sha256]),
    ]),
  );
}
