// Most relations and indexes stay tiny, and a typed array with a buffer of its own takes a microsecond to
// make and to collect. So small arrays are cut from shared slabs.

const SLAB_LENGTH = 16_384;
const LARGEST_SHARED = 1024;

let slab = new ArrayBuffer(0);
let slabUsed = 0;

export const EMPTY = new Int32Array(0);

export function zeros(length: number): Int32Array<ArrayBuffer> {
  if (length > LARGEST_SHARED) return new Int32Array(length);
  const bytes = length * Int32Array.BYTES_PER_ELEMENT;
  if (slabUsed + bytes > slab.byteLength) {
    slab = new ArrayBuffer(SLAB_LENGTH * Int32Array.BYTES_PER_ELEMENT);
    slabUsed = 0;
  }
  slabUsed += bytes;
  return new Int32Array(slab, slabUsed - bytes, length);
}

/** A copy of `array` with room for at least `length` numbers. */
export function grown(array: Int32Array, length: number, filler = 0): Int32Array<ArrayBuffer> {
  const larger = zeros(Math.max(32, 2 * length));
  if (array.length > 0) larger.set(array);
  return filler === 0 ? larger : larger.fill(filler, array.length);
}
