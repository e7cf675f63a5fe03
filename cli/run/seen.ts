/** What a run saw besides findings, so that a clean one shows how much it is worth. */
import type { Answer } from "./answers.js";
import { counterCount, objectClasses } from "./channel.js";

const maxNames = 4;

const counted = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`;
const processes = (count: number): string => counted(count, "process", "processes");
const sum = (counts: readonly number[]): number => counts.reduce((total, count) => total + count, 0);
const traffic = (exports = 0, imports = 0): string => `${counted(exports, "export")}, ${counted(imports, "import")}`;

function listed(names: readonly string[]): string {
  const more = names.length - maxNames;
  return names.slice(0, maxNames).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

export class Seen {
  #processes = 0;
  #hasFindings = false;
  #hasUncounted = false;
  #counters = new Array<number>(counterCount).fill(0);
  /** The UUIDs that were seen under each name. */
  readonly #devices = new Map<string, Set<string>>();
  readonly #notices = new Map<string, { count: number; readonly names: Set<string> }>();

  add(answer: Answer): void {
    switch (answer.kind) {
      case "finding":
        this.#hasFindings = true;
        break;
      case "process":
        this.#processes++;
        break;
      case "uncounted":
        this.#hasUncounted = true;
        break;
      case "counts":
        this.#counters = this.#counters.map((count, index) => count + (answer.counters[index] ?? 0));
        break;
      case "device": {
        const uuids = this.#devices.get(answer.name) ?? new Set();
        this.#devices.set(answer.name, uuids);
        // In a Vulkan 1.0 program the layer cannot ask for it, and gives zeros.
        if (/[1-9a-f]/i.test(answer.uuid)) uuids.add(answer.uuid);
        break;
      }
      case "notice": {
        const text = `${answer.what}, because ${answer.why}`;
        const notice = this.#notices.get(text) ?? { count: 0, names: new Set() };
        this.#notices.set(text, notice);
        notice.count++;
        notice.names.add(answer.process.name);
      }
    }
  }

  get wasLayerLoaded(): boolean {
    return this.#processes > 0 || this.#hasFindings || this.#hasUncounted || this.#isSharing;
  }

  get #isSharing(): boolean {
    return sum(this.#counters) > 0;
  }

  get sharing(): "some" | "none" | "unknown" {
    return this.#isSharing ? "some" : this.#hasUncounted ? "unknown" : "none";
  }

  /** Each once, however many processes gave it. */
  get notices(): string[] {
    return [...this.#notices].map(
      ([text, { count, names }]) => `${text} (in ${processes(count)}: ${listed([...names])})`,
    );
  }

  get lines(): string[] {
    const uncounted = "the layer is from an older vkfd and gives no counts, so what was shared is unknown";
    if (!this.#hasUncounted) return [this.#counts];
    return this.#processes === 0 ? [uncounted] : [this.#counts, `in other processes, ${uncounted}`];
  }

  get #counts(): string {
    const devices = [...this.#devices].flatMap(([name, { size }]) => new Array<string>(Math.max(size, 1)).fill(name));
    const named = devices.length === 0 ? "no device" : `${counted(devices.length, "device")} (${listed(devices)})`;
    const where = `saw ${processes(this.#processes)} and ${named}`;
    if (!this.#isSharing) return `${where}; nothing was shared: ${traffic()}`;

    const exports = this.#counters.slice(0, objectClasses.length);
    const imports = this.#counters.slice(objectClasses.length);
    const byClass = objectClasses.flatMap((name, index) =>
      exports[index] || imports[index] ? [`${name}: ${traffic(exports[index], imports[index])}`] : [],
    );
    return `${where}; ${traffic(sum(exports), sum(imports))} (${byClass.join("; ")})`;
  }
}
