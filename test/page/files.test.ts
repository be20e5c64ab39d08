import { expect, test } from "vitest";
import { bundleOf } from "../../src/page/files.js";
import { chosenFolder } from "../../src/page/folder.js";

const PATHS = ["bundle.json", "conversations/a/1.pf", "conversations/a/2.pf", "conversations/b/1.pf"];
const files = PATHS.map((path) => ({ webkitRelativePath: `chosen/${path}`, size: 0 }));
const bundle = bundleOf(chosenFolder(files), () => {});

test("a chosen folder is listed from its top, with each name once", () => {
  expect(bundle.list("")).toEqual(["bundle.json", "conversations"]);
  expect(bundle.list("conversations")).toEqual(["a", "b"]);
  expect(bundle.list("conversations/a")).toEqual(["1.pf", "2.pf"]);
  expect(bundle.list("conversations/c")).toEqual([]);
});

test("a file that the folder lacks is an error", () => {
  expect(() => bundle.open("conversations/b/2.pf")).toThrow("the folder has no such file");
});
