/** The view model of the settings, for the C++ that reads them and for Vulkan Configurator. */
import { environmentPrefix, layerName, type Setting, settings, settingsFilePrefix } from "../../registry/settings.js";
import { cppString } from "../lower/cpp.js";

interface SettingView {
  readonly key: string;
  readonly member: string;
  readonly type: string;
  readonly initializer: string;
  readonly flags: readonly string[];
}

export interface SettingsView {
  readonly layerName: string;
  readonly environmentPrefix: string;
  readonly settingsFilePrefix: string;
  readonly settings: readonly SettingView[];
  readonly manifestSettings: readonly object[];
}

function typeAndInitializer(setting: Setting): Pick<SettingView, "type" | "initializer"> {
  switch (setting.type) {
    case "bool":
      return { type: "bool", initializer: String(setting.default) };
    case "count":
      return { type: "uint32_t", initializer: String(setting.default) };
    case "file":
    case "text":
      return { type: "std::string", initializer: cppString(setting.default) };
    case "list":
      return { type: "std::vector<std::string>", initializer: "" };
    case "flags":
      return { type: "uint32_t", initializer: setting.default.map((flag) => `${setting.key}::${flag}`).join(" | ") };
  }
}

const configuratorTypes = {
  bool: "BOOL",
  count: "INT",
  file: "SAVE_FILE",
  text: "STRING",
  list: "LIST",
  flags: "FLAGS",
} as const;

function manifestEntry(setting: Setting): object {
  const { key, label, description } = setting;
  const entry = { key, env: environmentPrefix + key.toUpperCase(), label, description };
  const typed = { ...entry, type: configuratorTypes[setting.type], default: setting.default };
  if (setting.type === "count") return { ...typed, range: { min: 0 } };
  if (setting.type !== "flags") return typed;
  const flags = Object.entries(setting.flags).map(([flag, meaning]) => ({
    key: flag,
    label: flag,
    description: meaning,
  }));
  return { ...typed, flags };
}

export function settingsView(): SettingsView {
  return {
    layerName,
    environmentPrefix,
    settingsFilePrefix,
    settings: settings.map((setting) => ({
      key: setting.key,
      member: setting.key.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()),
      ...typeAndInitializer(setting),
      flags: setting.type === "flags" ? Object.keys(setting.flags) : [],
    })),
    manifestSettings: settings.map(manifestEntry),
  };
}
