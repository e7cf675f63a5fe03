import { describe, expect, test } from "vitest";
import { cppComment, cppString } from "../../generator/lower/cpp.js";
import { InputError } from "../../generator/base/errors.js";
import { fingerprintOf } from "../../generator/model/wording.js";
import { analyzeGadgets, gadgets, member } from "./small-registry.js";

const id = "VUID-VkGadgetInfo-fd-00001";
const html = "<code>fd</code> <strong>must</strong> be &lt; 9";
const registry = gadgets(
  [
    member("VkGadgetFlags", "flags"),
    member("int", "fd"),
    member("uint32_t", "count"),
    member("const uint32_t*", "pItems", 'len="count"'),
  ],
  { [id]: html },
);
const fingerprint = fingerprintOf({ vuid: id, owner: "", html });

function ruleWith(properties: Record<string, string> = {}, ids = `"${id}"`) {
  const all = {
    on: '"VkGadgetInfo"',
    require: "(info) => info.fd < 9",
    found: '() => "x"',
    fix: '"Mend it."',
    ...properties,
  };
  return `rule(${ids}, {\n${Object.entries(all)
    .map(([name, value]) => `${name}: ${value},\n`)
    .join("")}});\n`;
}

const compile = (text: string, others = {}) => analyzeGadgets(registry, { "team/rules.ts": text, ...others });

describe("lowering", () => {
  test("a rule becomes a check with the registry's sentence", () => {
    const when = "(info) => has(info.flags, VK_GADGET_RED_BIT)";
    const { checks, coverage } = compile(ruleWith({ when, found: "(info) => `flags is ${info.flags}`" }));
    expect(checks).toMatchObject([
      {
        message: { id, text: "fd must be < 9", severity: "error" },
        broken: "has(info.flags, VK_GADGET_RED_BIT) && !(exact(info.fd) < exact(9))",
        field: 'at.member("fd")',
        found: 'Text(eval).add("flags is ").add(flagNames(info.flags, names::VkGadgetFlagBits)).str()',
      },
    ]);
    expect(coverage).toEqual([{ vuid: id, status: "checked", note: "" }]);
  });

  test.for([
    ['descriptor(info.fd).kind !== "pipe"', 'eval.read(facts::descriptor(call, info.fd).kind()) != "pipe"sv'],
    ["known(descriptor(1).size)", "eval.knows([&] { return eval.read(facts::descriptor(call, 1).size()); })"],
    ["info.fd === -1", "exact(info.fd) == exact(-1)"],
    ["info.count - 1 > 0x10", "exact(exact(info.count) - exact(1)) > exact(16)"],
    ["info.fd === 1 && info.count === 2 || !true", "(info.fd == 1 && info.count == 2) || !true"],
    [
      "info.pItems.some((class_) => class_ === 3)",
      "anyOf(elements(info.pItems, info.count), [&](const auto& class__) { return class__ == 3; })",
    ],
  ])("%s", ([source, cpp]) => {
    expect(compile(ruleWith({ require: `(info) => (${source})` })).checks[0].broken).toBe(`!(${cpp})`);
  });

  test("each names the element that is at fault", () => {
    const [check] = compile(
      ruleWith({}).replace("require: (info) => info.fd", "each: (info) => info.pItems, require: (_, item) => item"),
    ).checks;
    expect(check).toMatchObject({
      each: { list: "[&] { return elements(info.pItems, info.count); }", name: "item" },
      field: 'at.member("pItems").index(index)',
    });
  });

  test("helpers can be imported, and those of one name in two files stay apart", () => {
    const text = `import { viaOther } from "../shared.js";\nconst small = (n: number) => n < 1;\n${ruleWith({ require: "(i) => small(i.fd) || viaOther(i.fd)" })}`;
    const shared = "const small = (n: number) => n < 2;\nexport const viaOther = (n: number) => small(n);";
    expect(
      compile(text, { "shared.ts": shared }).helpers.map(({ name, statements }) => `${name}: ${statements}`),
    ).toEqual([
      "small: return exact(n) < exact(1);",
      "small2: return exact(n) < exact(2);",
      "viaOther: return helpers::small2(eval, n);",
    ]);
  });

  test("text stays text in strings and comments", () => {
    expect(cppString('"\\\n??/é\u00011')).toBe(String.raw`"\"\\\n?\?/\303\251\0011"`);
    expect(cppComment("a\nb??/\\")).toBe("a_b?_/_");
  });
});

describe("bindings", () => {
  const lowered = (require: string) => compile(ruleWith({ require })).checks[0].lambdas[0].cpp;

  test("a fact is read where its name is used, and not where it is bound", () => {
    expect(lowered("(info) => { const size = descriptor(info.fd).size; return info.fd < 0 || known(size); }")).toBe(
      "[&] { const auto size = [&] { return eval.read(facts::descriptor(call, info.fd).size()); }; " +
        "return exact(info.fd) < exact(0) || eval.knows([&] { return size(); }); }",
    );
  });

  test("members can be bound by name, and what is not used draws no warning from the compiler", () => {
    expect(lowered("(info) => { const { fd: number, flags } = info; return number === 1; }")).toBe(
      "[&] { const auto number = [&] { return info.fd; }; const auto flags [[maybe_unused]] = [&] { return info.flags; }; " +
        "return number() == 1; }",
    );
  });

  test("a bound function sees the names around it", () => {
    expect(lowered("(info) => { const isFd = (n: number) => n === info.fd; return isFd(1); }")).toBe(
      "[&] { const auto isFd = [&](const auto& n) { return exact(n) == exact(info.fd); }; return isFd(1); }",
    );
  });

  test("a name that C++ or another function of the rule has taken is changed", () => {
    const found = "(gadget) => { const info = gadget.fd, errno = info, call = errno; return `${call}`; }";
    expect(compile(ruleWith({ found })).checks[0].lambdas[0].cpp.match(/(?<=const auto )\w+/g)).toEqual([
      "info2",
      "errno_",
      "call_",
    ]);
  });

  test("at follows bindings and helpers to the field", () => {
    const helper = "const itemsOf = (gadget: VkGadgetInfo) => { const { pItems } = gadget; return pItems; };\n";
    const at = "(info) => { const items = itemsOf(info); return items; }";
    expect(compile(helper + ruleWith({ at })).checks[0].field).toBe('at.member("pItems")');
  });
});

test("an assumption is lowered as text", () => {
  const [check] = compile(ruleWith({ assumes: '(info) => (info.fd === 9 ? "nine is too many" : "")' })).checks;
  expect(check.assumption).toBe('(info.fd == 9 ? std::string("nine is too many"sv) : std::string(""sv))');
});

test("a rule's short place has no folder", () => {
  const { checks } = analyzeGadgets(registry, { "/home/team/rules.ts": ruleWith() });
  expect(checks[0].source).toMatchObject({ place: "/home/team/rules.ts:1", shortPlace: "rules.ts:1" });
});

describe("ids and wordings", () => {
  const gone = '"VUID-VkGadgetInfo-fd-00002"';
  const notTyped = { require: "(info) => info.memberOfAnotherRegistry" };

  test("a renumbered rule takes the id that the registry has", () => {
    const { checks, warnings } = compile(ruleWith({ wordings: `["1.3.0:${fingerprint}"]` }, `[${gone}, "${id}"]`));
    expect([checks[0].message.id, warnings]).toEqual([id, []]);
  });

  test("a rule for later registries is left out before it is type-checked", () => {
    const { checks, warnings } = compile(ruleWith({ ...notTyped, wordings: '["1.4.0:abc"]' }, gone) + ruleWith());
    expect([checks.length, warnings]).toEqual([1, []]);
    expect(checks[0].source.place).toBe("team/rules.ts:8");
  });

  test("a rule that the registry has dropped is left out with a warning", () => {
    expect(compile(ruleWith({ ...notTyped, wordings: '["1.3.0:abc"]' }, gone) + ruleWith()).warnings).toEqual([
      expect.stringMatching(/^team\/rules.ts:1: VUID-VkGadgetInfo-fd-00002 is not in validusage.json 1.3.7/),
    ]);
  });

  test("another wording is named, with the fingerprint to add", () => {
    expect(compile(ruleWith({ wordings: '["1.3.0:abc"]' })).warnings).toEqual([
      expect.stringContaining(`add "1.3.7:${fingerprint}"`),
    ]);
  });

  test("markup, spacing and case are no rewording", () => {
    expect(fingerprintOf({ vuid: id, owner: "", html: " FD must  be &#60; 9" })).toBe(fingerprint);
  });

  test("a cover counts only if what it names is checked", () => {
    const cover = `coveredBy("${id}", { by: ["TEAM-x"], note: "Same fault." });\n`;
    expect(compile(cover).coverage[0].status).toBe("unchecked");
    expect(compile(cover + ruleWith({ text: '"t"' }, '"TEAM-x"')).coverage[0]).toMatchObject({
      status: "covered-by",
      note: "TEAM-x. Same fault.",
    });
  });
});

test.for(
  [
    [ruleWith({ require: "(info) => info.fdd < 9" }), ":3: Property 'fdd' does not exist"],
    [ruleWith({}, '"VUID-VkGadgetInfo-fd-99999"'), ":1: unknown VUID"],
    [ruleWith({ on: '"VkGadgetInof"' }), ":2: VkGadgetInof is no command or struct"],
    [ruleWith({ on: "[]" }), ":2: the rule is on nothing"],
    [ruleWith({ on: '"DescriptorUse"' }), ":2: DescriptorUse is no command or struct"],
    [ruleWith({ require: "(info) => info.fd <" }), ":3: Expression expected"],
    [ruleWith({ require: "() => { if (true) return true; return false; }" }), ":3: only const bindings can come"],
    [ruleWith({ require: "() => { let a = true; return a; }" }), ":3: only const bindings can come"],
    [ruleWith({ at: "(info) => { const fd = info.fd; }" }), ":6: a function's block must end by returning"],
    [ruleWith({ require: "(info) => { const { fd = 1 } = info; return fd > 1; }" }), ":3: a const binds a plain name"],
    [ruleWith({ require: "(info) => { const unused = info.fd * 2; return true; }" }), ":3: the operator * is not"],
    [
      ruleWith({ require: "(info) => { const a = info.pItems.some((n) => n === b); const b = 1; return a; }" }),
      ":3: b is used before it is bound",
    ],
    [`const f = (n: number): number => f(n);\n${ruleWith({ at: "(info) => f(info.fd)" })}`, ":7: at must name a field"],
    [ruleWith({ require: "(info) => info.fd * 2 > 1" }), ":3: the operator * is not part of the rule language"],
    [ruleWith({ require: "(info) => info.fd == 1" }), ":3: the operator == is not part"],
    [ruleWith({ require: "(info) => (info as any).x" }), ":3: AsExpression is not part of the rule language"],
    [ruleWith({ require: "(info) => info.pItems[0] > 1" }), ":3: ElementAccessExpression is not part"],
    [ruleWith({ require: "(info) => !info.fd" }), ":3: expected a boolean"],
    [ruleWith({ require: "(info) => info.fd > 1.5" }), ":3: a number must be whole"],
    [ruleWith({ require: "({ fd }) => fd > 1" }), ":3: a parameter must be a plain name"],
    [ruleWith({ require: "() => checksDriver()" }), ":3: checksDriver is not part of the rule language"],
    [
      ruleWith({ require: "(info) => has(info.flags, info.sType)" }),
      ":3: Argument of type 'VkStructureType' is not assignable",
    ],
    [ruleWith({ found: "(info) => `${info}`" }), ":4: such a value cannot be printed"],
    [ruleWith({ at: "(info) => info.fd + 1" }), ":6: at must name a field"],
    [ruleWith({ after: "true" }), ":6: after needs a command"],
    [ruleWith({ cpp: '"abort()"' }), ":6: Object literal may only specify known properties"],
    [ruleWith({ severity: '"warning"' }), ":6: a VUID takes its severity from the specification"],
    [ruleWith({}, '"TEAM-x"'), ":1: TEAM-x is no VUID, so the rule needs text"],
    [ruleWith({ text: '"t"' }, '"VKFD-x"'), ":1: ids that start with VKFD- are vkfd's own"],
    [ruleWith({ text: '"t"' }, '"TEAM x\\""'), ":1: an id starts with a letter"],
    [`const f = (n: number): boolean => f(n);\n${ruleWith({ require: "() => f(1)" })}`, ":1: f refers to itself"],
    [`declare const rawCpp: boolean;\n${ruleWith({ require: "() => rawCpp" })}`, ":1: VariableDeclaration is not part"],
    ["\nlet x = 1;", ":2: a rule file holds only rule(...)"],
  ].map(([text, message]) => ({ text, message })),
)("refused: $message", ({ text, message }) => {
  expect(() => compile(text)).toThrow(
    expect.objectContaining({ constructor: InputError, message: expect.stringContaining(`team/rules.ts${message}`) }),
  );
});
