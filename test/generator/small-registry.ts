/** Registries small enough to read, written for the tests. */
import { analyze } from "../../generator/analysis/analysis.js";
import { readPackageSources } from "../../generator/package/sources.js";
import { readRegistry } from "../../generator/read/registry.js";

export interface Parts {
  types?: string;
  enums?: string;
  commands?: string;
  features?: string;
  extensions?: string;
  /** By VUID; the owner is its second word. */
  rules?: Record<string, string>;
}

export const member = (type: string, name: string, attributes = "", tag = "member") =>
  `<${tag} ${attributes}>${type.replace(/(?!const)\b\w+/, "<type>$&</type>")} <name>${name}</name></${tag}>`;

export const param = (type: string, name: string, attributes = "") => member(type, name, attributes, "param");

export const command = (name: string, ...params: string[]) =>
  `<command><proto><type>VkResult</type> <name>${name}</name></proto>${param("VkDevice", "device")}${params.join("")}</command>`;

export function vkXml({ types = "", enums = "", commands = "", features = "", extensions = "" }: Parts) {
  return `<?xml version="1.0" encoding="UTF-8"?>
<registry>
  <types>
    <type category="define">#define <name>VK_HEADER_VERSION</name> 7</type>
    <type category="define">#define <name>VK_HEADER_VERSION_COMPLETE</name> VK_MAKE_API_VERSION(0, 1, 3, VK_HEADER_VERSION)</type>
    <type name="uint32_t"/><type name="int"/><type name="void"/>
    <type category="handle" objtypeenum="VK_OBJECT_TYPE_DEVICE"><name>VkDevice</name></type>
    <type category="enum" name="VkResult"/><type category="enum" name="VkStructureType"/>
    ${types}
  </types>
  ${enums}
  <commands>${commands}</commands>
  ${features}
  <extensions>${extensions}</extensions>
</registry>`;
}

export function validUsage(validation: object, version = "1.3.7") {
  return JSON.stringify({ "version info": { "schema version": 2, "api version": version }, validation });
}

export function read(xml: string, json = validUsage({})) {
  return readRegistry({ vkXml: { path: "vk.xml", text: xml }, validUsage: { path: "validusage.json", text: json } });
}

export function registryOf(parts: Parts) {
  const validation = {};
  for (const [vuid, text] of Object.entries(parts.rules ?? {})) {
    (validation[vuid.split("-")[1]] ??= { core: [] }).core.push({ vuid, text });
  }
  return read(vkXml(parts), validUsage(validation));
}

/** One extension with one command, which takes a struct with these members. */
export function gadgets(members: string[], rules: Record<string, string> = {}) {
  return registryOf({
    types: `
      <type category="handle" objtypeenum="VK_OBJECT_TYPE_FENCE"><name>VkFence</name></type>
      <type category="handle" objtypeenum="VK_OBJECT_TYPE_GADGET"><name>VkGadget</name></type>
      <type category="enum" name="VkGadgetFlagBits"/>
      <type category="bitmask" requires="VkGadgetFlagBits">typedef <type>VkFlags</type> <name>VkGadgetFlags</name>;</type>
      <type category="struct" name="VkGadgetInfo">
        ${member("VkStructureType", "sType", 'values="VK_STRUCTURE_TYPE_GADGET_INFO"')}${member("const void*", "pNext")}${members.join("")}
      </type>`,
    enums: '<enums name="VkGadgetFlagBits" type="bitmask"><enum bitpos="0" name="VK_GADGET_RED_BIT"/></enums>',
    commands: command("vkUseGadget", param("const VkGadgetInfo*", "pInfo")),
    extensions: `
      <extension name="VK_EXT_gadget" number="2" supported="vulkan"><require>
        <enum extends="VkStructureType" offset="0" name="VK_STRUCTURE_TYPE_GADGET_INFO"/>
        <type name="VkGadgetInfo"/><command name="vkUseGadget"/>
      </require></extension>
      <extension name="VK_EXT_blue" number="3" supported="vulkan"><require>
        <enum extends="VkGadgetFlagBits" bitpos="2" name="VK_GADGET_BLUE_BIT"/>
      </require></extension>`,
    rules,
  });
}

const { language } = readPackageSources();

export function analyzeGadgets(registry, ruleFiles: Record<string, string> = {}) {
  const files = Object.entries(ruleFiles).map(([path, text]) => ({ path, text }));
  return analyze(registry, { language, rules: [] }, files, ["VK_EXT_gadget"]);
}
