export const exitStatus = { clean: 0, findings: 1, badInput: 2, layerNotLoaded: 3 } as const;
