/** Call stacks, as report and trace files hold them. */
import { basename } from "node:path";
import { z } from "zod";

const text = z.string().default("");

export const frame = z.object({
  function: text,
  file: text,
  line: z.number().default(0),
  module: text,
  offset: text,
  buildId: text,
});

export type Frame = z.infer<typeof frame>;

/** `/src/draw.cpp:12`, or `/usr/bin/app+0x1a2b` without debug information. */
export function placeOf({ file, line, module, offset }: Frame): string {
  return file === "" ? `${module}+${offset}` : `${file}:${line}`;
}

/** As the layer words it in a message. */
export function describeFrame(described: Frame): string {
  return described.function === "" ? placeOf(described) : `${described.function} (${placeOf(described)})`;
}

/** `draw, draw.cpp:12` */
export function describeFrameBriefly(described: Frame): string {
  const name = described.function.replace(/\(anonymous namespace\)::/g, "").replace(/(?<=.)\(.*/s, "");
  return [name, basename(placeOf(described))].filter((part) => part !== "").join(", ");
}

/** The innermost frame that is neither the Vulkan loader's, nor a layer's, nor inlined from a system header. */
export function callerIn(frames: readonly Frame[]): Frame | undefined {
  const isPlumbing = ({ module, file }: Frame): boolean =>
    /^lib(vulkan\.so|VkLayer_)/.test(basename(module)) || file.startsWith("/usr/include/");
  return frames.find((candidate) => !isPlumbing(candidate)) ?? frames[0];
}
