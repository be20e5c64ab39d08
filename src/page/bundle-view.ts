import { attachControls } from "../report/controls.js";
import { methodsView, toneOf } from "../report/view.js";
import { summaryOf } from "../report/wording.js";
import type { BundleResult } from "../results/bundle.js";
import { element, nodeOf, verdictView } from "./result.js";

export function bundleView(bundle: BundleResult, name: string): HTMLElement {
  const view = element(
    "div",
    "",
    element("h3", "", name),
    verdictView(bundle.verdict, summaryOf(bundle), toneOf(bundle)),
    nodeOf(methodsView(bundle)),
  );
  attachControls(view);
  return view;
}
