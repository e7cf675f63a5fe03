export const exitStatus = { clean: 0, findings: 1, badInput: 2, nothingChecked: 3 } as const;
