/** The view model of the table of formats. */
import { sortedBy, uniqueBy } from "../base/collections.js";
import { type Format, maxFormatPlanes } from "../model/format.js";
import { type Registry, typeNamed } from "../model/registry.js";

export interface FormatsView {
  readonly maxFormatPlanes: number;
  readonly formats: readonly (Format & { readonly classIndex: number })[];
}

/** The table also lists formats that no header declares, such as those of disabled extensions. */
export function formatsView(registry: Registry): FormatsView {
  const enumerants = typeNamed(registry, "VkFormat", "enum")?.enumerants ?? [];
  const declared = new Set(enumerants.flatMap(({ name, portable }) => (portable ? name : [])));
  const formats = uniqueBy(registry.formats, ({ name }) => name).filter(
    ({ name, planes }) => declared.has(name) && planes.every(({ compatible }) => declared.has(compatible)),
  );
  const classes = sortedBy(new Set(formats.map(({ compatibilityClass }) => compatibilityClass)), (name) => name);
  return {
    maxFormatPlanes,
    formats: formats.map((format) => ({ ...format, classIndex: classes.indexOf(format.compatibilityClass) })),
  };
}
