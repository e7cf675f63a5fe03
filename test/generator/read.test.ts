import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../generator/base/errors.js";
import { holds, parseCondition } from "../../generator/read/condition.js";
import { command, member, param, read, registryOf, validUsage, vkXml } from "./small-registry.js";

const extension = (name: string, body: string, attributes = 'supported="vulkan"') =>
  `<extension name="${name}" number="5" ${attributes}>${body}</extension>`;

describe("vk.xml", () => {
  test("fields have their shapes and attributes, and aliases are resolved", () => {
    const { types } = registryOf({
      types: `
        <type category="struct" name="VkOld" alias="VkOlder"/><type category="struct" name="VkOlder" alias="VkThing"/>
        <type category="struct" name="VkThing">
          ${member("uint32_t", "count", 'optional="true"')}
          ${member("const VkOld*", "pItems", 'len="count" optional="false,true" externsync="maybe"')}
          ${member("int*", "pFd", 'externsync="true"')}
          ${member("const char*", "pName", 'len="null-terminated" noautovalidity="true"')}
          <member><type>int</type> <name>fixed</name>[<enum>VK_SIZE</enum>]<comment>not * a pointer</comment></member>
          ${member("int", "onlyForSafetyCritical", 'api="vulkansc"')}
        </type>`,
    });
    expect(types.get("VkThing")).toMatchObject({
      aliases: ["VkOld", "VkOlder"],
      members: [
        { name: "count", shape: { kind: "value" }, optional: true },
        {
          type: "VkThing",
          shape: { kind: "array", count: "count" },
          optional: false,
          externSync: false,
          isOutput: false,
        },
        { declaration: "int* pFd", shape: { kind: "pointer" }, isOutput: true, externSync: true },
        { shape: { kind: "other", isPointer: true }, noAutoValidity: true },
        { declaration: "int fixed[VK_SIZE]", shape: { kind: "other", isPointer: false } },
      ],
    });
  });

  test("an enumerant needs any of those that provide it, in old and new shapes", () => {
    const { types } = registryOf({
      types: '<type category="enum" name="VkMode"/>',
      enums: '<enums name="VkMode" type="enum"><enum value="0x10" name="VK_CORE"/></enums>',
      features: `<feature api="vulkan,vulkanbase" name="VK_BASE_VERSION_1_2">
        <require><enum extends="VkMode" extnumber="5" offset="1" dir="-" name="VK_PROMOTED"/><feature name="x" struct="VkY"/></require>
        <deprecate><enum extends="VkMode" value="99" name="VK_NOT_PROVIDED"/></deprecate></feature>`,
      extensions:
        extension(
          "VK_A",
          '<require depends="VK_B+VkY::x"><enum extends="VkMode" alias="VK_PROMOTED" name="VK_PROMOTED_A"/></require>',
          'supported="vulkan,vulkansc"',
        ) +
        extension("VK_C", '<require extension="VK_B"><enum extends="VkMode" offset="2" name="VK_OF_C"/></require>') +
        extension(
          "VK_D",
          '<require><enum extends="VkMode" offset="3" name="VK_DISABLED"/></require>',
          'supported="disabled"',
        ),
    });
    const both = (name: string) => ({ kind: "all", operands: [{ name }, { name: "VK_B" }] });
    expect(types.get("VkMode")).toMatchObject({
      enumerants: [
        { name: "VK_CORE", value: 16n, needs: { kind: "all", operands: [] } },
        {
          name: "VK_PROMOTED",
          aliases: ["VK_PROMOTED_A"],
          value: -1000004001n,
          needs: { kind: "any", operands: [{ kind: "version", major: 1, minor: 2 }, both("VK_A")] },
        },
        { name: "VK_OF_C", value: 1000004002n, needs: both("VK_C") },
      ],
    });
  });

  test("a command is there only if Vulkan provides it, and is portable only outside a platform", () => {
    const { commands } = registryOf({
      types: '<type category="funcpointer"><proto><type>void</type> <name>PFN_vkNew</name></proto></type>',
      commands:
        command("vkBoth").replace("<command>", '<command api="vulkan">') +
        command("vkBoth", param("int", "extra")).replace("<command>", '<command api="vulkansc">') +
        `<command name="vkBothKHR" alias="vkBoth"/>${command("vkWindows")}${command("vkUnused")}`,
      extensions:
        extension("VK_A", '<require><command name="vkBothKHR"/></require>') +
        extension("VK_W", '<require><command name="vkWindows"/></require>', 'supported="vulkan" platform="win32"'),
    });
    expect([...commands.values()]).toMatchObject([
      { name: "vkBoth", aliases: ["vkBothKHR"], portable: true, params: [{ name: "device" }] },
      { name: "vkWindows", portable: false },
    ]);
  });
});

test("of rules that exclude each other, the edition with every extension is read", () => {
  const rules = {
    "(VK_A)+!(VK_B)": [{ vuid: "VUID-x-1", text: "" }],
    "(VK_A,VK_C)+(VK_B)": [{ vuid: "VUID-x-2", text: "" }],
  };
  expect([...read(vkXml({}), validUsage({ x: rules })).requirements.keys()]).toEqual(["VUID-x-2"]);
});

describe("conditions", () => {
  test("+ and , have equal precedence, from the left", () => {
    const withOnlyA = (text: string) => holds(parseCondition(text), (leaf) => "name" in leaf && leaf.name === "A");
    expect(["A,B+C", "A,(B+C)", "B+C,A", "!(B)+A"].map(withOnlyA)).toEqual([false, true, true, true]);
  });

  test("any text is read or refused clearly", () => {
    const texts = fc.array(fc.constantFrom("A", "B", "VK_VERSION_1_1", "(", ")", "+", ",", "!", " ", "::", "é", "9"));
    const readOrRefused = (tokens: string[]) => {
      try {
        return typeof holds(parseCondition(tokens.join("")), () => true) === "boolean";
      } catch (error) {
        return error instanceof InputError;
      }
    };
    fc.assert(fc.property(texts, readOrRefused), { seed: 1, numRuns: 5000 });
  });
});

const good = vkXml({});
const laughs = '<!DOCTYPE registry [<!ENTITY a "ha"><!ENTITY b "&a;&a;&a;">]>';

test.for(
  [
    ["", undefined, "vk.xml: is empty"],
    [good.slice(0, 300), undefined, "vk.xml: is cut short"],
    [good.replace("</types>", "</type>"), undefined, /vk\.xml: is not well-formed XML at line \d+/],
    ["<registry></registry>", undefined, "vk.xml: does not define VK_HEADER_VERSION"],
    [good.replace("<registry>", `${laughs}<registry>`), undefined, "vk.xml: declares XML entities"],
    [
      vkXml({ enums: "<a>".repeat(100_000) + "</a>".repeat(100_000) }),
      undefined,
      "vk.xml: nests elements too deeply; the limit is 64",
    ],
    [" ".repeat(65 << 20), undefined, "vk.xml: is too large; the limit is 64 MiB"],
    [vkXml({ types: '<type name="a&quot;;b"/>' }), undefined, "is no C identifier"],
    [
      vkXml({ types: `<type category="struct" name="S">${member("int /*", "a")}</type>` }),
      undefined,
      "S::a is no plain C declaration",
    ],
    [vkXml({ types: '<type name="A" alias="B"/><type name="B" alias="A"/>' }), undefined, "A is an alias of itself"],
    [
      vkXml({ enums: '<enums name="E" type="enum"><enum name="V" value="x"/></enums>' }),
      undefined,
      "V has no whole number",
    ],
    [vkXml({ extensions: extension("VK_A", `<require depends="${"(".repeat(99)}"/>`) }), undefined, "nests too deeply"],
    [good, validUsage({}).slice(0, 30), "validusage.json: is cut short or is not valid JSON"],
    [good, "[]", "validusage.json: the top level is missing or is no object"],
    [good, "[".repeat(100_000) + "]".repeat(100_000), "validusage.json: nests values too deeply"],
    [good, validUsage({ x: { core: [{ vuid: 3 }] } }), 'validusage.json: a rule of x lacks its "vuid" or "text"'],
    [good, validUsage({}, "1.4.1"), "validusage.json: is version 1.4.1, but vk.xml is 1.3.7"],
  ].map(([xml, json, message]) => ({ message, run: () => read(xml, json) })),
)("bad input: $message", ({ run, message }) => {
  expect(run).toThrow(InputError);
  expect(run).toThrow(message);
});
