import { expect, test } from "vitest";
import { analyzeGadgets, command, gadgets, member, param, registryOf } from "./small-registry.js";

function derive(members: string[], ...suffixes: string[]) {
  const rules = Object.fromEntries(suffixes.map((suffix) => [`VUID-VkGadgetInfo-${suffix}`, "text"]));
  const { checks, coverage, warnings } = analyzeGadgets(gadgets(members, rules));
  return { broken: checks.map(({ broken }) => broken.replace("\n", " ")), coverage, warnings };
}

test("sType", () => {
  expect(derive([], "sType-sType").broken).toEqual(["subject.sType != VK_STRUCTURE_TYPE_GADGET_INFO"]);
});

test("flags are valid, enabled and, unless optional, not zero", () => {
  const valid = [
    "!has(0x5u, subject.flags) && !call.mayUseUnknownApi()",
    'has(subject.flags, 4u) && !(call.enables("VK_EXT_blue")) && !call.mayUseUnknownApi()',
  ];
  const suffixes = ["flags-parameter", "flags-requiredbitmask"];
  expect(derive([member("VkGadgetFlags", "flags")], ...suffixes).broken).toEqual([...valid, "subject.flags == 0"]);
  expect(derive([member("VkGadgetFlags", "flags", 'optional="true"')], ...suffixes).broken).toEqual(valid);
});

test("a single bit may be zero only if it is optional", () => {
  const first = (attributes: string) =>
    derive([member("VkGadgetFlagBits", "bit", attributes)], "bit-parameter").broken[0];
  expect(first("")).toBe("!isOneBit(subject.bit)");
  expect(first('optional="true"')).toBe("subject.bit != 0 && !isOneBit(subject.bit)");
});

test("an array needs a pointer and a length", () => {
  const members = [member("uint32_t", "count"), member("const int*", "pItems", 'len="count"')];
  expect(derive(members, "count-arraylength", "pItems-parameter").broken).toEqual([
    "subject.count == 0",
    "subject.pItems == nullptr && subject.count != 0",
  ]);
});

test("coverage tells a handle that is tracked from one that is only compared with null", () => {
  const { coverage } = derive(
    [member("VkFence", "fence"), member("VkGadget", "gadget")],
    "fence-parameter",
    "gadget-parameter",
  );
  expect(coverage).toEqual([
    { vuid: "VUID-VkGadgetInfo-fence-parameter", status: "checked", note: "" },
    {
      vuid: "VUID-VkGadgetInfo-gadget-parameter",
      status: "partial",
      note: expect.stringContaining("Only VK_NULL_HANDLE"),
    },
  ]);
});

test("a rule that nothing checks shows as unchecked, with a warning", () => {
  const { broken, coverage, warnings } = derive(
    [member("const int*", "pData", 'noautovalidity="true"')],
    "pData-parameter",
    "pData-00001",
  );
  expect(broken).toEqual([]);
  expect(coverage.map(({ status }) => status)).toEqual(["unchecked", "unchecked"]);
  expect(warnings[0]).toBe("VUID-VkGadgetInfo-pData-00001 is in scope, but no rule checks it");
});

test("a check with no VUID in the registry is not made", () => {
  expect(derive([member("VkFence", "fence")]).broken).toEqual([]);
});

test("a value in scope needs its extension wherever a call on a device can hold it", () => {
  const tiling = param("VkTiling", "tiling");
  const registry = registryOf({
    types: '<type category="enum" name="VkTiling"/>',
    enums: '<enums name="VkTiling" type="enum"><enum value="0" name="VK_TILING_PLAIN"/></enums>',
    commands: command("vkMake", tiling) + command("vkAsk", tiling).replace("VkDevice", "VkPhysicalDevice"),
    features:
      '<feature name="VK_VERSION_1_0"><require><command name="vkMake"/><command name="vkAsk"/></require></feature>',
    extensions: ["VK_EXT_gadget", "VK_EXT_other"]
      .map(
        (name, index) => `<extension name="${name}" number="2" supported="vulkan"><require>
          <enum extends="VkTiling" value="${index + 1}" name="${name}_TILING"/></require></extension>`,
      )
      .join(""),
    rules: { "VUID-vkMake-tiling-parameter": "text", "VUID-vkAsk-tiling-parameter": "text" },
  });
  expect(analyzeGadgets(registry).checks).toMatchObject([
    {
      message: { id: "VUID-vkMake-tiling-parameter" },
      broken: expect.stringContaining('exact(subject.tiling) == 1 && !(call.enables("VK_EXT_gadget"))'),
    },
  ]);
});

test("a rule on shared objects is found outside the scope, unless it is another platform's", () => {
  const { coverage } = analyzeGadgets(
    gadgets([], {
      "VUID-VkOther-a-00001": "must not be <code>VK_QUEUE_FAMILY_FOREIGN_EXT</code>",
      "VUID-VkOther-a-00002": "if VkExportMemoryAllocateInfo has OPAQUE_WIN32_BIT",
      "VUID-VkOther-a-00003": "must be OPAQUE_FD_BIT or OPAQUE_WIN32_BIT",
      "VUID-VkOther-a-00004": "must be small",
    }),
  );
  expect(coverage.map(({ vuid, status }) => `${vuid.slice(-1)} ${status}`)).toEqual([
    "1 unchecked",
    "2 set-aside",
    "3 unchecked",
  ]);
});
