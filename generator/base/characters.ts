import { InputError } from "./errors.js";

export function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // Every format that we read starts with an ASCII character, so a zero byte gives away unmarked UTF-16.
  if (first !== 0 && second === 0) return "utf-16le";
  if (first === 0 && second !== 0) return "utf-16be";
  return "utf-8";
}

/** Drops a byte-order mark and makes every line end with LF. */
export function normalizeText(text: string): string {
  const unmarked = text.startsWith("\ufeff") ? text.slice(1) : text;
  return unmarked.includes("\r") ? unmarked.replace(/\r\n?/g, "\n") : unmarked;
}

/** Decodes a file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, with any line ends. */
export function decodeText(bytes: Buffer, path: string): string {
  const encoding = encodingOf(bytes);
  try {
    return normalizeText(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    throw new InputError(`${path}: is not valid ${encoding.toUpperCase()}; it is cut short, or needs saving as UTF-8`);
  }
}

/** Control characters, and the marks that reorder text, could rewrite a screen; the rest are not allowed in XML. */
const unprintable = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** Makes text from outside safe to show on one line. */
export function printable(text: string): string {
  return text.replace(unprintable, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x100 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`;
  });
}
