/** What check_use adds to recording. */
import { bare, bestOf, lavapipe, measure, printRatio, type Setup, setups, vkfd } from "./measure.js";

const checkingUse: Setup = { wrapper: [], env: { ...vkfd.env, VK_VKFD_INTEROP_CHECK_USE: "true" } };

export async function measureRecording(rounds: number) {
  const timesOf = (name: string, ...contenders: Setup[]) =>
    bestOf(
      rounds,
      contenders.map((setup) => () => measure(setup, name, lavapipe)),
    );

  const [barriers, checked, underKhronos] = await timesOf("record barriers", bare, checkingUse, setups[3]);
  printRatio("Record barriers with `check_use`, one in ten on a shared image", "Bare", checked, barriers);
  printRatio("The same barriers under the Khronos layer", "Bare", underKhronos, barriers);
  const [state, checkedState] = await timesOf("record state", bare, checkingUse);
  printRatio("Record a command that `check_use` does not need", "Bare", checkedState, state);
}
