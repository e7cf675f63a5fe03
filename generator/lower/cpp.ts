/** The one way for text to enter generated C++. */

const escapes: Readonly<Partial<Record<string, string>>> = { '"': '\\"', "\\": "\\\\", "\n": "\\n", "?": "\\?" };

/** A string literal in plain ASCII. Octal escapes end after three digits; hexadecimal ones would eat what follows. */
export function cppString(text: string): string {
  const octal = (character: string): string =>
    // A zero byte would end the text early wherever it is passed on as a C string.
    [...new TextEncoder().encode(character === "\0" ? "\ufffd" : character)]
      .map((byte) => `\\${byte.toString(8).padStart(3, "0")}`)
      .join("");
  return `"${text.replace(/["\\]|(?<=\?)\?|[^ -~]/gu, (character) => escapes[character] ?? octal(character))}"`;
}

/** For a `//` comment: nothing that ends the line or joins it to the next. */
export function cppComment(text: string): string {
  return text.replace(/[^ -~]|\\|(?<=\?)\?/gu, "_");
}

/** Hands out C++ identifiers, the same one for the same key and never the same for two. */
export class Identifiers<Key> {
  readonly #names = new Map<Key, string>();
  readonly #taken = new Set<string>();

  of(key: Key, wish: string): string {
    const known = this.#names.get(key);
    if (known !== undefined) return known;
    const base = wish.replace(/\W/g, "_");
    let name = base;
    for (let suffix = 2; this.#taken.has(name); suffix++) name = `${base}${suffix}`;
    this.#names.set(key, name);
    this.#taken.add(name);
    return name;
  }
}
