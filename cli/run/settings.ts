import { join, resolve } from "node:path";
import { environmentPrefix, type Setting, settings, settingsFilePrefix } from "../../registry/settings.js";
import { InputError } from "../../generator/base/errors.js";
import { layerFiles } from "../build/layer-files.js";
import { readText } from "../common/files.js";

export interface SettingOptions {
  readonly report?: string;
  readonly trace?: string;
  readonly testLog?: string;
  readonly testsFromStdout?: boolean;
  readonly testPattern?: string;
  readonly skipFaultyCalls?: boolean;
  readonly set?: readonly string[];
}

/** The value of VKFD_RUN_DEFAULTS. Every setting of the user's own wins over it, and a layer of release 0.1 never reads it. */
export const defaultSettings = `${settingsFilePrefix}stall_seconds = 5`;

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
function parseAssignments(assignments: readonly string[]): Record<string, string> {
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

export function settingsFor(options: SettingOptions): Record<string, string> {
  const { report, trace, testLog, testPattern, skipFaultyCalls, set = [] } = options;
  return {
    ...(!process.env[`${environmentPrefix}TRACK_OWNERSHIP`] && { track_ownership: "true" }),
    ...(skipFaultyCalls && { skip_faulty_calls: "true" }),
    ...(report !== undefined && { report_filename: resolve(report) }),
    ...(trace !== undefined && { trace_filename: resolve(trace) }),
    ...(testLog !== undefined && { test_log: resolve(testLog) }),
    ...(testPattern !== undefined && { test_pattern: testPattern }),
    ...parseAssignments(set),
  };
}

/** An older layer would run the whole command, and only then leave an empty trace or findings with no test. */
export function checkLayerKnows(layer: string, { trace, testLog, testsFromStdout }: SettingOptions): void {
  const needs = [
    { option: "--trace", key: "trace_filename", isUsed: trace !== undefined },
    { option: "--test-log", key: "test_log", isUsed: testLog !== undefined },
    { option: "--tests-from-stdout", key: "test_log", isUsed: testsFromStdout === true },
  ];
  const unmet = needs.find(
    ({ key, isUsed }) => isUsed && !readText(join(layer, layerFiles.manifest)).includes(`"${key}"`),
  );
  if (unmet) throw new InputError(`${layer}: is from an older vkfd, which lacks ${unmet.option}; build it again`);
}
