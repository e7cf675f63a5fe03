import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";

function xdg(variable: string, fallback: string): string {
  const value = process.env[variable];
  return value !== undefined && isAbsolute(value) ? value : join(homedir(), fallback);
}

export const cacheHome = (): string => xdg("XDG_CACHE_HOME", ".cache");
export const configHome = (): string => xdg("XDG_CONFIG_HOME", ".config");
export const dataHome = (): string => xdg("XDG_DATA_HOME", ".local/share");

/** The entries of a variable such as PATH. */
export function listVariable(name: string): string[] {
  return (process.env[name] ?? "").split(":").filter((entry) => entry !== "");
}
