// Fields with their labels, in groups that fold away, and in dialogs.

import { boundInput, owning, replaceOwner, unitOf } from "./inputs.js";
import { getIn, setIn } from "./paths.js";
import { edit, ui, work } from "./store.js";
import { action, make, openDialog, refill } from "./ui.js";

/**
 * @param {Path} path
 * @param {Field} field
 */
export function labelled(path, field) {
  const [[input, fault], unit] = [boundInput(path, field), unitOf(field)];
  const label = make("span", "", field.label, unit && `, ${unit}`);
  if (field.kind === "flag") return make("label", "field flag", input, label, fault);
  return field.kind === "choices"
    ? make("div", { className: "field wide", role: "group", ariaLabel: field.label }, label, input, fault)
    : make("label", "field", label, input, fault);
}

/** @type {(path: Path, fields: Field[]) => HTMLElement} */
export const fieldGrid = (path, fields) =>
  make("div", "fields", ...fields.filter(({ options }) => options?.length !== 0).map((field) => labelled(path, field)));

/**
 * @param {Path} path
 * @param {FieldList} list
 */
function listEditor(path, { key, noun, fields, fresh }) {
  const [editor, keys] = [make("div", "list"), key.split(".")];
  /** @param {() => void} change */
  const after = (change) => () => {
    change();
    fill();
  };
  function fill() {
    /** @type {Wire[]} */
    const [own, all] = [getIn(work.request, path), owning(path, key)].map((owner) => getIn(owner, keys) ?? []);
    /** @param {Wire[]} entries */
    const become = (entries) => after(() => replaceOwner(path, setIn(owning(path, key), keys, entries)));
    const rows = own.map((/** @type {Wire} */ _, /** @type {number} */ index) => {
      const remove = action(
        `Remove this ${noun}`,
        after(() => edit([...path, ...keys, index], undefined)),
        { icon: "bin", className: "bare" },
      );
      return make("div", "entry", fieldGrid([...path, ...keys, index], fields), remove);
    });
    const entries = Object.values(all);
    const adopt = entries.length > own.length && action(`Edit the preset’s ${noun}s`, become(entries), { className: "quiet" });
    refill(
      editor,
      ...rows,
      adopt ||
        action(
          `Add ${/^[aeiou]/.test(noun) ? "an" : "a"} ${noun}`,
          () => become([...(getIn(work.request, [...path, ...keys]) ?? []), fresh])(),
          { icon: "plus", className: "quiet" },
        ),
    );
  }
  fill();
  return editor;
}

/**
 * It starts open where it has a value or a fault.
 * @param {Path} path
 * @param {FieldGroup} group
 */
export function foldedGroup(path, { title, fields, lists = [] }, isOpen = false) {
  /** @param {{ key: string }} entry */
  const matters = ({ key }) =>
    getIn(work.request, [...path, ...key.split(".")]) !== undefined || ui.faults.has([...path, key].join("."));
  const open = isOpen || [...fields, ...lists].some(matters);
  return make(
    "details",
    { open },
    make("summary", "", title),
    fieldGrid(path, fields),
    ...lists.map((list) => listEditor(path, list)),
  );
}

/**
 * Changes count at once, and undo takes them back.
 * @param {string} title
 * @param {Path} path
 * @param {FieldGroup[]} groups
 * @param {...HTMLElement} actions
 */
export function openForm(title, path, groups, ...actions) {
  const { body, foot, close } = openDialog("form", title);
  refill(body, ...groups.map((group, index) => foldedGroup(path, group, index === 0)));
  refill(foot, ...actions, action("Done", close, { id: "form-done", className: "primary" }));
}
