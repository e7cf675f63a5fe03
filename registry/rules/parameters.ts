// Comparing the parameters of the importer's resource with those of the exporter's.

/** One line of a message, unless the two are the same. */
export const differs = (member: string, ours: string, theirs: string): string =>
  ours === theirs ? "" : `\n    ${member}: ${ours} here, but ${theirs} at the exporter`;

// What one side does not know is no difference, and must not hide the others.

const sameFlags = (a: DescribedImage | DescribedBuffer, b: DescribedImage | DescribedBuffer): boolean =>
  !known(a.flags === b.flags) || a.flags === b.flags;

const sameUsage = (a: DescribedImage | DescribedBuffer, b: DescribedImage | DescribedBuffer): boolean =>
  !known(a.usage === b.usage) || a.usage === b.usage;

export const sameModifier = (a: DescribedImage, b: DescribedImage): boolean =>
  !known(a.modifier === b.modifier) || a.modifier === b.modifier;

export const sameBuffer = (a: DescribedBuffer, b: DescribedBuffer): boolean =>
  a.size === b.size && a.sharingMode === b.sharingMode && sameFlags(a, b) && sameUsage(a, b);

export const bufferDifferences = (a: DescribedBuffer, b: DescribedBuffer): string =>
  (sameFlags(a, b) ? "" : differs("flags", `${a.flags}`, `${b.flags}`)) +
  differs("size", `${a.size}`, `${b.size}`) +
  (sameUsage(a, b) ? "" : differs("usage", `${a.usage}`, `${b.usage}`)) +
  differs("sharingMode", `${a.sharingMode}`, `${b.sharingMode}`);

export const sameButForFormat = (a: DescribedImage, b: DescribedImage): boolean =>
  a.imageType === b.imageType &&
  a.width === b.width &&
  a.height === b.height &&
  a.depth === b.depth &&
  a.mipLevels === b.mipLevels &&
  a.arrayLayers === b.arrayLayers &&
  a.samples === b.samples &&
  a.tiling === b.tiling &&
  a.sharingMode === b.sharingMode &&
  a.viewFormats === b.viewFormats &&
  sameFlags(a, b) &&
  sameUsage(a, b) &&
  (!known(a.usage === b.usage) || a.stencilUsage === b.stencilUsage) &&
  sameModifier(a, b);

export const extentOf = (image: DescribedImage): string =>
  `${image.width}x${image.height}` + (image.depth === 1 ? "" : `x${image.depth}`);

const stencilUsageOf = (image: DescribedImage): string =>
  image.stencilUsage === 0 ? "the same as usage" : `${image.stencilUsage}`;

export const imageDifferences = (a: DescribedImage, b: DescribedImage): string =>
  (sameFlags(a, b) ? "" : differs("flags", `${a.flags}`, `${b.flags}`)) +
  differs("imageType", `${a.imageType}`, `${b.imageType}`) +
  differs("format", `${a.format}`, `${b.format}`) +
  differs("extent", extentOf(a), extentOf(b)) +
  differs("mipLevels", `${a.mipLevels}`, `${b.mipLevels}`) +
  differs("arrayLayers", `${a.arrayLayers}`, `${b.arrayLayers}`) +
  differs("samples", `${a.samples}`, `${b.samples}`) +
  differs("tiling", `${a.tiling}`, `${b.tiling}`) +
  (sameUsage(a, b) ? "" : differs("usage", `${a.usage}`, `${b.usage}`)) +
  differs("sharingMode", `${a.sharingMode}`, `${b.sharingMode}`) +
  differs("VkImageFormatListCreateInfo::pViewFormats", a.viewFormats, b.viewFormats) +
  differs("VkImageStencilUsageCreateInfo::stencilUsage", stencilUsageOf(a), stencilUsageOf(b)) +
  (sameModifier(a, b) ? "" : differs("drmFormatModifier", hex(a.modifier), hex(b.modifier)));
