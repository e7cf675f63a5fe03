import { InputError } from "../base/errors.js";
import { type Format, type FormatPlane, maxFormatPlanes } from "../model/format.js";
import { children, type Element, identifier, nameOf } from "./xml.js";

/** The layer divides by these, and keeps each in a byte. */
function smallCount(text: string | undefined, what: string): number {
  const value = /^\d+$/.test(text ?? "") ? Number(text) : 0;
  if (value < 1 || value > 255)
    throw new InputError(`${what} is no number from 1 to 255: ${JSON.stringify(text ?? "")}`);
  return value;
}

function readPlane({ attributes }: Element, format: string): FormatPlane {
  return {
    compatible: identifier(attributes.compatible, `the format of a plane of ${format}`),
    widthDivisor: smallCount(attributes.widthDivisor, `a widthDivisor of ${format}`),
    heightDivisor: smallCount(attributes.heightDivisor, `a heightDivisor of ${format}`),
  };
}

function readFormat(element: Element): Format {
  const name = nameOf(element);
  const [width, height] = (element.attributes.blockExtent ?? "1,1,1").split(",");
  const planes = children(element, "plane");
  if (planes.length > maxFormatPlanes) throw new InputError(`${name} has more than ${maxFormatPlanes} planes`);
  return {
    name,
    compatibilityClass: element.attributes.class ?? name,
    blockSize: smallCount(element.attributes.blockSize, `the blockSize of ${name}`),
    blockWidth: smallCount(width, `the block width of ${name}`),
    blockHeight: smallCount(height, `the block height of ${name}`),
    isColor: !children(element, "component").some(({ attributes }) => ["D", "S"].includes(attributes.name ?? "")),
    planes: planes.map((plane) => readPlane(plane, name)),
  };
}

export function readFormats(root: Element): Format[] {
  return children(root, "formats")
    .flatMap((table) => children(table, "format"))
    .map(readFormat);
}
