// Moves the camera by mouse, finger and keyboard, unless a drag has taken hold of something.

/** A finger that moves less than this has tapped. */
const TAP_PX = 8;
const KEY_PX = 30;
/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-KEY_PX, 0], ArrowRight: [KEY_PX, 0], ArrowUp: [0, KEY_PX], ArrowDown: [0, -KEY_PX] };
/** @type {Record<string, number>} */
const ZOOM_KEYS = { "+": 1.25, "=": 1.25, "-": 0.8 };

/** @type {(from: number[], to: number[]) => number[]} */
const way = (from, to) => [to[0] - from[0], to[1] - from[1]];

/** @type {(from: number[], to: number[]) => number} */
const distance = (from, to) => Math.hypot(...way(from, to));

/**
 * @param {HTMLElement} surface
 * @param {import("./camera.js").Camera} camera
 * @param {Pick<Subject, "tapped" | "grabbed"> & { moved(): void, hovered(pixels: number[] | null): void }} listener
 */
export function followGestures(surface, camera, { moved, hovered, tapped, grabbed }) {
  /** Where each finger, or the pressed mouse, was last. @type {Map<number, number[]>} */
  const pointers = new Map();
  let mayBeTap = false;
  /** @type {Grip | null} */
  let grip = null;

  /** @param {boolean} isDropped */
  function letGo(isDropped) {
    grip?.ended(isDropped);
    grip = null;
  }

  /** @param {MouseEvent} event */
  function pixelsOf(event) {
    const { left, top, width, height } = surface.getBoundingClientRect();
    return [event.clientX - left - width / 2, top + height / 2 - event.clientY];
  }

  surface.onpointerdown = (event) => {
    letGo(false);
    hovered(null);
    surface.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pixelsOf(event));
    mayBeTap = pointers.size === 1 && event.button === 0;
  };

  surface.onpointermove = (event) => {
    const [from, to] = [pointers.get(event.pointerId), pixelsOf(event)];
    if (!from) return hovered(event.pointerType === "touch" ? null : to);
    if (mayBeTap && distance(from, to) < TAP_PX) return;
    if (mayBeTap && !event.shiftKey) grip = grabbed?.(from, event) ?? null;
    mayBeTap = false;
    pointers.set(event.pointerId, to);
    if (grip) return grip.moved(to);
    const other = [...pointers.values()].find((point) => point !== to);
    if (other) {
      camera.slide(way(from, to).map((pixels) => pixels / 2));
      const middle = to.map((pixels, side) => (pixels + other[side]) / 2);
      camera.magnify(Math.max(1, distance(other, to)) / Math.max(1, distance(other, from)), middle);
    } else if (event.shiftKey || event.buttons > 1) {
      camera.slide(way(from, to));
    } else {
      camera.turn(way(from, to));
    }
    moved();
  };

  surface.onpointerup = surface.onpointercancel = (event) => {
    const isLifted = pointers.delete(event.pointerId) && event.type === "pointerup";
    letGo(isLifted);
    if (isLifted && mayBeTap) tapped(pixelsOf(event), event);
  };

  surface.onpointerleave = () => hovered(null);

  surface.oncontextmenu = (event) => event.preventDefault();

  surface.onwheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : KEY_PX);
    // A pinch on a touchpad comes as small turns of the wheel, with Ctrl.
    camera.magnify(Math.exp(-pixels / (event.ctrlKey ? 100 : 500)), pixelsOf(event));
    moved();
  };

  surface.onkeydown = (event) => {
    const [arrow, zoom] = [ARROWS[event.key], ZOOM_KEYS[event.key]];
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || !(arrow || zoom)) return;
    if (zoom) camera.magnify(zoom);
    else if (event.shiftKey) camera.slide(arrow);
    else camera.turn(arrow);
    event.preventDefault();
    moved();
  };
}
