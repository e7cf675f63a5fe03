/** Two releases must understand each other, so this spells out docs/formats.md without the layer's own code. */
import { expect, test } from "vitest";
import { runClient } from "../support/run.js";

function locksFor(version: number) {
  const record = Buffer.alloc(42);
  const fnv = (bytes: Buffer) => bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 16777619) >>> 0, 2166136261);
  const folded = (bytes: Buffer) => (fnv(bytes) ^ (fnv(bytes) >>> 16)) & 0xffff;
  const [deviceUuid, driverUuid] = [Buffer.alloc(16, 0xd0), Buffer.alloc(16, 0x11)];
  record.set([version, 1, 1, 0], 3);
  record.set([1, folded(deviceUuid) & 0xff], 10);
  record.writeUInt16BE(folded(Buffer.from([1, 0, 0, 0, 0, 0, 0, 0])), 12);
  record.writeUInt32BE(fnv(deviceUuid), 14);
  record.writeUInt32BE(fnv(driverUuid), 18);
  record.writeUIntBE(0x1234, 22, 3);
  record.writeUInt32BE(1, 27);
  record.writeUIntBE(4096, 31, 5);
  record.writeUInt32BE(1, 36);
  const checksum = fnv(record) >>> 8;
  record.writeUIntBE(checksum, 0, 3);
  record.writeUIntBE(checksum, 7, 3);

  const seven = (at: number) => BigInt(`0x${record.toString("hex", at, at + 7)}`);
  return [0, 1, 2].map((band) => {
    const base = (1n << 62n) + (BigInt(band) << 59n);
    return `${base + seven(14 * band)} ${base + (1n << 57n) + seven(14 * band + 7)}`;
  });
}

test("an export carries the documented locks", async (context) => {
  const { stdout } = await runClient(context, "print the locks of an export", { rig: "testDriver" });
  expect(
    stdout
      .match(/\d+ \d+$/gm)
      ?.sort()
      .slice(-3),
  ).toEqual(locksFor(1));
});

test.for([
  [1, ["VUID-VkMemoryAllocateInfo-allocationSize-01742"]],
  [2, []],
] as const)("a record of version %i gives %j", async ([version, ids], context) => {
  const options = { rig: "testDriver", faulty: true, env: { LOCKS: locksFor(version).join(" ") } } as const;
  expect((await runClient(context, "import with given locks", options)).ids).toEqual(ids);
});
