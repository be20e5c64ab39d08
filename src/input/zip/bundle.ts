// A bundle in a zip, which is read in place. It needs no file system.
import type { ZipReader } from "@zip.js/zip.js";
import { refuse } from "../../checker/kernel/refusal.js";
import { type BundleFiles, FORMAT_FILE, TRANSCRIPT_FILE } from "../bundle.js";
import { decoded, type Gunzip, sourceFrom } from "../decode.js";
import { InputError } from "../error.js";
import { FREE_BYTES, MOST_EXPANSION } from "../gunzip.js";
import type { Opened } from "../pair.js";
import { contentsOf } from "./contents.js";
import { type Archive, type Member, membersOf } from "./directory.js";

export interface Hash {
  update(chunk: Uint8Array): unknown;
  digest: NonNullable<Opened["sha256"]>;
}

export interface ZipTools {
  readonly ZipReader: typeof ZipReader;
  readonly gunzip: Gunzip;
  /** With this, the transcripts can give their digests. */
  readonly newHash?: () => Hash;
}

export class ZippedBundle implements BundleFiles {
  /** The path of the bundle's own folder in the zip, with a slash at its end, or nothing. */
  top = "";
  list = listerOf([]);
  private members = new Map<string, Member>();
  private loading?: Promise<void>;
  /** What the entries come to once they are decoded, as far as is known: an entry may itself be gzipped. */
  private expanded = 0;
  private readonly decodedSizes = new Map<Member, number>();

  constructor(
    private readonly archive: Archive,
    private readonly tools: ZipTools,
  ) {}

  load(): Promise<void> {
    return (this.loading ??= membersOf(this.archive, this.tools.ZipReader).then((members) => {
      for (const { uncompressedSize } of members.values()) this.expand(uncompressedSize);
      const paths = [...members.keys()];
      const top = (this.top = topAmong(paths, this.archive.name));
      this.list = listerOf(paths.flatMap((path) => (path.startsWith(top) ? path.slice(top.length) : [])));
      this.members = members;
    }));
  }

  open(path: string): Opened {
    const { gunzip, newHash } = this.tools;
    const [name, member] = [`${this.archive.name}/${this.top}${path}`, this.members.get(this.top + path)];
    if (!member || member.obstacle) throw new InputError(name, member?.obstacle ?? "no such file");
    const hash = path.endsWith(TRANSCRIPT_FILE) ? newHash?.() : undefined;
    const contents = sourceFrom(name, contentsOf(this.archive, member, name, gunzip));
    const readStored = (buffer: Uint8Array): number => {
      const length = contents.read(buffer);
      hash?.update(buffer.subarray(0, length));
      return length;
    };
    // Only at its end is an entry compared with its CRC.
    const finish = (): void => {
      for (const buffer = new Uint8Array(1 << 16); readStored(buffer) > 0;);
    };
    const sha256: Hash["digest"] = () => (finish(), hash!.digest());
    const source = decoded({ name, read: readStored }, gunzip, member.uncompressedSize);
    let given = 0;
    const read = (buffer: Uint8Array): number => {
      const [length, known] = [source.read(buffer), this.decodedSizes.get(member) ?? member.uncompressedSize];
      if ((given += length) <= known) return length;
      this.decodedSizes.set(member, given);
      this.expand(given - known);
      return length;
    };
    const leave = (): void => (source.leave?.(), finish());
    return { name, read, leave, size: member.uncompressedSize, sha256: hash && sha256 };
  }

  private expand(bytes: number): void {
    if ((this.expanded += bytes) > FREE_BYTES + MOST_EXPANSION * this.archive.size)
      refuse(`the zip expands more than ${MOST_EXPANSION} times`, { limit: "steps" });
  }
}

/** The one folder that has a format file, and lies in no other that has. Hidden ones hold unfinished runs. */
function topAmong(paths: readonly string[], zip: string): string {
  const formatFiles = paths.filter(
    (path) => `/${path}`.endsWith(`/${FORMAT_FILE}`) && !/(^|\/)\./.test(path),
  );
  const [top, ...others] = formatFiles.map((path) => path.slice(0, -FORMAT_FILE.length)).sort();
  if (top === undefined)
    throw new InputError(zip, `it holds no bundle: there is no ${FORMAT_FILE} outside hidden folders`);
  const rival = others.find((other) => !other.startsWith(top));
  if (rival) throw new InputError(zip, `it holds more than one bundle: ${top} and ${rival}`);
  return top;
}

/** The `list` of a bundle that has these paths. None of its files lies deeper than in a conversation's folder. */
export function listerOf(paths: Iterable<string>): BundleFiles["list"] {
  const listings = new Map<string, Set<string>>();
  for (const path of paths) {
    path.split("/", 3).forEach((name, depth, parts) => {
      const parent = parts.slice(0, depth).join("/");
      listings.set(parent, (listings.get(parent) ?? new Set<string>()).add(name));
    });
  }
  return (folder) => [...(listings.get(folder) ?? [])];
}
