import { resolve } from "node:path";
import { type Setting, settings } from "../../registry/settings.js";
import { InputError } from "../../generator/base/errors.js";

/** The layer would only warn and go on. On the command line, a slip is better stopped before the program starts. */
function checkedValue(setting: Setting, value: string): string {
  const reject = (expected: string): never => {
    throw new InputError(`--set: unknown value "${value}" for ${setting.key}; expected ${expected}`);
  };
  switch (setting.type) {
    case "bool":
      return /^(true|false|1|0|on|off|yes|no)$/i.test(value) ? value : reject("true or false");
    case "count":
      return /^\d+$/.test(value) && Number(value) < 2 ** 32 ? value : reject("a whole number");
    case "file":
      // A child may run in another folder.
      return /^(stdout|stderr|)$/i.test(value) ? value : resolve(value);
    case "list":
    case "text":
      return value;
    case "flags": {
      const names = Object.keys(setting.flags);
      const isKnown = (flag: string): boolean => names.some((name) => name.toLowerCase() === flag.toLowerCase());
      return value.split(/[,;:|\s]+/).every(isKnown) ? value : reject(`any of ${names.join(" ")}`);
    }
  }
}

/** Reads the `KEY=VALUE` of each `--set`. */
export function parseAssignments(assignments: readonly string[]): Record<string, string> {
  const entries = assignments.map((assignment): [string, string] => {
    const [, key = "", value] = /^([^=]*)=(.*)$/s.exec(assignment) ?? [];
    if (value === undefined) throw new InputError(`--set takes KEY=VALUE, not "${assignment}"`);
    const setting = settings.find((candidate) => candidate.key === key.trim().toLowerCase());
    if (!setting)
      throw new InputError(`--set: unknown setting "${key}"; there are ${settings.map((each) => each.key).join(", ")}`);
    return [setting.key, checkedValue(setting, value.trim())];
  });
  return Object.fromEntries(entries);
}
