import { expect, test } from "vitest";
import { sourceNameOf } from "../../src/report/source-names.js";

test.each([
  ["Impl$$_module.__default.Max", "Max"],
  ["CheckWellformed$$_0_In_kner.My__Class.is__ok_q", "In'ner.My_Class.is_ok?"],
  ["Impl$$_12_Lists_Compile.Node.__ctor", "Lists.Node.constructor"],
  ["Impl$$Outer_mInner.__default.f__k", "Outer.Inner.f_k"],
  ["OverrideCheck$$_module.C.M", "C.M"],
  ["Impl$$_module.__default.Up__pos_h", "Up_pos"],
  ["Impl$$_module.__default.Cut___split12", "Cut_"],
  ["Impl$$_module.__default.Cut__split1", "Cut_split1"],
  ["Ex_split0", "Ex"],
  ["q@abs", "abs"],
  ["two__underscores", "two__underscores"],
  ["insert'vc", "insert"],
  ["Function-Termination crate::list::len", "list::len"],
  ["'vc", "'vc"],
])("%s was written %s", (given, name) => {
  expect(sourceNameOf(given).name).toBe(name);
});

test("two inner modules of one name stay apart", () => {
  expect(sourceNameOf("Impl$$_0_M.__default.f").key).not.toBe(sourceNameOf("Impl$$_1_M.__default.f").key);
});
