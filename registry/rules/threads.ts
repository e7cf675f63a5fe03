// External synchronization. Which uses are exclusive comes from the externsync attributes in vk.xml.

rule("VKFD-concurrent-use", {
  on: "ConcurrentUse",
  text: "While a payload is imported into a semaphore or fence, no other thread may use that object.",
  require: (use) => !use.isExclusive && !use.otherIsExclusive,
  found: (use) => `another thread is using ${use.object} at the same time, in ${use.otherCall}`,
  fix: "Guard the object with a lock, or give each thread its own.",
});
