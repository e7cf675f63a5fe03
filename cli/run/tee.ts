/**
 * Sends the command's standard output through a file, where the layer can read which test is running. The command
 * writes the file itself: through a pipe, a test's name could get there after its findings.
 */
import { closeSync, fchmodSync, fstatSync, openSync, readSync, writeSync } from "node:fs";

const pollMs = 50;

function writeOut(bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) {
    try {
      // Not process.stdout, which would make a pipe non-blocking for the command's standard error too.
      written += writeSync(1, bytes, written);
    } catch (error) {
      // A reader such as `head` may stop early.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export class Tee implements Disposable {
  readonly fd: number;
  readonly #timer = setInterval(() => {
    this.#copy();
  }, pollMs).unref();
  #position = 0;

  constructor(readonly path: string) {
    this.fd = openSync(path, "a+");
    fchmodSync(this.fd, 0o666);
  }

  #copy(): void {
    const { size } = fstatSync(this.fd);
    // Opening /dev/stdout anew may have emptied it.
    if (size < this.#position) this.#position = 0;
    const chunk = Buffer.allocUnsafe(1 << 16);
    while (this.#position < size) {
      const length = readSync(this.fd, chunk, 0, chunk.length, this.#position);
      if (length === 0) return;
      writeOut(chunk.subarray(0, length));
      this.#position += length;
    }
  }

  [Symbol.dispose](): void {
    clearInterval(this.#timer);
    this.#copy();
    closeSync(this.fd);
  }
}
