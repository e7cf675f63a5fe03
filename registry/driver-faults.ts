/** What `vkfd probe` can find in a driver: by the layer's rules in rules/driver.ts, and by how its own steps end. */

export interface DriverFault {
  /** Whether the specification says "must", or programs merely count on it. */
  readonly basis: "must" | "convention";
  readonly meaning: string;
}

export const driverFaults = {
  "VKFD-driver-export-not-cloexec": { basis: "must", meaning: "An exported descriptor lacks close-on-exec." },
  "VKFD-driver-export-not-new": { basis: "must", meaning: "An export returned a descriptor that was already open." },
  "VKFD-driver-export-wrong-kind": { basis: "must", meaning: "An export is not the kind of file that its type names." },
  "VKFD-driver-rejected-signaled-sync-fd": { basis: "must", meaning: "A SYNC_FD of -1 was refused." },
  "VKFD-driver-closed-fd-on-failure": { basis: "convention", meaning: "A failed import closed the descriptor." },
  "VKFD-driver-import-not-closed": { basis: "convention", meaning: "An imported descriptor outlived its object." },
  "VKFD-driver-valid-use-failed": { basis: "must", meaning: "A valid call with an advertised handle type failed." },
  "VKFD-driver-lost-payload": { basis: "must", meaning: "The data or the signal did not reach the importer." },
  "VKFD-driver-wrong-error": {
    basis: "must",
    meaning: "An unusable handle was refused with another result than VK_ERROR_INVALID_EXTERNAL_HANDLE.",
  },
  "VKFD-driver-accepted-unusable-fd": {
    basis: "convention",
    meaning: "A handle that cannot hold a payload was imported.",
  },
  "VKFD-driver-crashed": {
    basis: "must",
    meaning: "The step's process died. Even a bad handle must only fail the import.",
  },
  "VKFD-driver-hung": {
    basis: "must",
    meaning: "The step did not end in time. Even a bad handle must only fail the import.",
  },
} as const satisfies Record<string, DriverFault>;
