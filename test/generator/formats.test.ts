import { expect, test } from "vitest";
import { formatsView } from "../../generator/render/formats-view.js";
import { registryOf } from "./small-registry.js";

function registryWith(table: string, ...declared: string[]) {
  const enumerants = declared.map((name, value) => `<enum name="${name}" value="${value}"/>`).join("");
  return registryOf({
    types: '<type category="enum" name="VkFormat"/>',
    enums: `<enums name="VkFormat" type="enum">${enumerants}</enums><formats>${table}</formats>`,
  });
}

const plane = (compatible: string, divisor: number | string) =>
  `<plane widthDivisor="${divisor}" heightDivisor="1" compatible="${compatible}"/>`;

const table = `
  <format name="RED" class="8-bit" blockSize="1"><component name="R"/></format>
  <format name="SIGNED" class="8-bit" blockSize="1"><component name="R"/></format>
  <format name="PACKED" class="blocks" blockSize="8" blockExtent="4,2,1"/>
  <format name="STENCIL" class="S8" blockSize="1"><component name="S"/></format>
  <format name="VIDEO" class="planar" blockSize="3">${plane("RED", 1)}${plane("SIGNED", 2)}</format>`;

test("formats have their blocks and planes", () => {
  expect(registryWith(table).formats.slice(1)).toMatchObject([
    { name: "SIGNED", blockSize: 1, blockWidth: 1, blockHeight: 1, isColor: true, planes: [] },
    { name: "PACKED", blockSize: 8, blockWidth: 4, blockHeight: 2 },
    { name: "STENCIL", isColor: false },
    { name: "VIDEO", planes: [{ compatible: "RED" }, { compatible: "SIGNED", widthDivisor: 2, heightDivisor: 1 }] },
  ]);
});

test("the layer's table numbers the classes, and names only what the header declares", () => {
  const classes = (...declared: string[]) =>
    formatsView(registryWith(table, ...declared)).formats.map(({ name, classIndex }) => `${name} ${classIndex}`);
  expect(classes("RED", "SIGNED", "VIDEO")).toEqual(["RED 0", "SIGNED 0", "VIDEO 1"]);
  expect(classes("RED", "VIDEO")).toEqual(["RED 0"]);
});

test.for([
  ['<format name="A" blockSize="0"/>', 'the blockSize of A is no number from 1 to 255: "0"'],
  ['<format name="A" blockSize="1" blockExtent="4"/>', "the block height of A is no number"],
  [`<format name="A" blockSize="1">${plane("B", "1}")}</format>`, "a widthDivisor of A is no number"],
  [`<format name="A" blockSize="1">${plane("B()", 1)}</format>`, "the format of a plane of A is no C identifier"],
  [`<format name="A" blockSize="1">${plane("B", 1).repeat(4)}</format>`, "A has more than 3 planes"],
])("%s is refused", ([format, reason]) => {
  expect(() => registryWith(format)).toThrow(`vk.xml: ${reason}`);
});
