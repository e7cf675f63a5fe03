// The two sides of shared memory. layer-cpp/facts/descriptions.h and origin.h implement these.

/** Every type that the memory behind the descriptor was exportable as. */
declare function memoryExportTypes(fd: number): VkExternalMemoryHandleTypeFlags;

/** This process, its device and its driver, worded as `origin(fd).exporter` is. */
declare function thisSide(): string;

/** Whether one format can view the texels of the other. */
declare function areCompatible(a: VkFormat, b: VkFormat): boolean;

/** Whether a format can view one plane of a multi-planar one. */
declare function isPlaneOf(plane: VkFormat, whole: VkFormat): boolean;

/** Known for a resource that was created with a descriptor among its handle types. */
declare function describedImage(handle: VkImage): DescribedImage;
declare function describedBuffer(handle: VkBuffer): DescribedBuffer;

/** What the exporter's memory is dedicated to. */
declare function exportedImage(fd: number): DescribedImage;
declare function exportedBuffer(fd: number): DescribedBuffer;

/** An image with a modifier that is about to be created, as if bound at 0. It has planes if they are explicit. */
declare function plannedDescription(info: VkImageCreateInfo): DescribedImage;

/** `flags` and `usage` are those in effect: a chained struct may replace them, and an unknown one hides them. */
interface DescribedBuffer {
  readonly flags: VkBufferCreateFlags;
  readonly size: number;
  readonly usage: VkBufferUsageFlags;
  readonly sharingMode: VkSharingMode;
}

interface DescribedImage {
  /** Without VK_IMAGE_CREATE_ALIAS_BIT, which being external implies. */
  readonly flags: VkImageCreateFlags;
  readonly imageType: VkImageType;
  readonly format: VkFormat;
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  readonly mipLevels: number;
  readonly arrayLayers: number;
  readonly samples: number;
  readonly tiling: VkImageTiling;
  readonly usage: VkImageUsageFlags;
  readonly sharingMode: VkSharingMode;
  /** 0 unless it differs from `usage`. */
  readonly stencilUsage: VkImageUsageFlags;
  /** The format list of a mutable image, in words. Equal sets give equal words. */
  readonly viewFormats: string;
  /** Where it is bound. */
  readonly offset: number;
  /** 0 for linear tiling, and unknown for optimal tiling. */
  readonly modifier: number;
  /** Its memory planes; none where the modifier is unknown. */
  readonly planes: readonly PlaneFacts[];
  /** Whether any of its bytes are that plane's. */
  reaches(plane: PlaneFacts): boolean;
  /** Its plane that the one of another image most likely stands for. */
  counterpartOf(plane: PlaneFacts): PlaneFacts;
}

/** In bytes, from the start of the memory. */
interface PlaneFacts {
  readonly index: number;
  /** How many memory planes its image has. */
  readonly siblingCount: number;
  readonly start: number;
  /** Past its last texel if it is linear, else past its first byte. */
  readonly end: number;
  readonly rowPitch: number;
  /** Between array layers or depth slices; 0 if there is one. */
  readonly layerPitch: number;
  /** These two are known for a linear plane. */
  readonly rowCount: number;
  readonly rowSize: number;
  /** True only if it is certain. Planes that take turns within each row share nothing. */
  sharesBytesWith(other: PlaneFacts): boolean;
  /** Whether both are linear, and its rows are a rectangle of the other's, or of every n-th of them. */
  liesWithin(other: PlaneFacts): boolean;
}

interface ExporterFacts {
  readonly inWords: string;
}

interface Events {
  ImageInDmaBuf: ImageInDmaBuf;
  ImageOverExport: ImageOverExport;
}

/** An image with an explicit layout is given an imported dma-buf. */
interface ImageInDmaBuf {
  readonly image: VkImage;
  readonly ours: DescribedImage;
  readonly dmaBufSize: number;
}

/** An image is the first that the importer puts on bytes where the exporter had one. */
interface ImageOverExport {
  readonly image: VkImage;
  readonly ours: DescribedImage;
  /** The exporter's images on those bytes: several if it aliased them. */
  readonly exported: readonly DescribedImage[];
  /** The one of those that it most likely stands for. */
  readonly theirs: DescribedImage;
  readonly isDedicatedExport: boolean;
  readonly exporter: ExporterFacts;
}
