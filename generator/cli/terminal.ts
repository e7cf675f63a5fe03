const styles = { bold: 1, red: 31, green: 32, yellow: 33 } as const;

/** Control characters, and the marks that reorder text, would let a name or path rewrite the screen. */
const unprintable = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** Makes text from outside safe to show on one line. */
export function printable(text: string): string {
  return text.replace(unprintable, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x100 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`;
  });
}

export function paint(style: keyof typeof styles, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  const wanted = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return wanted ? `\x1b[${styles[style]}m${text}\x1b[0m` : text;
}

/** Progress and problems go to standard error, so that standard output holds only the result. */
export function note(message: string): void {
  process.stderr.write(`vkfd: ${printable(message)}\n`);
}

export function warn(message: string): void {
  process.stderr.write(`vkfd: ${paint("yellow", "warning", process.stderr)}: ${printable(message)}\n`);
}

export function complain(message: string): void {
  process.stderr.write(`vkfd: ${paint("red", "error", process.stderr)}: ${printable(message)}\n`);
}
