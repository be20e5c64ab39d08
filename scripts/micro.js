// Compiles src/micro/ to dist/micro.wasm.
import asc from "assemblyscript/asc";

const OPTIONS = [
  ["--runtime", "stub"],
  ["--use", "abort="],
  ["--optimizeLevel", "3"],
  ["--shrinkLevel", "0"],
  // Nothing lives at the lowest addresses, so that a missing record reads as zeros.
  ["--memoryBase", "1024"],
].flat();

export async function buildMicro(outFile = "dist/micro.wasm", more = []) {
  const { error, stderr } = await asc.main(["src/micro/main.ts", "--outFile", outFile, ...OPTIONS, ...more]);
  const messages = stderr.toString();
  if (error || messages) throw new Error(`src/micro does not compile cleanly:\n${messages || error.message}`);
}
