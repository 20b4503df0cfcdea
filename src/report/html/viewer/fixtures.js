// What the 3D view shows of a hold or a deck itself.

export const INK = "#1c2430";
export const WOOD = "#c9a26b";
const ZONE = "#0e7490";
const DOOR = "#15803d";
/** How thick a side door is drawn, outside its wall. */
const DOOR_MM = 20;

/** @type {(boxes: Box[], colour: string) => Solid[]} */
export const plainSolids = (boxes, colour) => boxes.map((box) => ({ box, colour }));

/**
 * All that must stay in view.
 * @param {Room} room
 * @returns {Box}
 */
export function boundsOf({ hold, deck }) {
  const below = deck?.size[2] ?? 0;
  return { at: [0, 0, -below], size: [hold[0], hold[1], hold[2] + below] };
}

/**
 * @param {Room} room
 * @param {number} ruling the millimetres between the lines on its walls
 * @returns {{ behind: Layer[], glass: Layer[] }}
 */
export function fixtureLayers({ hold, deck, obstacles, zones, doors }, ruling) {
  const walls = { box: { at: [0, 0, 0], size: hold }, cell: [ruling, ruling, ruling], colour: "#f0f3f7" };
  const leaves = doors.map(({ at: [x, y, z], size: [length, , height] }) => ({
    at: [x, y > 0 ? y : -DOOR_MM, z],
    size: [length, DOOR_MM, height],
  }));
  return {
    behind: [
      deck
        ? { boxes: plainSolids([{ ...deck, at: [deck.at[0], deck.at[1], -deck.size[2]] }], WOOD), line: 1.2, ink: INK }
        : { boxes: [walls], line: 2, ink: "#aab3c0", mode: "walls" },
      { boxes: plainSolids(obstacles, "#6b7482"), line: 1, ink: INK },
    ],
    glass: [
      { boxes: plainSolids(zones, ZONE), line: 2, ink: ZONE, opacity: 0.08, mode: "glass" },
      { boxes: plainSolids(leaves, DOOR), line: 3, ink: DOOR, opacity: 0.12, mode: "glass" },
    ],
  };
}

/**
 * The names of the ends and of the zones, or the dot on the corner that a deck is measured from.
 * @param {Room} room
 * @param {boolean} isEndOn where the cab and the door are in one place
 * @param {(key: string) => string} name
 * @returns {Pin[]}
 */
export function fixturePins({ hold: [length, width, height], deck, zones }, isEndOn, name) {
  if (deck) return [{ kind: "dot", text: "", at: deck.at }];
  return [
    { kind: "end", text: name(isEndOn ? "left" : "cab"), at: [0, isEndOn ? 0 : width / 2, height] },
    { kind: "end", text: name(isEndOn ? "right" : "door"), at: isEndOn ? [0, width, height] : [length, width / 2, height] },
    ...zones.map(({ id, at, size }) => ({
      kind: "zone",
      text: id,
      at: [at[0] + size[0] / 2, at[1] + size[1] / 2, at[2] + size[2]],
    })),
  ];
}
