/** The environment that turns the layer on for a process tree, and the files through which it answers. */
import { chmodSync, closeSync, fchmodSync, fstatSync, mkdtempSync, openSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { environmentPrefix, layerName } from "../../registry/settings.js";
import { withFile } from "../common/files.js";
import { layerFiles } from "../build/layer-files.js";
import { listVariable } from "../common/user-folders.js";
import { type Answer, readAnswers } from "./answers.js";
import { Channel, headerSize } from "./channel.js";

/** LD_PRELOAD has no way to quote these. */
const separators = /[\s:]/;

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
    this.journal = join(this.#folder, `${crypto.randomUUID()}.jsonl`);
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
    const list = (...entries: string[]): string => [...new Set(entries)].join(":");
    // With VK_LAYER_PATH set, the loader looks nowhere else.
    const searchPath = process.env.VK_LAYER_PATH === undefined ? "VK_ADD_LAYER_PATH" : "VK_LAYER_PATH";
    const otherPreloads = listVariable("LD_PRELOAD").filter((path) => !path.endsWith(layerFiles.preload));
    return {
      [searchPath]: list(layer, ...listVariable(searchPath)),
      VK_INSTANCE_LAYERS: list(layerName, ...listVariable("VK_INSTANCE_LAYERS")),
      LD_PRELOAD: list(...otherPreloads, join(layer, layerFiles.preload)),
      // AddressSanitizer refuses to start behind a preloaded library, in case that replaces malloc. Ours does not.
      ASAN_OPTIONS: `verify_asan_link_order=0:${process.env.ASAN_OPTIONS ?? ""}`,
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
