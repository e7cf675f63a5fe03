// What rules can ask of the layer, the driver and the kernel. Each is implemented under the same name in
// layer-cpp/facts/. Any of them can be unknown.

/** What the driver returned. Known only in a rule with `after`. */
declare function result(): VkResult;

/** Whether an earlier rule has found a fault in this call. Use it so that one fault gives one message. */
declare function alreadyFaulted(): boolean;

/** A number in hexadecimal, for a message. */
declare function hex(value: number): string;

/** The physical device of the call. */
declare function device(): DeviceFacts;
interface DeviceFacts {
  readonly name: string;
  /** Vendor, device, driver version and digests of both UUIDs. */
  readonly identity: string;
  readonly vendorId: number;
  readonly deviceId: number;
  readonly driverVersion: number;
  readonly queueFamilyCount: number;
  /** How many physical devices make up the logical device. */
  readonly groupSize: number;
  supportsExtension(name: string): boolean;
  enablesExtension(name: string): boolean;
}

declare function memoryHandleType(type: VkExternalMemoryHandleTypeFlagBits): HandleTypeFacts;
declare function semaphoreHandleType(type: VkExternalSemaphoreHandleTypeFlagBits): HandleTypeFacts;
declare function fenceHandleType(type: VkExternalFenceHandleTypeFlagBits): HandleTypeFacts;
interface HandleTypeFacts {
  readonly isDescriptor: boolean;
  /** A descriptor that only the same device and driver can import. */
  readonly isOpaque: boolean;
  /** A descriptor that carries a copy of the payload. */
  readonly byCopy: boolean;
}

/** What the kernel says a descriptor is, as it was when the call first asked. */
declare function descriptor(fd: number): DescriptorFacts;
type DescriptorKind =
  | "closed"
  | "pipe"
  | "socket"
  | "directory"
  | "dma-buf"
  | "sync file"
  | "memory file"
  | "file"
  | "device"
  | "anonymous file";
interface DescriptorFacts {
  readonly kind: DescriptorKind;
  /** In bytes, of a dma-buf or a file. */
  readonly size: number;
  readonly closesOnExec: boolean;
  /** The indices that vkGetMemoryFdPropertiesKHR gives for a dma-buf. */
  readonly memoryTypes: readonly number[];
}

/** The record that a descriptor got when it was exported under this layer, in any process. */
declare function origin(fd: number): OriginFacts;
interface OriginFacts {
  readonly objectClass: "memory" | "semaphore" | "fence";
  /** Its process, device and driver, in words. */
  readonly exporter: string;
  /** Whether the exporter's deviceUUID is that of the call's device. */
  readonly sameDevice: boolean;
  /** Whether the exporter's driverUUID is that of the call's device. */
  readonly sameDriver: boolean;
  /** Whether driverVersion and driverInfo are the same. Only the UUIDs decide whether an import is valid. */
  readonly sameRelease: boolean;
  /** Whether both logical devices are made of the same list of physical devices. */
  readonly sameDeviceGroup: boolean;
  readonly groupSize: number;
  /** Whether the object could be exported as OPAQUE_FD. */
  readonly isOpaque: boolean;
  readonly allocationSize: number;
  readonly memoryTypeIndex: number;
  readonly deviceMask: number;
  readonly dedicatedTo: "nothing" | "an image" | "a buffer";
  /** The `signature` of the image or buffer that the memory is dedicated to. */
  readonly resourceSignature: number;
  readonly semaphoreFlags: number;
  readonly semaphoreType: VkSemaphoreType;
}

/** What the driver can do with one handle type. */
interface SupportFacts<Types> {
  readonly importable: boolean;
  readonly exportable: boolean;
  readonly dedicatedOnly: boolean;
  readonly compatibleTypes: Types;
  readonly exportFromImportedTypes: Types;
}
type MemorySupport = SupportFacts<VkExternalMemoryHandleTypeFlags>;

declare function semaphoreSupport(
  handleType: VkExternalSemaphoreHandleTypeFlagBits,
  semaphoreType: VkSemaphoreType,
): SupportFacts<VkExternalSemaphoreHandleTypeFlags>;
declare function fenceSupport(type: VkExternalFenceHandleTypeFlagBits): SupportFacts<VkExternalFenceHandleTypeFlags>;

/** The best that any of a set of common buffers and images gets. */
declare function commonSupport(type: VkExternalMemoryHandleTypeFlagBits): MemorySupport;

/** Memory that is about to be allocated. */
declare function allocation(info: VkMemoryAllocateInfo): AllocationFacts;
interface AllocationFacts {
  /** 0 if it is no import. */
  readonly importType: VkExternalMemoryHandleTypeFlagBits;
  readonly isDedicated: boolean;
  /** The mask in effect, whether it is given or implied by the heap. */
  readonly deviceMask: number;
  readonly instanceCount: number;
  /** That of the resource that it is dedicated to, else the best of `commonSupport` and the device's own resources. */
  support(type: VkExternalMemoryHandleTypeFlagBits): MemorySupport;
}

declare function memory(handle: VkDeviceMemory): MemoryFacts;
interface MemoryFacts {
  readonly size: number;
  readonly exportTypes: VkExternalMemoryHandleTypeFlags;
  /** 0 if it was not imported. */
  readonly importType: VkExternalMemoryHandleTypeFlagBits;
  readonly isDedicated: boolean;
  readonly dedicatedBuffer: VkBuffer;
  readonly dedicatedImage: VkImage;
  readonly instanceCount: number;
}

/** A buffer that is about to be created. */
declare function plannedBuffer(info: VkBufferCreateInfo): PlannedBufferFacts;
interface PlannedBufferFacts {
  support(type: VkExternalMemoryHandleTypeFlagBits): MemorySupport;
}

/** An image that is about to be created. */
declare function plannedImage(info: VkImageCreateInfo): PlannedImageFacts;
interface PlannedImageFacts {
  support(type: VkExternalMemoryHandleTypeFlagBits): MemorySupport;
  allowsModifier(modifier: number): boolean;
  planeCount(modifier: number): number;
}

interface ResourceFacts {
  readonly externalTypes: VkExternalMemoryHandleTypeFlags;
  /** A digest of the parameters that it was created with. */
  readonly signature: number;
  readonly requiredSize: number;
  readonly requiresDedicated: boolean;
  /** Known for each of `externalTypes`, and for other types unless it depends on a chained struct. */
  support(type: VkExternalMemoryHandleTypeFlagBits): MemorySupport;
}

declare function buffer(handle: VkBuffer): ResourceFacts;

declare function image(handle: VkImage): ImageFacts;
interface ImageFacts extends ResourceFacts {
  readonly tiling: VkImageTiling;
  /** Of one plane of a disjoint image, which has no `requiredSize`. */
  requiredPlaneSize(plane: VkImageAspectFlagBits): number;
}

/** The payload in use: the temporary one if there is one. */
interface PayloadFacts<Types, Type> {
  readonly exportTypes: Types;
  /** 0 unless it was imported from a handle. */
  readonly importType: Type;
  /** Whether it came from acquiring a swapchain image. */
  readonly isAcquired: boolean;
  /** Whether it is signaled or has a signal submitted. */
  readonly hasSignal: boolean;
  /** True only if the driver confirms that work which uses the object is unfinished; never unknown. */
  readonly isProvenBusy: boolean;
}

declare function fence(
  handle: VkFence,
): PayloadFacts<VkExternalFenceHandleTypeFlags, VkExternalFenceHandleTypeFlagBits>;

declare function semaphore(handle: VkSemaphore): SemaphoreFacts;
interface SemaphoreFacts extends PayloadFacts<
  VkExternalSemaphoreHandleTypeFlags,
  VkExternalSemaphoreHandleTypeFlagBits
> {
  readonly type: VkSemaphoreType;
  readonly flags: number;
  /** True only if the driver confirms that a wait on it is unfinished; never unknown. */
  readonly isProvenAwaited: boolean;
  /** Whether its signal waits, directly or not, for a timeline value that nothing submitted will signal. */
  readonly dependsOnUnsubmittedSignal: boolean;
}
