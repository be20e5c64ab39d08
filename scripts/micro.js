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

/**
 * The compiler marks a load of an i32 as signed, and its optimizer then takes the zero extension of such a load for a
 * sign extension. Writing the module and reading it back removes the marks.
 */
const withoutSignedLoads = { afterCompile: (module) => module.runPasses(["roundtrip"]) };

export async function buildMicro(entry = "src/micro/main.ts", outFile = "dist/micro.wasm", more = []) {
  const args = [entry, "--outFile", outFile, ...OPTIONS, ...more];
  const { error, stderr } = await asc.main(args, { transforms: [withoutSignedLoads] });
  const messages = stderr.toString();
  if (error || messages) throw new Error(`${entry} does not compile cleanly:\n${messages || error.message}`);
}
