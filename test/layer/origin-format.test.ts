/** Two releases must understand each other, so this spells out docs/origin-record.md without the layer's own code. */
import { expect, test, type TestContext } from "vitest";
import { runClient } from "../support/run.js";

type Lock = readonly [first: bigint, last: bigint];

const fnv = (bytes: Buffer) => bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 16777619) >>> 0, 2166136261);
const folded = (bytes: Buffer) => (fnv(bytes) ^ (fnv(bytes) >>> 16)) & 0xffff;
const seven = (bytes: Buffer, at: number) => BigInt(`0x${bytes.toString("hex", at, at + 7)}`);
const numbers = (...values: (number | bigint)[]) => Buffer.from(BigUint64Array.from(values, BigInt).buffer);
const variable = (value: number): number[] => (value < 128 ? [value] : [(value & 127) | 128, ...variable(value >>> 7)]);

/** Of 4096 bytes of the test driver's memory. */
function recordLocks({ version = 1, kinds = 1, types = 1, signature = 0 } = {}): Lock[] {
  const record = Buffer.alloc(42);
  const [deviceUuid, driverUuid] = [Buffer.alloc(16, 0xd0), Buffer.alloc(16, 0x11)];
  record.set([version, kinds, types, 0], 3);
  record.set([1, folded(deviceUuid) & 0xff], 10);
  record.writeUInt16BE(folded(numbers(1)), 12);
  record.writeUInt32BE(fnv(deviceUuid), 14);
  record.writeUInt32BE(fnv(driverUuid), 18);
  record.writeUIntBE(0x1234, 22, 3);
  record.writeUInt32BE(1, 27);
  record.writeUIntBE(4096, 31, 5);
  record.writeUInt32BE(1, 36);
  record.writeUInt16BE(signature, 40);
  const checksum = fnv(record) >>> 8;
  record.writeUIntBE(checksum, 0, 3);
  record.writeUIntBE(checksum, 7, 3);
  return [0, 1, 2].map((band) => {
    const base = (1n << 62n) + (BigInt(band) << 59n);
    return [base + seven(record, 14 * band), base + (1n << 57n) + seven(record, 14 * band + 7)];
  });
}

const part = (tag: number, content: number[]) => [tag, content.length, ...content];

function annexLocks(record: Lock[], pid: number, name: string, parts: number[] = [], version = 1): Lock[] {
  const content = Buffer.from([0, 0, 0, pid >> 16, pid >> 8, pid, ...Buffer.from(name), ...parts]);
  const count = Math.ceil(content.length / 14);
  const annex = Buffer.concat([content], 14 * count);
  annex[0] = (version << 4) | (count - 1);
  annex.writeUInt16BE(folded(Buffer.concat([numbers(record[0][0]), annex.subarray(3)])), 1);
  return Array.from({ length: count }, (_, band) => {
    const first = (1n << 61n) + (BigInt(band) << 57n) + seven(annex, 14 * band);
    return [first, first + seven(annex, 14 * band + 7)];
  });
}

// A sampled image of 32 by 16 texels of R8G8B8A8_UNORM, in dedicated memory.
const [dedicatedImage, described] = [1 | (1 << 2), 1 << 4];
const signatureWith = (tiling: number) => (fnv(numbers(0, 1, 37, 32, 16, 1, 1, 1, 1, tiling, 4)) & 0xffff) | 1;
const imageWith = (tiling: number, layout: number[] = []) =>
  [layout.length > 0 ? 15 : 7, 0, 4096, 0, 4, 0, 1, 37, 32, 16, 1, 1, 1, 1, tiling, 0, 0, ...layout].flatMap(variable);

/** What the first release put on such an image with optimal tiling, and on plain memory. */
const released = {
  image:
    "4631508507991277824 4775623696074288324 5230780368541961542 5383209007773122560 5764607527329202192 5908722711110202901",
  plain:
    "4642356375609999616 4786471563693272260 5230780368541961542 5383209007773122560 5764607527329202192 5908722711110156288",
};

const inWords = (locks: Lock[]) => locks.flat().join(" ");

async function locksOf(context: TestContext, program: string) {
  const { stdout } = await runClient(context, program, { rig: "testDriver" });
  const locks = [...stdout.matchAll(/(\d+) (\d+)$/gm)].map(([, first, last]): Lock => [BigInt(first), BigInt(last)]);
  return { pid: Number(/^process (\d+)/.exec(stdout)?.[1]), locks: locks.sort(([a], [b]) => Number(a - b)) };
}

async function importWith(context: TestContext, program: string, locks: string, faulty = true) {
  return (await runClient(context, program, { rig: "testDriver", faulty, env: { LOCKS: locks } })).findings;
}

test("a plain export carries the documented locks, of which the first release sees its own", async (context) => {
  const { pid, locks } = await locksOf(context, "print the locks of an export");
  expect(locks).toEqual([...annexLocks(recordLocks(), pid, "client"), ...recordLocks()]);
  expect(locks).toHaveLength(4);
  expect(inWords(locks.filter(([, last]) => last >= 1n << 62n))).toBe(released.plain);
});

test("an image's export carries its description", async (context) => {
  const { pid, locks } = await locksOf(context, "print the locks of an image's export");
  const withModifier = 1000158000;
  const record = recordLocks({ kinds: dedicatedImage | described, types: 0, signature: signatureWith(withModifier) });
  const parts = [...part(1, [2]), ...part(3, imageWith(withModifier, [0, 1, 0, 256, 0]))];
  expect(locks).toEqual([...annexLocks(record, pid, "client", parts), ...record]);
});

test("the first release's records are read", async (context) => {
  expect(await importWith(context, "import with given locks", released.plain)).toMatchObject([
    { id: "VUID-VkMemoryAllocateInfo-allocationSize-01742", severity: "error", exporter: null },
  ]);
  expect(await importWith(context, "import an image with given locks", released.image, false)).toEqual([]);
  expect(await importWith(context, "import an image with given locks", released.image)).toMatchObject([
    { message: expect.stringMatching(/other creation parameters\n +exporter: an unnamed process on vkfd test driver/) },
  ]);
});

test("a record of a later version is passed over", async (context) => {
  expect(await importWith(context, "import with given locks", inWords(recordLocks({ version: 2 })))).toEqual([]);
});

test("what a later release adds to an annex is passed over, and a name stays text", async (context) => {
  const record = recordLocks({ kinds: dedicatedImage | described, signature: signatureWith(0) });
  const parts = [...part(31, [1, 2, 3]), ...part(3, [...imageWith(0), 99])];
  const locks = inWords([...annexLocks(record, 77, 'a"\u009b2J', parts), ...record]);
  const [{ message, exporter }] = await importWith(context, "import an image with given locks", locks);
  expect(message).toContain("extent: 16x16 here, but 32x16 at the exporter");
  expect(message).not.toContain("\u009b");
  expect(exporter).toMatchObject({ pid: 77, name: 'a"\u009b2J' });
});

test.for([
  ["of a later version", () => annexLocks(recordLocks(), 77, "other", [], 2)],
  ["of another record", () => annexLocks(recordLocks({ types: 3 }), 77, "other")],
  ["with a lock missing", () => annexLocks(recordLocks(), 77, "a-rather-long-on").slice(0, 1)],
  ["with a part that runs past its end", () => annexLocks(recordLocks(), 77, "other", [3, 200])],
] as const)("an annex %s is passed over, and its record still counts", async ([, annex], context) => {
  const findings = await importWith(context, "import with given locks", inWords([...annex(), ...recordLocks()]));
  expect(findings).toMatchObject([{ id: "VUID-VkMemoryAllocateInfo-allocationSize-01742", exporter: null }]);
});
