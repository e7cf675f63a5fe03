/** A row of vk.xml's table of formats. */
export interface Format {
  /** `VK_FORMAT_G8_B8R8_2PLANE_420_UNORM` */
  readonly name: string;
  /** Formats of one class can view each other's texels: `8-bit 2-plane 420`. */
  readonly compatibilityClass: string;
  /** The bytes of one texel block. */
  readonly blockSize: number;
  readonly blockWidth: number;
  readonly blockHeight: number;
  /** False if it has depth or stencil. */
  readonly isColor: boolean;
  /** Empty unless it is multi-planar. */
  readonly planes: readonly FormatPlane[];
}

export interface FormatPlane {
  /** The single-plane format that it is laid out as: `VK_FORMAT_R8G8_UNORM`. */
  readonly compatible: string;
  readonly widthDivisor: number;
  readonly heightDivisor: number;
}

export const maxFormatPlanes = 3;
