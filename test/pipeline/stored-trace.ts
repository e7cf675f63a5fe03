/** Traces of format version 1, which every later release must read. */
export const start = 1_767_225_600_000_000;

/** The lines of one process. Times are microseconds after `start`. */
export function tracer(pid: number, name: string) {
  const line = (kind: string, members: object) =>
    `${JSON.stringify({ version: 1, kind, process: `p${pid}`, ...members })}\n`;
  return {
    begin: (values: object, seesDescriptors = true) =>
      line("process", { time: start, pid, name, seesDescriptors }) +
      line("site", { site: 1, frames: [{ function: `${name}()`, file: "/src/main.cpp", line: pid }] }) +
      line("parameters", { parameters: 1, values }),
    at: (time: number, kind: string, members: object = {}) =>
      line(kind, { time: start + time, thread: pid, site: 1, ...members }),
  };
}

const image = { class: "memory", handleType: "DMA_BUF", resource: "image", extent: "100x100x1" };

/** A producer hands a new image to a consumer each frame, and keeps each descriptor open. */
export function handOvers(frames: number, [from, to] = ["producer", "consumer"]) {
  const [producer, consumer] = [tracer(10, from), tracer(20, to)];
  const frame = (_: unknown, index: number) => {
    const [time, payload] = [100 * index, `1:${index}`];
    return [
      producer.at(time + 10, "export", { payload, fd: 5 + index, call: "vkGetMemoryFdKHR", parameters: 1 }),
      producer.at(time + 20, "send", { payload, fd: 5 + index, call: "sendmsg" }),
      consumer.at(time + 30, "receive", { payload, fd: 4, call: "recvmsg" }),
      consumer.at(time + 40, "import", { payload, fd: 4, call: "vkAllocateMemory", parameters: 1 }),
      consumer.at(time + 50, "destroy", { payload, call: "vkFreeMemory" }),
    ].join("");
  };
  return [
    producer.begin({ ...image, rowPitch: "448" }),
    consumer.begin({ ...image, rowPitch: "400" }),
    ...Array.from({ length: frames }, frame),
  ].join("");
}

/** The members that tie a finding to the import of one frame. */
export const atImportOf = (frame: number) => ({
  call: "vkAllocateMemory",
  process: { pid: 20, name: "consumer" },
  payload: `1:${frame}`,
  microseconds: start + 100 * frame + 39,
});
