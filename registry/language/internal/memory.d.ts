// More about memory and resources than the public language has.

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- Declarations merge only if their parameters match.
interface SupportFacts<Types> {
  /** Whether the answer is that of other resources, since the one in question is not known. */
  readonly isSurmised: boolean;
}

/** A resource or an allocation. */
interface Shareable {
  support(type: VkExternalMemoryHandleTypeFlagBits): MemorySupport;
}

interface MemoryFacts {
  readonly typeIndex: number;
  readonly isHostVisible: boolean;
}

interface PlannedImageFacts {
  /** Whether VkDrmFormatModifierPropertiesListEXT has the modifier for the image's format. */
  listsModifier(modifier: number): boolean;
  /** The tightest among the image's handle types and modifiers. */
  readonly limits: ImageLimitsFacts;
}

interface ImageLimitsFacts {
  readonly maxWidth: number;
  readonly maxHeight: number;
  readonly maxDepth: number;
  readonly maxMipLevels: number;
  readonly maxArrayLayers: number;
  readonly sampleCounts: Flags<"VkSampleCountFlagBits">;
}

interface ImageFacts {
  readonly format: VkFormat;
  readonly hasPlanarFormat: boolean;
  readonly isDisjoint: boolean;
  /** The one that the driver chose or was given. */
  readonly modifier: number;
  readonly memoryPlaneCount: number;
  /** Whether the aspect is exactly one of the memory planes of an image with a modifier. */
  hasMemoryPlane(aspect: VkImageAspectFlags): boolean;
}

type Bind = vkBindBufferMemory | VkBindBufferMemoryInfo | vkBindImageMemory | VkBindImageMemoryInfo;

/** The buffer, the image or the plane of an image that is being bound, and what it needs. */
declare function bound(bind: Bind): BoundFacts;
interface BoundFacts extends ResourceFacts {
  readonly handle: AnyObject;
  readonly isPlane: boolean;
  readonly size: number;
  readonly alignment: number;
  readonly memoryTypeBits: number;
  allowsMemoryType(index: number): boolean;
}

/** The file behind a descriptor that is being imported as memory. */
declare function importedFile(fd: number): ImportedFileFacts;
interface ImportedFileFacts {
  /** Of a dma-buf. The driver is asked only if no earlier answer for the same file allows the type. */
  allowsMemoryType(index: number): boolean;
  /** What the driver last said of a dma-buf. This never asks it. */
  readonly memoryTypeBits: number;
  readonly isReadOnly: boolean;
}
