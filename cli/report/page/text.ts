/** How the page words numbers, times and stacks. */
import { type Frame, placeOf } from "../frames.js";

export const numberText = (count: number): string => count.toLocaleString("en-US");

export function amount(count: number, noun: string, plural = `${noun}s`): string {
  return `${numberText(count)} ${count === 1 ? noun : plural}`;
}

export function durationText(microseconds: number): string {
  if (microseconds < 1e3) return `${Math.round(microseconds)} µs`;
  return microseconds < 1e6 ? `${(microseconds / 1e3).toFixed(1)} ms` : `${(microseconds / 1e6).toFixed(2)} s`;
}

export function sizeText(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), 3);
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${["bytes", "KiB", "MiB", "GiB"][power] ?? ""}`;
}

export interface StackView {
  readonly title: string;
  readonly frames: readonly { readonly name: string; readonly place: string }[];
}

export function stackView(title: string, frames: readonly Frame[]): StackView {
  const place = (frame: Frame): string =>
    placeOf(frame) + (frame.file === "" && frame.buildId !== "" ? `, build id ${frame.buildId}` : "");
  return { title, frames: frames.map((frame) => ({ name: frame.function, place: place(frame) })) };
}

/** An id in the page's own alphabet, for links. */
export function anchorOf(findingId: string): string {
  return `finding-${findingId.replace(/[^A-Za-z0-9-]/g, (character) => `_${character.charCodeAt(0)}_`)}`;
}
