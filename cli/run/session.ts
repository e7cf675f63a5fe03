/** The environment that turns the layer on for a process tree, and the files through which it answers. */
import {
  chmodSync,
  closeSync,
  fchmodSync,
  fstatSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  symlinkSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { environmentPrefix } from "../../registry/settings.js";
import { noneIfUnreadable, withFile } from "../common/files.js";
import { type Answer, readAnswers } from "./answers.js";
import { Channel, headerSize } from "./channel.js";
import { loaderVariables, preloadVariables } from "./loading.js";

/** LD_PRELOAD has no way to quote these. */
const separators = /[\s:]/;

/** Loading Node's crypto module would add a tenth to a short run. A sandbox may have no /proc. */
function randomName(): string {
  return (
    noneIfUnreadable(() => [readFileSync("/proc/sys/kernel/random/uuid", "utf8").trim()])[0] ?? crypto.randomUUID()
  );
}

export class Session implements Disposable {
  /** Layers of release 0.1 write here: an empty line for each instance, and their findings. */
  readonly journal: string;
  readonly channel: Channel;
  readonly #journalFd: number;
  readonly #folder: string;

  constructor() {
    const parent = separators.test(resolve(tmpdir())) ? "/tmp" : resolve(tmpdir());
    this.#folder = withFile(parent, "create a folder there", () => mkdtempSync(join(parent, "vkfd-")));
    // A child may give up its privileges, and must still be heard. The name keeps other users from finding the file.
    this.journal = join(this.#folder, `${randomName()}.jsonl`);
    this.#journalFd = openSync(this.journal, "w+");
    fchmodSync(this.#journalFd, 0o622);
    this.channel = withFile(this.#folder, "write there", () => new Channel(this.journal));
    chmodSync(this.#folder, 0o711);
  }

  get wasLayerLoaded(): boolean {
    return this.channel.hasLines || this.#hasJournal;
  }

  get #hasJournal(): boolean {
    return fstatSync(this.#journalFd).size > 0;
  }

  /** Through descriptors, as the command may have cleared the temporary folder. */
  async *answers(): AsyncGenerator<Answer> {
    yield { kind: "counts", counters: this.channel.counters };
    yield* readAnswers(this.channel.fd, headerSize);
    if (this.#hasJournal) yield { kind: "uncounted" };
    yield* readAnswers(this.#journalFd, 0);
  }

  /** What to add to the environment, beside the layers and libraries that are already in it. */
  environment(layerFolder: string, settings: Readonly<Record<string, string>>): Record<string, string> {
    let layer = layerFolder;
    if (separators.test(layer)) symlinkSync(layerFolder, (layer = join(this.#folder, "layer")));
    return {
      ...loaderVariables(layer),
      ...preloadVariables(layer),
      VKFD_RUN_JOURNAL: this.journal,
      VKFD_RUN_CHANNEL: this.channel.address,
      ...Object.fromEntries(
        Object.entries(settings).map(([key, value]) => [environmentPrefix + key.toUpperCase(), value]),
      ),
    };
  }

  [Symbol.dispose](): void {
    closeSync(this.#journalFd);
    this.channel[Symbol.dispose]();
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
