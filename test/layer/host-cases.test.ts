import { checkedIds, describeCases } from "../support/case-suite.js";
import { isInGuest } from "../support/run.js";

describeCases({ ids: checkedIds(), wants: (rig) => !isInGuest(rig) });
