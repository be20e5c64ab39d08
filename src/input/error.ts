/** A file that cannot be read or decoded. What it says is not in question, so this is never `invalid`. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(
    readonly file: string,
    message: string,
  ) {
    super(message);
  }
}
