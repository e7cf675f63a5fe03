// Keeping the contents of shared memory through a hand-over. The specification states these in prose, with no VUID.

const forgiven = "Some drivers forgive this, and well-known programs rely on that";

const placeOf = (use: SharedUse): string => `${use.command} in ${use.commandBuffer}`;

const subjectOf = (use: SharedUse): string =>
  `${use.resource}, on ${use.isImported ? "imported" : "exportable"} ${use.memory},`;

rule("VKFD-read-without-acquire", {
  on: "SharedUse",
  severity: "warning",
  text: "Memory that another instance or API has owned keeps its contents only if it is acquired from the external or foreign queue family.",
  require: (use) => !use.needsAcquire,
  assumes: (use) =>
    use.action === "transfer"
      ? "work runs in the order of its submission, and that nothing which vkfd does not follow wrote it first"
      : "the draws or dispatches that follow need its old contents",
  found: (use) => {
    const prepared = use.isImage ? `made ready to be read in ${use.layout}` : "made ready to be read";
    const how = use.action === "transfer" ? "read" : use.action === "load" ? "loaded as an attachment" : prepared;
    return (
      `${subjectOf(use)} is ${how} by ${placeOf(use)} with no acquire since its ` +
      `${use.isReleased ? "release" : "import"}, so its contents are undefined. ${forgiven}`
    );
  },
  fix: "First record a barrier from VK_QUEUE_FAMILY_EXTERNAL, or VK_QUEUE_FAMILY_FOREIGN_EXT, to the family of the queue.",
});

rule("VKFD-acquire-discards-contents", {
  on: "SharedUse",
  severity: "warning",
  text: "A transition from VK_IMAGE_LAYOUT_UNDEFINED may discard the contents of an image, also in an acquire.",
  require: (use) => !use.discardsForReading,
  assumes: () => "the image is read in that layout before it is overwritten",
  found: (use) =>
    `${subjectOf(use)} is acquired by ${placeOf(use)} from VK_IMAGE_LAYOUT_UNDEFINED into ${use.layout}, ` +
    `in which it can only be read. ${forgiven}`,
  fix: "Give as oldLayout the layout that the other side left it in: VK_IMAGE_LAYOUT_GENERAL if that side is not Vulkan.",
});

rule("VKFD-acquire-before-write-ends", {
  on: "SharedUse",
  severity: "warning",
  text: "The other side's work must be complete before an acquire, and Vulkan need not wait for the fences of a dma-buf.",
  require: (use) => !use.outrunsWriter,
  assumes: () => "the fence is not this device's own, and that nothing else holds the work back",
  found: (use) =>
    `${subjectOf(use)} is acquired by ${placeOf(use)} while a writer's fence on its dma-buf is pending, ` +
    `and the submission waits for no semaphore. ${forgiven}`,
  fix: "Get the fence with DMA_BUF_IOCTL_EXPORT_SYNC_FILE and wait for it as a semaphore, or poll the dma-buf first.",
});
