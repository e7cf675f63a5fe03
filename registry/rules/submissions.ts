// Submitting work with semaphores and fences that have been imported or exported. Others are left to the Khronos layer.
// Each command has an id of its own for the same requirement.

const onlyExternal =
  "Only for an object that has been imported or exported, and whose payload is not shared by reference.";

const canBeSatisfied = (wait: QueuedWait): boolean => wait.hasSignal && !wait.dependsOnUnsubmittedSignal;

const whyUnsignaled = (wait: QueuedWait): string =>
  wait.signalTakenBy === "an export"
    ? `exporting it as SYNC_FD took its signal\n  exported at:${lastExport(wait.semaphore).stack}`
    : wait.signalTakenBy === "a wait on an import"
      ? `an earlier wait used up its temporary import\n  imported at:${lastImport(wait.semaphore).stack}`
      : "an earlier wait took its signal, and none has been submitted since";

const whyEndless = (wait: QueuedWait): string =>
  wait.hasSignal
    ? `the signal of ${wait.semaphore} waits for a timeline value whose own signal has not been submitted`
    : `nothing can end this wait on ${wait.semaphore}: ${whyUnsignaled(wait)}`;

const signalFirst =
  "Submit a signal, and all that it waits for, or import again, before each wait. A SYNC_FD export counts as a wait.";

const secondSignal = (signal: QueuedSignal): string =>
  signal.hasImportedPayload
    ? `${signal.semaphore} still has the signal of an imported sync file, which nothing has waited on` +
      `\n  imported at:${lastImport(signal.semaphore).stack}`
    : `${signal.semaphore} still has an earlier signal, which no wait or SYNC_FD export has taken`;

const noWaitComesBetween = (signal: QueuedSignal): string =>
  signal.mayBeHeld ? "no wait on it is submitted before the timeline that holds this batch up is signaled" : "";

const waitFirst = "Wait on the semaphore, or export it as SYNC_FD, before it is signaled again.";

const isInUse = (use: QueuedFence): boolean => use.hasOwnWork && use.isProvenUnsignaled;

const whySignaled = (use: QueuedFence): string =>
  use.hasImportedPayload && !use.hasOwnWork
    ? `${use.fence} has the signal of an imported sync file\n  imported at:${lastImport(use.fence).stack}`
    : `${use.fence} has not been reset since its last signal`;

const signalComesFirst = (use: QueuedFence): string =>
  use.isProvenUnsignaled ? "that signal, which is still on its way, comes before this submission's own" : "";

const resetFirst = "Call vkResetFences first. That also ends a temporary import.";

const unfinished = (use: QueuedFence): string => `${use.fence} belongs to a submission that has not finished`;

const waitAndReset = "Wait for the fence and reset it first, or keep one fence for each frame in flight.";

rule("VUID-vkQueueSubmit-pWaitSemaphores-03238", {
  on: "QueuedWait",
  when: (wait) => wait.command === "vkQueueSubmit",
  require: (wait) => canBeSatisfied(wait),
  found: (wait) => whyEndless(wait),
  fix: signalFirst,
  partial: onlyExternal,
  wordings: ["1.3.239:1ccbeded", "1.4.309:5ebc342f"],
});

rule("VUID-vkQueueSubmit2-semaphore-03873", {
  on: "QueuedWait",
  when: (wait) => wait.command === "vkQueueSubmit2",
  require: (wait) => canBeSatisfied(wait),
  found: (wait) => whyEndless(wait),
  fix: signalFirst,
  partial: onlyExternal,
  wordings: ["1.3.239:68d57d85", "1.4.309:4eda45d5"],
});

rule("VUID-vkQueueBindSparse-pWaitSemaphores-03245", {
  on: "QueuedWait",
  when: (wait) => wait.command === "vkQueueBindSparse",
  require: (wait) => canBeSatisfied(wait),
  found: (wait) => whyEndless(wait),
  fix: signalFirst,
  partial: onlyExternal,
  wordings: ["1.3.239:da3060f3", "1.4.309:96395217"],
});

rule("VUID-vkQueuePresentKHR-pWaitSemaphores-03268", {
  on: "QueuedWait",
  when: (wait) => wait.command === "vkQueuePresentKHR",
  require: (wait) => canBeSatisfied(wait),
  found: (wait) => whyEndless(wait),
  fix: signalFirst,
  partial: onlyExternal,
  wordings: ["1.3.239:a845c907", "1.4.309:5ebc21e5"],
});

rule("VUID-vkQueueSubmit-pSignalSemaphores-00067", {
  on: "QueuedSignal",
  when: (signal) => signal.command === "vkQueueSubmit",
  require: (signal) => !signal.hasSignal,
  assumes: (signal) => noWaitComesBetween(signal),
  found: (signal) => secondSignal(signal),
  fix: waitFirst,
  partial: onlyExternal,
  wordings: ["1.3.239:d46f84d2"],
});

rule("VUID-vkQueueSubmit2-semaphore-03868", {
  on: "QueuedSignal",
  when: (signal) => signal.command === "vkQueueSubmit2",
  require: (signal) => !signal.hasSignal,
  assumes: (signal) => noWaitComesBetween(signal),
  found: (signal) => secondSignal(signal),
  fix: waitFirst,
  partial: onlyExternal,
  wordings: ["1.3.239:ed05f5ad"],
});

rule("VUID-vkQueueBindSparse-pSignalSemaphores-01115", {
  on: "QueuedSignal",
  when: (signal) => signal.command === "vkQueueBindSparse",
  require: (signal) => !signal.hasSignal,
  assumes: (signal) => noWaitComesBetween(signal),
  found: (signal) => secondSignal(signal),
  fix: waitFirst,
  partial: onlyExternal,
  wordings: ["1.3.239:a47693f1"],
});

rule("VUID-vkQueueSubmit-fence-00063", {
  on: "QueuedFence",
  when: (use) => use.command === "vkQueueSubmit" && !isInUse(use),
  require: (use) => !use.hasSignal,
  assumes: (use) => signalComesFirst(use),
  found: (use) => whySignaled(use),
  fix: resetFirst,
  partial: onlyExternal,
  wordings: ["1.3.239:62ba5bb2"],
});

rule("VUID-vkQueueSubmit2-fence-04894", {
  on: "QueuedFence",
  when: (use) => use.command === "vkQueueSubmit2" && !isInUse(use),
  require: (use) => !use.hasSignal,
  assumes: (use) => signalComesFirst(use),
  found: (use) => whySignaled(use),
  fix: resetFirst,
  partial: onlyExternal,
  wordings: ["1.3.239:62ba5bb2"],
});

rule("VUID-vkQueueBindSparse-fence-01113", {
  on: "QueuedFence",
  when: (use) => use.command === "vkQueueBindSparse" && !isInUse(use),
  require: (use) => !use.hasSignal,
  assumes: (use) => signalComesFirst(use),
  found: (use) => whySignaled(use),
  fix: resetFirst,
  partial: onlyExternal,
  wordings: ["1.3.239:62ba5bb2"],
});

rule("VUID-vkQueueSubmit-fence-00064", {
  on: "QueuedFence",
  when: (use) => use.command === "vkQueueSubmit",
  require: (use) => !isInUse(use),
  found: (use) => unfinished(use),
  fix: waitAndReset,
  partial: onlyExternal,
  wordings: ["1.3.239:f7e3d1be"],
});

rule("VUID-vkQueueSubmit2-fence-04895", {
  on: "QueuedFence",
  when: (use) => use.command === "vkQueueSubmit2",
  require: (use) => !isInUse(use),
  found: (use) => unfinished(use),
  fix: waitAndReset,
  partial: onlyExternal,
  wordings: ["1.3.239:f7e3d1be"],
});

rule("VUID-vkQueueBindSparse-fence-01114", {
  on: "QueuedFence",
  when: (use) => use.command === "vkQueueBindSparse",
  require: (use) => !isInUse(use),
  found: (use) => unfinished(use),
  fix: waitAndReset,
  partial: onlyExternal,
  wordings: ["1.3.239:f7e3d1be"],
});
