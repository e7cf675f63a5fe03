import { InputError } from "../base/errors.js";
import { compareVersions, formatVersion, type Registry } from "../model/registry.js";
import type { TextFile } from "../base/text-file.js";
import { normalizeText } from "../base/characters.js";
import { limits } from "./limits.js";
import { readValidUsage } from "./valid-usage.js";
import { readVkXml } from "./vk-xml.js";

export interface RegistryFiles {
  readonly vkXml: TextFile;
  readonly validUsage: TextFile;
}

function readFile<T>({ path, text }: TextFile, maxBytes: number, read: (text: string) => T): T {
  try {
    if (text.length > maxBytes) throw new InputError(`is too large; the limit is ${maxBytes >> 20} MiB`);
    if (!/\S/.test(text)) throw new InputError("is empty");
    return read(normalizeText(text));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

export function readRegistry({ vkXml, validUsage }: RegistryFiles): Registry {
  const api = readFile(vkXml, limits.vkXmlBytes, readVkXml);
  const { version, requirements } = readFile(validUsage, limits.validUsageBytes, readValidUsage);
  if (compareVersions(api.version, version) !== 0) {
    throw new InputError(
      `${validUsage.path}: is version ${formatVersion(version)}, but ${vkXml.path} is ${formatVersion(api.version)}`,
    );
  }
  return { ...api, requirements };
}
