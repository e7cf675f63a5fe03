// The importer sees the memory otherwise than its exporter. The specification only calls the contents undefined.
import { importedAs, importedFd, needsRecord } from "./descriptors.js";
import { differs, extentOf, imageDifferences, sameButForFormat, sameModifier } from "./parameters.js";

const requirement = "An importer reads what the exporter wrote only if both lay the memory out in the same way.";

const asAtExport = needsRecord + " Only what the memory held when it was exported is compared.";

const isOptimal = (image: DescribedImage): boolean => image.tiling === VK_IMAGE_TILING_OPTIMAL;

const inBrief = (image: DescribedImage): string => `${extentOf(image)} ${image.format}`;

const bothImages = (placed: ImageOverExport): string =>
  `${placed.image} (${inBrief(placed.ours)}) is on the bytes of the exporter's image (${inBrief(placed.theirs)})`;

const exporterOf = (placed: ImageOverExport): string => `\n    exporter: ${placed.exporter.inWords}`;

const meansToRead = (placed: ImageOverExport): string =>
  "this image is meant to show what the exporter's does" +
  (placed.isDedicatedExport ? "" : ", and that the exporter has put no other there since the export");

// Optimal tiling: only the same parameters give the same layout.

const readsLike = (ours: DescribedImage, theirs: DescribedImage): boolean =>
  isPlaneOf(ours.format, theirs.format) ||
  isPlaneOf(theirs.format, ours.format) ||
  (ours.offset === theirs.offset && areCompatible(ours.format, theirs.format) && sameButForFormat(ours, theirs));

rule("VKFD-resource-differs", {
  on: "ImageOverExport",
  severity: "warning",
  text: requirement,
  when: (placed) => placed.exported.every((theirs) => isOptimal(placed.ours) || isOptimal(theirs)),
  require: (placed) => placed.exported.some((theirs) => readsLike(placed.ours, theirs)),
  assumes: (placed) => meansToRead(placed),
  found: (placed) => {
    const { ours, theirs } = placed;
    return (
      `${bothImages(placed)}, but with optimal tiling only the same parameters give the same layout` +
      imageDifferences(ours, theirs) +
      differs("memoryOffset", `${ours.offset}`, `${theirs.offset}`) +
      exporterOf(placed)
    );
  },
  fix: "Send the image's creation parameters and its offset along with the descriptor, and use those.",
  partial: asAtExport,
});

// Linear tiling and modifiers: the layout is stated, and the other parameters are free.

const hasModifierOf = (ours: DescribedImage, theirs: DescribedImage): boolean =>
  !isOptimal(theirs) && sameModifier(ours, theirs);

rule("VKFD-resource-differs", {
  on: "ImageOverExport",
  severity: "warning",
  text: requirement,
  when: (placed) => !isOptimal(placed.ours) && placed.exported.some((theirs) => !isOptimal(theirs)),
  require: (placed) => placed.exported.some((theirs) => hasModifierOf(placed.ours, theirs)),
  assumes: (placed) => meansToRead(placed),
  found: (placed) =>
    `${bothImages(placed)}, but is tiled in another way` +
    differs("drmFormatModifier", hex(placed.ours.modifier), hex(placed.theirs.modifier)) +
    exporterOf(placed),
  fix: "Send the modifier from vkGetImageDrmFormatModifierPropertiesEXT along with the descriptor, and import with it.",
  partial: asAtExport,
});

const isSamePlane = (ours: PlaneFacts, theirs: PlaneFacts): boolean =>
  ours.start === theirs.start &&
  (ours.rowPitch === theirs.rowPitch || (known(ours.rowCount) && ours.rowCount === 1)) &&
  (ours.layerPitch === theirs.layerPitch || ours.layerPitch === 0 || theirs.layerPitch === 0);

/** Between two images with as many planes, one plane inside another is a wrong offset and no crop. */
const isCrop = (ours: PlaneFacts, theirs: PlaneFacts): boolean =>
  (ours.index === theirs.index || ours.siblingCount !== theirs.siblingCount) &&
  ours.layerPitch === 0 &&
  ours.liesWithin(theirs);

/** The record says where only the first level and layer are. */
const mayBeLaterSubresource = (plane: PlaneFacts, image: DescribedImage): boolean =>
  (image.mipLevels > 1 || image.arrayLayers > 1 || image.depth > 1) &&
  image.planes.every((theirs) => theirs.start !== plane.start);

const shows = (plane: PlaneFacts, image: DescribedImage): boolean =>
  !known(image.modifier) ||
  mayBeLaterSubresource(plane, image) ||
  image.planes.some((theirs) => isSamePlane(plane, theirs) || isCrop(plane, theirs));

const isMisplaced = (placed: ImageOverExport, plane: PlaneFacts): boolean => {
  const isComparable = (theirs: DescribedImage): boolean => hasModifierOf(placed.ours, theirs);
  return (
    placed.exported.some((theirs) => isComparable(theirs) && (placed.isDedicatedExport || theirs.reaches(plane))) &&
    !placed.exported.some((theirs) => isComparable(theirs) && shows(plane, theirs))
  );
};

const planeDifferences = (ours: PlaneFacts, theirs: PlaneFacts): string =>
  differs(`offset of plane ${ours.index} in the memory`, `${ours.start}`, `${theirs.start}`) +
  differs(`rowPitch of plane ${ours.index}`, `${ours.rowPitch}`, `${theirs.rowPitch}`) +
  differs(`arrayPitch or depthPitch of plane ${ours.index}`, `${ours.layerPitch}`, `${theirs.layerPitch}`);

rule("VKFD-resource-differs", {
  on: "ImageOverExport",
  severity: "warning",
  text: requirement,
  each: (placed) => placed.ours.planes,
  require: (placed, plane) => !isMisplaced(placed, plane),
  assumes: (placed) => meansToRead(placed),
  found: (placed, plane) =>
    `${bothImages(placed)}, but has its rows in other places` +
    planeDifferences(plane, placed.theirs.counterpartOf(plane)) +
    exporterOf(placed),
  fix: "Send each plane's offset and rowPitch from vkGetImageSubresourceLayout, and import with an explicit modifier.",
  partial: asAtExport,
});

// A driver may keep the layout of a dedicated resource with its memory, and look for it only in a dedicated import.

const needsDedication = (info: VkMemoryAllocateInfo): boolean => {
  const fd = importedFd(info);
  const { isOpaque } = memoryHandleType(importedAs(info));
  const { dedicatedTo } = origin(fd);
  const image = exportedImage(fd);
  return dedicatedTo === "an image" && known(image.tiling) ? isOptimal(image) : isOpaque && dedicatedTo !== "nothing";
};

rule("VKFD-resource-differs", {
  on: "VkMemoryAllocateInfo",
  severity: "warning",
  text: requirement,
  when: (info) => memoryHandleType(importedAs(info)).isDescriptor && !allocation(info).isDedicated && !alreadyFaulted(),
  require: (info) => !needsDedication(info),
  assumes: () => "the import is meant to show what the exporter's resource does",
  at: (info) => importedFd(info),
  found: (info) => {
    const fd = importedFd(info);
    return (
      `descriptor ${fd} was exported from memory that is dedicated to ${origin(fd).dedicatedTo}, ` +
      `but this import is not dedicated\n    exporter: ${origin(fd).exporter}`
    );
  },
  fix: "Chain a VkMemoryDedicatedAllocateInfo that names a resource with the exporter's parameters.",
  partial: asAtExport,
});
