import { vkfd } from "../support/run.js";
import { scratch } from "../support/world.js";

/** A line as release 0.1.0 wrote it, which every later release must read. */
export const stored = {
  version: 1,
  id: "VUID-VkThing-fd-00001",
  severity: "error",
  call: "vkUse",
  field: "pInfo->fd",
  message: "is wrong",
  text: "fd must be right",
  url: "https://example.com/#x",
  fix: "Mend it.",
  objects: [{ type: "VkFence", handle: "0x1", name: 'a"<b>&\x1b[2J\ufffd' }],
  stacks: [{ frames: [{ function: "draw(int)", file: "/src/a b.cpp", line: 12, module: "/bin/app", offset: "0x10" }] }],
  process: { pid: 5, name: "app" },
  device: { name: "GPU", vendorId: 1, deviceId: 2, uuid: "u" },
  driver: { name: "drv", info: "drv 1.0", version: 3, uuid: "v" },
  time: "2026-01-01T00:00:00Z",
  limitReached: false,
};
export const line = (changes = {}) => `${JSON.stringify({ ...stored, ...changes })}\n`;

export const report = (files, ...args: string[]) =>
  vkfd(["report", ...Object.keys(files), ...args], { cwd: scratch(files) });
