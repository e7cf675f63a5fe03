// A payload that others can signal has no state that the layer knows, so a hang can only be explained.

const whatIsMissing = (stall: StalledWait): string => {
  const { blocker } = stall;
  return stall.isTimeline
    ? `${blocker} to reach ${stall.wantedValue}, and its value ${stall.isProvenUnsignaled ? "is" : "was last seen at"} ${stall.value}`
    : `${blocker} to be signaled${stall.isProvenUnsignaled ? ", and it is unsignaled" : ""}`;
};

const whereItIsFrom = (stall: StalledWait): string => {
  const exporter = exporterOf(stall.blocker);
  const whoExported = known(exporter) ? exporter : "unknown: it is a sync file, or was not exported under vkfd";
  return stall.isImported
    ? `\n    exporter: ${whoExported}\n  imported at:${lastImport(stall.blocker).stack}`
    : `\n    exporter: this process\n  exported at:${lastExport(stall.blocker).stack}`;
};

rule("VKFD-wait-stalled", {
  on: "StalledWait",
  severity: "warning",
  text: "A wait for a shared or imported payload ends only when the other side signals it.",
  require: () => false,
  assumes: (stall) =>
    stall.isProvenUnsignaled ? "" : "the semaphore has not been signaled, and the work is not merely slow",
  found: (stall) =>
    `still waiting after ${stall.seconds} s${stall.isAwaitedDirectly ? "" : ", behind queued work that waits"} for ` +
    `${whatIsMissing(stall)}; nothing submitted on this device will signal it first${whereItIsFrom(stall)}`,
  fix: "Check that the other side is alive, and submits its signal. If such waits are meant, raise stall_seconds.",
});
