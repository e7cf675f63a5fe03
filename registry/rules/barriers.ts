// The queue families in a barrier on a shared buffer or image. Only with check_use.
// Each rule tests the barrier's own fields first, so an ordinary barrier costs a few comparisons.

const ignoredFamily = 0xffffffff;
const externalFamily = 0xfffffffe;
const foreignFamily = 0xfffffffd;

const isOutside = (family: number): boolean => family === externalFamily || family === foreignFamily;

const familyName = (family: number): string => {
  const outside = family === externalFamily ? "VK_QUEUE_FAMILY_EXTERNAL" : "VK_QUEUE_FAMILY_FOREIGN_EXT";
  return isOutside(family) ? outside : family === ignoredFamily ? "VK_QUEUE_FAMILY_IGNORED" : `${family}`;
};

const familiesOf = (barrier: AnyBarrier): string =>
  `from ${familyName(barrier.srcQueueFamilyIndex)} to ${familyName(barrier.dstQueueFamilyIndex)}`;

const transfers = (barrier: AnyBarrier): boolean => barrier.srcQueueFamilyIndex !== barrier.dstQueueFamilyIndex;

const transfersOutsideOnly = (barrier: AnyBarrier): boolean =>
  transfers(barrier) && isOutside(barrier.srcQueueFamilyIndex) && isOutside(barrier.dstQueueFamilyIndex);

const transfersWithOwnFamily = (barrier: AnyBarrier): boolean => {
  const { srcQueueFamilyIndex: source, dstQueueFamilyIndex: target } = barrier;
  return source !== ignoredFamily && target !== ignoredFamily && isOutside(source) !== isOutside(target);
};

const isStrictlyConcurrent = (barrier: AnyBarrier): boolean =>
  barrierTarget(barrier).isConcurrent && !enablesSynchronization2();

const suitsConcurrent = (family: number): boolean => family === ignoredFamily || family === externalFamily;

const foreignIsMeant = (family: number): string =>
  family === foreignFamily ? "the specification means to leave out the foreign family, which it once allowed here" : "";

const hasExternalFamily = (): boolean =>
  instanceMinorVersion() >= 1 || device().enablesExtension("VK_KHR_external_memory");

const onlyShared = "Only with check_use, for a buffer or image that is bound to imported or exportable memory.";

const nameOwnFamily = "Name the family of the queue that runs the barrier on this side of the transfer.";

const ignoreOwnFamily =
  "Pair VK_QUEUE_FAMILY_EXTERNAL with VK_QUEUE_FAMILY_IGNORED, or enable the synchronization2 feature.";

const enableForeign =
  "Enable VK_EXT_queue_family_foreign, or use VK_QUEUE_FAMILY_EXTERNAL if both sides have one driver.";

const enableExternal = "Ask for Vulkan 1.1, or enable VK_KHR_external_memory.";

const onlyBothOutside =
  "Only with check_use, for a shared buffer or image, where both families are external or foreign.";

rule(
  [
    "VUID-vkCmdPipelineBarrier-srcQueueFamilyIndex-10388",
    "VUID-VkBufferMemoryBarrier-srcQueueFamilyIndex-04087",
    "VUID-VkImageMemoryBarrier-srcQueueFamilyIndex-04070",
  ],
  {
    on: ["VkBufferMemoryBarrier", "VkImageMemoryBarrier"],
    require: (barrier) => !transfersOutsideOnly(barrier) || !barrierTarget(barrier).isShared,
    at: (barrier) => barrier.srcQueueFamilyIndex,
    found: (barrier) => `transfers ${familiesOf(barrier)}, neither of which is this device's`,
    fix: nameOwnFamily,
    partial: onlyBothOutside,
    wordings: ["1.3.239:379afabb", "1.4.309:75f14dbb"],
  },
);

rule(
  [
    "VUID-vkCmdPipelineBarrier2-srcQueueFamilyIndex-10387",
    "VUID-VkBufferMemoryBarrier2-srcQueueFamilyIndex-04087",
    "VUID-VkImageMemoryBarrier2-srcQueueFamilyIndex-04070",
  ],
  {
    on: ["VkBufferMemoryBarrier2", "VkImageMemoryBarrier2"],
    require: (barrier) => !transfersOutsideOnly(barrier) || !barrierTarget(barrier).isShared,
    at: (barrier) => barrier.srcQueueFamilyIndex,
    found: (barrier) => `transfers ${familiesOf(barrier)}, neither of which is this device's`,
    fix: nameOwnFamily,
    partial: onlyBothOutside,
    wordings: ["1.3.239:379afabb", "1.4.309:c0086fab"],
  },
);

rule(
  [
    "VUID-VkBufferMemoryBarrier-None-09049",
    "VUID-VkBufferMemoryBarrier-buffer-04088",
    "VUID-VkImageMemoryBarrier-None-09052",
    "VUID-VkImageMemoryBarrier-image-04071",
  ],
  {
    on: ["VkBufferMemoryBarrier", "VkImageMemoryBarrier"],
    require: (barrier) => !transfersWithOwnFamily(barrier) || !isStrictlyConcurrent(barrier),
    at: (barrier) => barrier.srcQueueFamilyIndex,
    found: (barrier) => `transfers a concurrent resource ${familiesOf(barrier)}`,
    fix: ignoreOwnFamily,
    partial:
      "Only with check_use, for a shared buffer or image, where one family is external or foreign. Later versions of the specification allow it with synchronization2, so it is then silent.",
    wordings: ["1.3.239:57932e63", "1.3.239:c7b89c11", "1.4.309:28443a55", "1.4.309:276d2821"],
  },
);

rule(["VUID-VkBufferMemoryBarrier-None-09050", "VUID-VkImageMemoryBarrier-None-09053"], {
  on: ["VkBufferMemoryBarrier", "VkImageMemoryBarrier"],
  when: (barrier) => !suitsConcurrent(barrier.srcQueueFamilyIndex) && !transfersWithOwnFamily(barrier),
  require: (barrier) => !isStrictlyConcurrent(barrier),
  assumes: (barrier) => foreignIsMeant(barrier.srcQueueFamilyIndex),
  at: (barrier) => barrier.srcQueueFamilyIndex,
  found: (barrier) => `is ${familyName(barrier.srcQueueFamilyIndex)}, for a concurrent resource`,
  fix: ignoreOwnFamily,
  partial: onlyShared,
  wordings: ["1.4.309:bf8d7ae6", "1.4.309:c9541c20"],
});

rule(["VUID-VkBufferMemoryBarrier-None-09051", "VUID-VkImageMemoryBarrier-None-09054"], {
  on: ["VkBufferMemoryBarrier", "VkImageMemoryBarrier"],
  when: (barrier) => !suitsConcurrent(barrier.dstQueueFamilyIndex) && !transfersWithOwnFamily(barrier),
  require: (barrier) => !isStrictlyConcurrent(barrier),
  assumes: (barrier) => foreignIsMeant(barrier.dstQueueFamilyIndex),
  at: (barrier) => barrier.dstQueueFamilyIndex,
  found: (barrier) => `is ${familyName(barrier.dstQueueFamilyIndex)}, for a concurrent resource`,
  fix: ignoreOwnFamily,
  partial: onlyShared,
  wordings: ["1.4.309:f2eb5cf0", "1.4.309:9a4113b9"],
});

rule(
  [
    "VUID-VkBufferMemoryBarrier-buffer-09095",
    "VUID-VkBufferMemoryBarrier2-buffer-09095",
    "VUID-VkImageMemoryBarrier-image-09117",
    "VUID-VkImageMemoryBarrier2-image-09117",
    "VUID-VkBufferMemoryBarrier-buffer-04089",
    "VUID-VkBufferMemoryBarrier2-buffer-04089",
    "VUID-VkImageMemoryBarrier-image-04072",
    "VUID-VkImageMemoryBarrier2-image-04072",
  ],
  {
    on: ["VkBufferMemoryBarrier", "VkBufferMemoryBarrier2", "VkImageMemoryBarrier", "VkImageMemoryBarrier2"],
    when: (barrier) => transfers(barrier) && !isOutside(barrier.srcQueueFamilyIndex) && barrierTarget(barrier).isShared,
    require: (barrier) => isQueueFamily(barrier.srcQueueFamilyIndex) || barrierTarget(barrier).isConcurrent,
    at: (barrier) => barrier.srcQueueFamilyIndex,
    found: (barrier) =>
      `is no queue family of the device, in a transfer of an exclusive resource ${familiesOf(barrier)}`,
    fix: nameOwnFamily,
    partial: onlyShared,
    wordings: ["1.3.239:87c3bd44", "1.3.239:96ca3988", "1.4.309:ceb76ded", "1.4.309:444b24d8"],
  },
);

rule(
  [
    "VUID-VkBufferMemoryBarrier-buffer-09096",
    "VUID-VkBufferMemoryBarrier2-buffer-09096",
    "VUID-VkImageMemoryBarrier-image-09118",
    "VUID-VkImageMemoryBarrier2-image-09118",
    "VUID-VkBufferMemoryBarrier-buffer-04089",
    "VUID-VkBufferMemoryBarrier2-buffer-04089",
    "VUID-VkImageMemoryBarrier-image-04072",
    "VUID-VkImageMemoryBarrier2-image-04072",
  ],
  {
    on: ["VkBufferMemoryBarrier", "VkBufferMemoryBarrier2", "VkImageMemoryBarrier", "VkImageMemoryBarrier2"],
    when: (barrier) => transfers(barrier) && !isOutside(barrier.dstQueueFamilyIndex) && barrierTarget(barrier).isShared,
    require: (barrier) => isQueueFamily(barrier.dstQueueFamilyIndex) || barrierTarget(barrier).isConcurrent,
    at: (barrier) => barrier.dstQueueFamilyIndex,
    found: (barrier) =>
      `is no queue family of the device, in a transfer of an exclusive resource ${familiesOf(barrier)}`,
    fix: nameOwnFamily,
    partial: onlyShared,
    wordings: ["1.3.239:87c3bd44", "1.3.239:96ca3988", "1.4.309:d36f74fb", "1.4.309:87fa811b"],
  },
);

rule(
  [
    "VUID-VkBufferMemoryBarrier-srcQueueFamilyIndex-09099",
    "VUID-VkBufferMemoryBarrier2-srcQueueFamilyIndex-09099",
    "VUID-VkImageMemoryBarrier-srcQueueFamilyIndex-09099",
    "VUID-VkImageMemoryBarrier2-srcQueueFamilyIndex-09099",
    "VUID-VkImageMemoryBarrier-srcQueueFamilyIndex-09121",
    "VUID-VkImageMemoryBarrier2-srcQueueFamilyIndex-09121",
    "VUID-VkBufferMemoryBarrier-buffer-04089",
    "VUID-VkBufferMemoryBarrier2-buffer-04089",
    "VUID-VkImageMemoryBarrier-image-04072",
    "VUID-VkImageMemoryBarrier2-image-04072",
  ],
  {
    on: ["VkBufferMemoryBarrier", "VkBufferMemoryBarrier2", "VkImageMemoryBarrier", "VkImageMemoryBarrier2"],
    when: (barrier) => barrier.srcQueueFamilyIndex === foreignFamily,
    require: (barrier) => device().enablesExtension("VK_EXT_queue_family_foreign") || !barrierTarget(barrier).isShared,
    at: (barrier) => barrier.srcQueueFamilyIndex,
    found: () => "is VK_QUEUE_FAMILY_FOREIGN_EXT, whose extension is not enabled",
    fix: enableForeign,
    partial: onlyShared,
    wordings: ["1.3.239:87c3bd44", "1.3.239:96ca3988", "1.4.309:a0dc5c76"],
  },
);

rule(
  [
    "VUID-VkBufferMemoryBarrier-dstQueueFamilyIndex-09100",
    "VUID-VkBufferMemoryBarrier2-dstQueueFamilyIndex-09100",
    "VUID-VkImageMemoryBarrier-dstQueueFamilyIndex-09100",
    "VUID-VkImageMemoryBarrier2-dstQueueFamilyIndex-09100",
    "VUID-VkImageMemoryBarrier-dstQueueFamilyIndex-09122",
    "VUID-VkImageMemoryBarrier2-dstQueueFamilyIndex-09122",
    "VUID-VkBufferMemoryBarrier-buffer-04089",
    "VUID-VkBufferMemoryBarrier2-buffer-04089",
    "VUID-VkImageMemoryBarrier-image-04072",
    "VUID-VkImageMemoryBarrier2-image-04072",
  ],
  {
    on: ["VkBufferMemoryBarrier", "VkBufferMemoryBarrier2", "VkImageMemoryBarrier", "VkImageMemoryBarrier2"],
    when: (barrier) => barrier.dstQueueFamilyIndex === foreignFamily,
    require: (barrier) => device().enablesExtension("VK_EXT_queue_family_foreign") || !barrierTarget(barrier).isShared,
    at: (barrier) => barrier.dstQueueFamilyIndex,
    found: () => "is VK_QUEUE_FAMILY_FOREIGN_EXT, whose extension is not enabled",
    fix: enableForeign,
    partial: onlyShared,
    wordings: ["1.3.239:87c3bd44", "1.3.239:96ca3988", "1.4.309:380ff279"],
  },
);

rule(
  [
    "VUID-VkBufferMemoryBarrier-None-09097",
    "VUID-VkBufferMemoryBarrier2-None-09097",
    "VUID-VkImageMemoryBarrier-None-09097",
    "VUID-VkImageMemoryBarrier2-None-09097",
    "VUID-VkImageMemoryBarrier-None-09119",
    "VUID-VkImageMemoryBarrier2-None-09119",
  ],
  {
    on: ["VkBufferMemoryBarrier", "VkBufferMemoryBarrier2", "VkImageMemoryBarrier", "VkImageMemoryBarrier2"],
    when: (barrier) => barrier.srcQueueFamilyIndex === externalFamily,
    require: (barrier) => hasExternalFamily() || !barrierTarget(barrier).isShared,
    at: (barrier) => barrier.srcQueueFamilyIndex,
    found: () => "is VK_QUEUE_FAMILY_EXTERNAL, which Vulkan 1.0 lacks",
    fix: enableExternal,
    partial: onlyShared,
    wordings: ["1.4.309:29cf4f54"],
  },
);

rule(
  [
    "VUID-VkBufferMemoryBarrier-None-09098",
    "VUID-VkBufferMemoryBarrier2-None-09098",
    "VUID-VkImageMemoryBarrier-None-09098",
    "VUID-VkImageMemoryBarrier2-None-09098",
    "VUID-VkImageMemoryBarrier-None-09120",
    "VUID-VkImageMemoryBarrier2-None-09120",
  ],
  {
    on: ["VkBufferMemoryBarrier", "VkBufferMemoryBarrier2", "VkImageMemoryBarrier", "VkImageMemoryBarrier2"],
    when: (barrier) => barrier.dstQueueFamilyIndex === externalFamily,
    require: (barrier) => hasExternalFamily() || !barrierTarget(barrier).isShared,
    at: (barrier) => barrier.dstQueueFamilyIndex,
    found: () => "is VK_QUEUE_FAMILY_EXTERNAL, which Vulkan 1.0 lacks",
    fix: enableExternal,
    partial: onlyShared,
    wordings: ["1.4.309:fbf41f11"],
  },
);
