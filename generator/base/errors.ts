/** A fault in what the user gave us. The command prints its message, with no stack trace, and exits with 2. */
export class InputError extends Error {
  override readonly name = "InputError";
}
