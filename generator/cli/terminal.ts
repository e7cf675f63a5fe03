import { printable } from "../text.js";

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
