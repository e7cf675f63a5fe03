// Signals of a timeline that another process may signal too. Only with check_use.

const movesForward = (signal: SharedTimelineSignal): boolean =>
  signal.value > signal.current && signal.value > signal.awaited && signal.value > signal.queued;

const describeSignal = (signal: SharedTimelineSignal): string => {
  const ahead =
    signal.value <= signal.awaited
      ? `the same batch first waits for it to reach ${signal.awaited}`
      : `an earlier batch on this queue signals it to ${signal.queued}`;
  const reason = signal.value <= signal.current ? `it has already reached ${signal.current}` : ahead;
  return `signals the shared timeline ${signal.semaphore} to ${signal.value}, but ${reason}`;
};

const agreeOnValues = "Agree with the other side on who signals which values, and make each greater than the last.";

const onlySharedTimelines =
  "Only with check_use, for a timeline that has been imported or exported. Signals that are pending on another queue or in another process are not counted.";

rule("VUID-VkSubmitInfo-pSignalSemaphores-03242", {
  on: "SharedTimelineSignal",
  when: (signal) => signal.via === "submit",
  require: (signal) => movesForward(signal),
  found: (signal) => describeSignal(signal),
  fix: agreeOnValues,
  partial: onlySharedTimelines,
  wordings: ["1.3.239:284650b0"],
});

rule("VUID-VkSubmitInfo2-semaphore-03882", {
  on: "SharedTimelineSignal",
  when: (signal) => signal.via === "submit2",
  require: (signal) => movesForward(signal),
  found: (signal) => describeSignal(signal),
  fix: agreeOnValues,
  partial: onlySharedTimelines,
  wordings: ["1.3.239:a25ce31a"],
});

rule("VUID-VkBindSparseInfo-pSignalSemaphores-03249", {
  on: "SharedTimelineSignal",
  when: (signal) => signal.via === "sparse",
  require: (signal) => movesForward(signal),
  found: (signal) => describeSignal(signal),
  fix: agreeOnValues,
  partial: onlySharedTimelines,
  wordings: ["1.3.239:284650b0"],
});

rule("VUID-VkSemaphoreSignalInfo-value-03258", {
  on: "SharedTimelineSignal",
  when: (signal) => signal.via === "host",
  require: (signal) => movesForward(signal),
  found: (signal) => describeSignal(signal),
  fix: agreeOnValues,
  partial: onlySharedTimelines,
  wordings: ["1.3.239:cf8bd940"],
});
