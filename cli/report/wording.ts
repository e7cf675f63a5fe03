/** Phrases that the text, JUnit and HTML forms share. */
import type { Finding } from "./finding.js";
import type { Example, Group, Summary } from "./summary.js";

export const outsideAnyTest = "outside any test";

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

export function timesOf({ count, isCapped }: Group): string {
  return `${isCapped ? "at least " : ""}${counted(count, "time")}`;
}

/** `2 times in app (first in process 5) on GPU, drv 1.0` */
export function whereOf({ finding: { process, device, driver }, count }: Example): string {
  const hardware = device ? ` on ${device.name}${driver?.info ? `, ${driver.info}` : ""}` : "";
  return `${counted(count, "time")} in ${process.name} (first in process ${process.pid})${hardware}`;
}

/** `producer (process 4) on GPU` */
export function exporterOf({ name, pid, device }: NonNullable<Finding["exporter"]>): string {
  return `${name} (process ${pid})${device && ` on ${device}`}`;
}

/** None, or one line on the repeats that no example stands for. */
export function elsewhereOf({ count, examples }: Group): string[] {
  const elsewhere = [...examples.values()].reduce((rest, example) => rest - example.count, count);
  return elsewhere > 0 ? [`${counted(elsewhere, "time")} elsewhere`] : [];
}

export function namedObjectsOf({ objects }: Finding): string[] {
  return objects.filter(({ name }) => name !== "").map(({ type, handle, name }) => `${type} ${handle}[${name}]`);
}

export function listOf(items: readonly string[], maxShown: number): string {
  const more = items.length - maxShown;
  return items.slice(0, maxShown).join(", ") + (more > 0 ? `, and ${more} more` : "");
}

export function totals({ groups, suppressed }: Summary): string {
  const total = (severity: Finding["severity"]): string =>
    counted(
      groups.reduce((sum, { first, count }) => sum + (first.severity === severity ? count : 0), 0),
      severity,
    );
  const found = groups.length === 0 ? "no findings" : `${total("error")}, ${total("warning")}`;
  return suppressed > 0 ? `${found}; ${suppressed} suppressed` : found;
}
