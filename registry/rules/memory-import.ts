// Importing memory: the handle type, and what the descriptor is.
import {
  couldBeOpaque,
  fromThisDriver,
  importedAs,
  importedFd,
  passAnOpenDescriptor,
  whatItCameFrom,
  whatItIs,
} from "./descriptors.js";

const importsDmaBuf = (info: VkMemoryAllocateInfo): boolean =>
  importedAs(info) === VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT &&
  descriptor(importedFd(info)).kind === "dma-buf";

rule("VUID-VkImportMemoryFdInfoKHR-handleType-00669", {
  on: "VkImportMemoryFdInfoKHR",
  when: (info) => info.handleType !== 0,
  require: (info) => memoryHandleType(info.handleType).isDescriptor,
  found: (info) => `is ${info.handleType}, which is no file descriptor`,
  fix: "Import the descriptor as the type that it was exported as: OPAQUE_FD or DMA_BUF.",
  wordings: ["1.3.239:a44a2349"],
});

rule(["VUID-VkImportMemoryFdInfoKHR-handleType-09862", "VUID-VkImportMemoryFdInfoKHR-handleType-00667"], {
  on: "VkMemoryAllocateInfo",
  when: (info) => memoryHandleType(importedAs(info)).isDescriptor && !alreadyFaulted(),
  require: (info) => allocation(info).support(importedAs(info)).importable,
  at: (info) => importedAs(info),
  found: (info) =>
    `the driver cannot import ${importedAs(info)} for ` +
    (allocation(info).isDedicated ? "the dedicated resource" : "any common buffer or image"),
  fix: "Query the resource's external memory features, and use a type that has VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT.",
  partial:
    "An allocation that is not dedicated names no resource, so it is judged by common ones, and again when bound.",
  wordings: ["1.3.239:6a10cf2a", "1.4.363:25f647d7"],
});

rule("VUID-VkImportMemoryFdInfoKHR-handleType-00670", {
  on: "VkImportMemoryFdInfoKHR",
  when: (info) => memoryHandleType(info.handleType).isDescriptor,
  require: (info) =>
    memoryHandleType(info.handleType).isOpaque ? couldBeOpaque(info.fd) : descriptor(info.fd).kind === "dma-buf",
  at: (info) => info.fd,
  found: (info) => `${whatItIs(info.fd)}, so it is no ${info.handleType} handle`,
  fix: passAnOpenDescriptor,
  partial:
    "An OPAQUE_FD has no fixed kind, so one without an origin record is rejected only if no driver could use its kind.",
  wordings: ["1.3.239:3acb537c"],
});

rule("VUID-VkImportMemoryFdInfoKHR-handleType-00670", {
  on: "VkImportMemoryFdInfoKHR",
  when: (info) => memoryHandleType(info.handleType).isOpaque && couldBeOpaque(info.fd),
  require: (info) => origin(info.fd).objectClass === "memory",
  at: (info) => info.fd,
  found: (info) => `${whatItCameFrom(info.fd)}, not from memory`,
  fix: "Pass the descriptor from vkGetMemoryFdKHR. If several travel together, check their order.",
  wordings: ["1.3.239:3acb537c"],
});

rule("VUID-vkGetMemoryFdPropertiesKHR-handleType-00674", {
  on: "vkGetMemoryFdPropertiesKHR",
  require: (args) => !memoryHandleType(args.handleType).isOpaque,
  found: (args) => `is ${args.handleType}`,
  fix: "Do not query an OPAQUE_FD: import it with the size and memory type index of the allocation that exported it.",
  wordings: ["1.3.239:8a93c1b8"],
});

rule("VUID-vkGetMemoryFdPropertiesKHR-fd-00673", {
  on: "vkGetMemoryFdPropertiesKHR",
  require: (args) =>
    args.handleType === VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT
      ? descriptor(args.fd).kind === "dma-buf"
      : couldBeOpaque(args.fd),
  found: (args) => `${whatItIs(args.fd)}, so it is no ${args.handleType} handle`,
  fix: "Pass an open dma-buf, and query it before the import consumes it.",
  partial:
    'Registries before 1.3.251 add "created outside of the Vulkan API"; Khronos withdrew that, so it is not checked.',
  wordings: ["1.3.239:f3ffc856", "1.4.309:a16070df"],
});

rule("VUID-VkMemoryAllocateInfo-memoryTypeIndex-00648", {
  on: "VkMemoryAllocateInfo",
  when: (info) => importsDmaBuf(info),
  require: (info) => {
    const fd = importedFd(info);
    const isVulkansOwn = known(origin(fd).objectClass) && fromThisDriver(fd);
    return descriptor(fd).memoryTypes.includes(info.memoryTypeIndex) || isVulkansOwn;
  },
  found: (info) => {
    const fd = importedFd(info);
    const allowed = descriptor(fd).memoryTypes;
    return `is ${info.memoryTypeIndex}, but the memory types that descriptor ${fd} allows are ${allowed}`;
  },
  fix: "Choose an index that is in the memoryTypeBits of both vkGetMemoryFdPropertiesKHR and the resource.",
  wordings: ["1.3.239:7a34d593"],
});

rule("VKFD-dma-buf-too-small", {
  on: "VkMemoryAllocateInfo",
  severity: "warning",
  text: "An imported dma-buf should be at least as large as the allocation. Drivers refuse it, or fault past its end.",
  when: (info) => importsDmaBuf(info),
  require: (info) => descriptor(importedFd(info)).size >= info.allocationSize,
  at: (info) => info.allocationSize,
  found: (info) => `is ${info.allocationSize}, but the dma-buf has only ${descriptor(importedFd(info)).size} bytes`,
  fix: "Make the producer and the importer agree on format, modifier, pitch and height.",
});

rule("VKFD-import-needs-dedicated", {
  on: "VkMemoryAllocateInfo",
  severity: "warning",
  text: "A handle type with VK_EXTERNAL_MEMORY_FEATURE_DEDICATED_ONLY_BIT should be imported into a dedicated allocation.",
  when: (info) => memoryHandleType(importedAs(info)).isDescriptor && !allocation(info).isDedicated,
  require: (info) => !commonSupport(importedAs(info)).dedicatedOnly,
  at: (info) => importedAs(info),
  found: (info) => `${importedAs(info)} is dedicated-only on this driver, but the allocation is not dedicated`,
  fix: "Chain a VkMemoryDedicatedAllocateInfo that names the image or buffer.",
});

rule("VKFD-import-refused", {
  on: "vkAllocateMemory",
  after: true,
  severity: "warning",
  text: "The driver refused an import that broke no rule that the layer can check.",
  when: (args) => importedAs(args.pAllocateInfo) !== 0 && !alreadyFaulted(),
  require: () => result() === VK_SUCCESS,
  at: (args) => importedFd(args.pAllocateInfo),
  found: (args) => {
    const info = args.pAllocateInfo;
    const fd = importedFd(info);
    return (
      `the driver returned ${result()} for ${importedAs(info)}; ${whatItIs(fd)}` +
      `\n    size: ${descriptor(fd).size}; allocationSize: ${info.allocationSize}` +
      `\n    allowed memory types: ${descriptor(fd).memoryTypes}; memoryTypeIndex: ${info.memoryTypeIndex}` +
      `\n    exporter: ${origin(fd).exporter}`
    );
  },
  fix: "Run the exporter under the layer too, so that both sides can be compared. The descriptor is still yours to close.",
});
