// Mapping external memory.
import { externalOnly, isExternal } from "./external-memory.js";

const notVisible = (handle: VkDeviceMemory): string =>
  `${handle} has memoryTypeIndex ${memory(handle).typeIndex}, which lacks VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT`;

const chooseVisible =
  "Choose a host-visible type if the resource and the descriptor allow one, or copy through a buffer.";

rule("VUID-vkMapMemory-memory-00682", {
  on: "vkMapMemory",
  when: (map) => isExternal(map.memory),
  require: (map) => memory(map.memory).isHostVisible,
  found: (map) => notVisible(map.memory),
  fix: chooseVisible,
  partial: externalOnly,
  wordings: ["1.3.239:d3ebb306"],
});

rule("VUID-VkMemoryMapInfo-memory-07962", {
  on: "VkMemoryMapInfoKHR",
  when: (map) => isExternal(map.memory),
  require: (map) => memory(map.memory).isHostVisible,
  found: (map) => notVisible(map.memory),
  fix: chooseVisible,
  partial: externalOnly,
  wordings: ["1.4.309:d3ebb306"],
});
