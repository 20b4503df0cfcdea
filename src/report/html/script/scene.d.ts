// What `scene.rs` writes into the page, and the shapes that the modules share.

/** From the cab, from the left wall, and up. */
type Vector = number[];

/** In the plan's millimetres. */
interface Box {
  at: Vector;
  size: Vector;
}

interface Scene {
  /** Of the figures that are shown. */
  unit: string;
  items: Item[];
  loads: Load[];
}

interface Item {
  id: string;
  name: string;
  labels: Record<string, string>;
  weight: string | null;
  stop: number | null;
  /** The stop where it comes aboard; 0 is the depot. */
  pickup: number;
  /** Pieces left behind. */
  left: number;
}

interface Load {
  /** "Vehicle 2", or "Vehicles 2–3" for several that are loaded alike. */
  name: string;
  copies: number;
  hold: Vector;
  obstacles: Box[];
  zones: Box[];
  /** Side doors. Each is flat, in its wall. */
  doors: Box[];
  gaps: Box[];
  centre: Vector | null;
  parts: Part[];
}

/** A row of the loading sheet: pieces of one item that fill a box. */
interface Part extends Box {
  number: string;
  /** An index into the scene's items. */
  item: number;
  colours: Record<ColourBy, string>;
  pose: string;
  /** One piece as placed, in words. */
  each: string;
  /** Along each axis, the figure to show for each piece's corner, where that is not its whole millimetres. */
  edges?: number[][];
  /** The axis that its cylinders run along. Boxes have none. */
  axis?: number;
  /** How far it has sunk into the part under it. */
  sunk?: number;
  /** Those that it stands on. */
  beams?: Box[];
  /** The order in which its pieces go in: a row, then a wall, then a block. */
  repeats: { axis: number; count: number; backward: boolean }[];
}

type ColourBy = "item" | "stop";

interface Piece extends Box {
  /** An index into the load's parts. */
  part: number;
  /** An index into the load's placements. */
  placement: number;
}

/** An item by its index, or a stop by its number. Stop 0 stays aboard. */
interface Cargo {
  by: ColourBy;
  key: number;
}

/** All that the viewer shows follows from this. */
interface State {
  load: number;
  /** The part being loaded, or null for the finished load. */
  step: number | null;
  /** The load is shown as it leaves this stop; 0 is the depot. */
  call: number;
  sought: Cargo | null;
  piece: Piece | null;
  colourBy: ColourBy;
  showsGaps: boolean;
}

type Change = (change: Partial<State>) => void;

/** A box of pieces of the size `cell`; or, with an axis, the cylinders that lie end to end within that box. */
interface Solid {
  box: Box;
  cell?: Vector;
  axis?: number;
  colour: string;
}

/** Solids that are drawn alike. */
interface Layer {
  boxes: Solid[];
  /** The width of an edge, in CSS pixels. */
  line: number;
  ink: string;
  opacity?: number;
  /** How far its colours fade toward white, from 0 to 1. */
  pale?: number;
  /** `walls` is seen from inside, and `through` shows through earlier layers. */
  mode?: "walls" | "glass" | "through";
}
