// Copies, blits and resolves. They are intercepted only with check_use.
import { namesMemoryPlane } from "./memory-planes.js";

rule("VUID-VkImageSubresourceLayers-aspectMask-02247", {
  on: "VkImageSubresourceLayers",
  require: (layers) => !namesMemoryPlane(layers.aspectMask),
  found: (layers) =>
    `is ${layers.aspectMask}, but a transfer works on the planes of the format, not on those of memory`,
  fix: "Use VK_IMAGE_ASPECT_COLOR_BIT, or VK_IMAGE_ASPECT_PLANE_i_BIT for a format with several planes.",
  partial: "Recorded commands are checked only with check_use.",
  wordings: ["1.3.239:58beb6f1", "1.4.309:ac13c4e8"],
});
