// Who owns a descriptor. The specification states these in prose, with no VUID.

const useDuplicate = "A successful import takes the descriptor: close it only after a failure, or import a dup of it.";

rule("VKFD-fd-used-after-import", {
  on: "DescriptorUse",
  text: "After a successful import the descriptor belongs to the driver, and the program must do nothing more with it.",
  require: () => false,
  assumes: (use) =>
    use.isInSweep ? "the device is used after this loop, which closes every number and on some drivers theirs too" : "",
  found: (use) =>
    `descriptor ${use.fd} is ${use.action} after ${use.importCall} took it` +
    `\n  ${use.action} at:${use.stack}\n  imported at:${use.importStack}`,
  fix: useDuplicate,
});

rule("VKFD-fd-used-after-import", {
  on: ["VkImportMemoryFdInfoKHR", "VkImportSemaphoreFdInfoKHR", "VkImportFenceFdInfoKHR", "vkGetMemoryFdPropertiesKHR"],
  when: (info) => info.handleType !== 0,
  require: (info) => !givenAway(info.fd).isReserved,
  at: (info) => info.fd,
  found: (info) => {
    const { importCall, importStack } = givenAway(info.fd);
    return (
      `descriptor ${info.fd} is used again after ${importCall} took it` +
      `\n  used at:${currentStack()}\n  imported at:${importStack}`
    );
  },
  fix: useDuplicate,
});

rule("VKFD-fd-closed-twice", {
  on: "SecondClose",
  text: "An exported descriptor has one owner, who closes it once. A second close can hit a file that got its number.",
  require: () => false,
  found: (close) =>
    `descriptor ${close.fd}, from ${close.exportCall}, is closed again\n  closed again at:${close.stack}` +
    `\n  first closed at:${close.firstStack}\n  exported at:${close.exportStack}`,
  fix: "Give each owner a dup of its own. OpenGL and CUDA take over a descriptor that they import: do not close it.",
});

rule("VKFD-fd-leaked", {
  on: "OpenDescriptors",
  severity: "warning",
  text: "The program owns each descriptor that it exports or fails to import, until it closes it or an import takes it.",
  require: (open) => open.mayHaveOtherOwner && (open.atExit || open.count + open.count < open.openFileLimit),
  assumes: (open) =>
    open.mayHaveOtherOwner
      ? "OpenGL, CUDA or the like, which is loaded, has not taken them over"
      : open.mayBeStrayNumbers
        ? "they were meant for the import, and are not other files that happen to have those numbers"
        : "",
  found: (open) => {
    const descriptors = `${open.count} ${open.count === 1 ? "descriptor" : "descriptors"}`;
    const source = `${open.fromFailedImport ? "from failed calls of" : "exported by"} ${open.madeBy}`;
    const state = open.atExit ? "still open at exit" : `open and piling up towards the limit of ${open.openFileLimit}`;
    const more = open.count > open.examples.length ? ", ..." : "";
    return `${descriptors} ${source} ${state}: ${open.examples}${more}\n  made at:${open.stack}`;
  },
  fix: "Close each descriptor when it has been sent or waited on, and after an import that failed.",
});
