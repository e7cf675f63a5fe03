/** The environment that turns the layer on for a process tree, and the journal through which it answers. */
import { chmodSync, mkdtempSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { environmentPrefix, layerName } from "../../registry/settings.js";
import { withFile } from "../common/files.js";
import { layerFiles } from "../build/layer-files.js";
import { listVariable } from "../common/user-folders.js";

/** LD_PRELOAD has no way to quote these. */
const separators = /[\s:]/;

export class Session implements Disposable {
  readonly journal: string;
  readonly #folder: string;

  constructor() {
    const parent = separators.test(resolve(tmpdir())) ? "/tmp" : resolve(tmpdir());
    this.#folder = withFile(parent, "create a folder there", () => mkdtempSync(join(parent, "vkfd-")));
    // A child may give up its privileges, and must still be heard. The name keeps other users from finding the file.
    this.journal = join(this.#folder, `${crypto.randomUUID()}.jsonl`);
    writeFileSync(this.journal, "");
    chmodSync(this.journal, 0o622);
    chmodSync(this.#folder, 0o711);
  }

  /** The layer writes an empty line for each instance. */
  get wasLayerLoaded(): boolean {
    return statSync(this.journal).size > 0;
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
      ...Object.fromEntries(
        Object.entries(settings).map(([key, value]) => [environmentPrefix + key.toUpperCase(), value]),
      ),
    };
  }

  [Symbol.dispose](): void {
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
