import { printable } from "../../generator/base/characters.js";

const styles = { bold: 1, red: 31, green: 32, yellow: 33 } as const;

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

/** Says what is going on and, on a terminal, for how long it has been. */
export async function withProgress(message: string, work: () => Promise<void>): Promise<void> {
  note(message);
  const start = Date.now();
  const show = (text: string): boolean => process.stderr.write(`${text.padEnd(16)}\r`);
  const ticker = process.stderr.isTTY
    ? setInterval(() => show(`      ${Math.round((Date.now() - start) / 1000)} s`), 1000)
    : undefined;
  try {
    await work();
  } finally {
    clearInterval(ticker);
    if (ticker) show("");
  }
}
