// Runs in a browser.
import { isSelected } from "./selection.js";

/** Shows the controls of the report under `root`, and makes them work. */
export function attachControls(root: ParentNode): void {
  const controls = root.querySelector<HTMLElement>(".controls");
  if (!controls) return;
  const [filter, show] = [controls.querySelector("input")!, controls.querySelector("select")!];
  const rows = [...root.querySelectorAll<HTMLElement>(".methods > li")];
  controls.hidden = false;
  controls.addEventListener("input", () => {
    const selection = { filter: filter.value, show: show.value };
    for (const row of rows) row.hidden = !isSelected(selection, row.dataset.status!, row.dataset.title!);
    root.querySelector<HTMLElement>(".nothing")!.hidden = rows.some((row) => !row.hidden);
  });
}
