// The rules for every load: the common ones in sight, and the rest folded away.

import { byId } from "../../../report/html/viewer/dom.js";
import { COMMON_RULES, MORE_RULES } from "./fields.js";
import { fieldGrid, foldedGroup } from "./forms.js";
import { opened, work } from "./store.js";
import { make, onChange, refill } from "./ui.js";

const buildRules = onChange(() => {
  const more = foldedGroup([], MORE_RULES, byId("rules").querySelector("details")?.open);
  const note = make("p", "empty", "Crushing, reach, balance and dangerous goods have safe defaults.");
  refill(byId("rules"), make("header", "", make("h2", "", "Rules")), note, fieldGrid([], COMMON_RULES), more);
});

export const showRules = () => buildRules(work.units, opened, work.request.constraints?.separations?.length);
