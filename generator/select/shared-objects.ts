/** Finds the explicit rules on shared objects, wherever they sit. */
import {
  namesDescriptorOrModifier,
  namesExternalMemory,
  namesExternalQueueFamily,
  setAside,
} from "../../registry/shared-objects.js";
import type { Registry, Requirement } from "../model/registry.js";
import { sentenceOf } from "../model/wording.js";

export interface SharedObjectRule {
  readonly requirement: Requirement;
  /** Why it needs no check, if it needs none. */
  readonly setAsideFor: string | undefined;
}

const subjects = [namesDescriptorOrModifier, namesExternalMemory, namesExternalQueueFamily];

export function reasonToSetAside(words: string): string | undefined {
  return setAside.find(({ names }) => names.test(words))?.reason;
}

export function rulesOnSharedObjects({ requirements }: Registry): SharedObjectRule[] {
  return [...requirements.values()]
    .filter(({ vuid }) => /-\d{5}$/.test(vuid))
    .flatMap((requirement) => {
      const sentence = sentenceOf(requirement);
      if (!subjects.some((subject) => subject.test(sentence))) return [];
      const name = `${requirement.owner} ${requirement.vuid}`;
      const words = namesDescriptorOrModifier.test(sentence) ? name : `${name} ${sentence}`;
      return { requirement, setAsideFor: reasonToSetAside(words) };
    });
}
