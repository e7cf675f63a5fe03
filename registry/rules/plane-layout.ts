// A plane cannot be where an explicit layout says. These need no record, so they hold for any producer.

const requirement =
  "Each plane of an image needs room for its rows, apart from the other planes and inside its dma-buf.";

const givenLayouts = (info: VkImageCreateInfo): readonly VkSubresourceLayout[] =>
  chained(info, "VkImageDrmFormatModifierExplicitCreateInfoEXT").pPlaneLayouts;

/** Of two that overlap, the later one is blamed. */
const startsInside = (plane: PlaneFacts, other: PlaneFacts): boolean =>
  (other.start === plane.start ? other.index < plane.index : other.start < plane.start) && plane.sharesBytesWith(other);

const passOnTheLayout = "Use each plane's offset and pitch as the producer gives them, in bytes.";

rule("VKFD-plane-layout", {
  on: "VkImageCreateInfo",
  severity: "warning",
  text: requirement,
  each: (info) => plannedDescription(info).planes,
  when: (_, plane) => plane.rowCount > 1 && !alreadyFaulted(),
  require: (_, plane) => plane.rowPitch >= plane.rowSize,
  at: (info) => givenLayouts(info),
  found: (info, plane) =>
    `the rowPitch of plane ${plane.index} is ${plane.rowPitch}, but in a linear ${info.format} image of width ` +
    `${info.extent.width} each of its rows has ${plane.rowSize} bytes`,
  fix: passOnTheLayout,
});

rule("VKFD-plane-layout", {
  on: "VkImageCreateInfo",
  severity: "warning",
  text: requirement,
  each: (info) => plannedDescription(info).planes,
  when: (info) => !has(plannedDescription(info).flags, VK_IMAGE_CREATE_DISJOINT_BIT) && !alreadyFaulted(),
  require: (info, plane) => !plannedDescription(info).planes.some((other) => startsInside(plane, other)),
  at: (info) => givenLayouts(info),
  found: (_, plane) => `plane ${plane.index} has the offset ${plane.start}, where another plane has its bytes`,
  fix: passOnTheLayout,
});

rule("VKFD-plane-layout", {
  on: "ImageInDmaBuf",
  severity: "warning",
  text: requirement,
  each: (placed) => placed.ours.planes,
  require: (placed, plane) => plane.end <= placed.dmaBufSize,
  found: (placed, plane) =>
    `plane ${plane.index} of ${placed.image} starts at byte ${plane.start}` +
    (known(plane.rowCount) ? ` and, with ${plane.rowCount} rows ${plane.rowPitch} apart, ends at ${plane.end}` : "") +
    `, but the dma-buf has only ${placed.dmaBufSize} bytes`,
  fix: "Check the height, pitch and offset against the producer's, and that the plane is in this dma-buf.",
  partial: "Where a plane ends is known only if it is linear.",
});
