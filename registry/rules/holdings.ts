// The imports and exports that a device holds.

/** An import comes with a few descriptors at most: one for each plane, and the driver's own. */
const explainsTheCrowd = (live: LiveImports): boolean => live.percentShareable >= 50 && live.shareablePerImport <= 8;

rule("VKFD-fd-leaked", {
  on: "LiveImports",
  when: (live) => explainsTheCrowd(live),
  require: (live) => live.percentOfLimit < 60,
  assumes: () => "these imports hold the descriptors, and will go on growing",
  found: (live) =>
    `${live.count} imports by ${live.madeBy} from one place are alive and piling up, and the process has ` +
    `${live.openCount} descriptors open towards its limit of ${live.openFileLimit}: ${live.openKinds}` +
    `\n  imported at:${live.stack}`,
  fix: "Destroy each import when its buffer or client goes away, and close the descriptors that came with it.",
});

rule(["VUID-vkDestroyDevice-device-05137", "VUID-vkDestroyDevice-device-00378"], {
  on: "ObjectsLeft",
  require: (left) => left.count === 0,
  found: (left) => {
    const objects = left.count === 1 ? `${left.oldest}` : `${left.count} objects, such as ${left.oldest},`;
    const shared = left.areImports ? "imported" : "exported";
    return `the device still holds ${objects} ${shared} by ${left.sharedBy}\n  ${shared} at:${left.stack}`;
  },
  fix: "Free or destroy them before the device. They can keep descriptors, and another process's memory, alive.",
  partial: "Only for memory, semaphores and fences that have been imported or exported.",
  wordings: ["1.3.239:e96045e0", "1.4.363:6a671b4f"],
});
