// The 3D view of a hold and whatever is in it. Only the user moves its camera, unless the hold changes.

import { Camera, viewpointsOf } from "./camera.js";
import { element } from "./dom.js";
import { boundsOf, fixtureLayers, fixturePins } from "./fixtures.js";
import { followGestures } from "./gestures.js";
import { Renderer } from "./renderer.js";

/** More costs a phone its frame rate, and shows nothing new. */
const MOST_PIXEL_RATIO = 2;

export class Viewport {
  camera = new Camera();
  /** Null until the first `show`. @type {Room | null} */
  room = null;
  frame = 0;
  isStale = true;
  pins = element("div", "pins");
  tip = element("div", "tip");

  /**
   * @param {HTMLCanvasElement} canvas in an element of the class `viewport`
   * @param {Subject} subject
   */
  constructor(canvas, subject) {
    this.canvas = canvas;
    this.subject = subject;
    /** Null without WebGL. */
    this.renderer = Renderer.on(canvas);
    this.pins.ariaHidden = this.tip.ariaHidden = "true";
    canvas.after(this.pins, this.tip);
    followGestures(canvas, this.camera, {
      moved: () => this.redraw(),
      hovered: (pixels) => this.hover(pixels),
      tapped: subject.tapped,
      grabbed: subject.grabbed,
    });
    // A phone takes the context away when it is short of memory.
    canvas.addEventListener("webglcontextlost", (event) => {
      event.preventDefault();
      this.renderer = null;
      subject.restarted();
    });
    canvas.addEventListener("webglcontextrestored", () => {
      this.renderer = Renderer.on(canvas);
      subject.restarted();
    });
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }

  /** @param {Room} room */
  show(room) {
    const [before, bounds] = [this.room, boundsOf(room)];
    this.room = room;
    const isTurned = before?.side !== room.side;
    if (isTurned || JSON.stringify(bounds) !== JSON.stringify(this.camera.bounds)) {
      this.camera.bounds = bounds;
      this.camera.fit(isTurned ? viewpointsOf(room.side).corner : undefined);
    }
    this.isStale = true;
    this.redraw();
  }

  /** @param {string} viewpoint */
  lookFrom(viewpoint) {
    this.camera.fit(viewpointsOf(this.room?.side ?? "door")[viewpoint]);
    this.redraw();
  }

  /** At most once a frame, so that a drag never builds a backlog. */
  redraw() {
    this.frame ||= requestAnimationFrame(() => this.draw());
  }

  draw() {
    this.frame = 0;
    const { renderer, canvas, camera, room, subject } = this;
    if (!renderer || !room || canvas.clientWidth === 0) return;
    camera.screen = [canvas.clientWidth, canvas.clientHeight];
    const ratio = Math.min(devicePixelRatio, MOST_PIXEL_RATIO);
    const [width, height] = camera.screen.map((pixels) => Math.round(pixels * ratio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    if (this.isStale) {
      const [{ behind, glass }, cargo] = [fixtureLayers(room, subject.ruling()), subject.layers()];
      renderer.take([...behind, ...cargo.filter(({ mode }) => !mode), ...glass, ...cargo.filter(({ mode }) => mode)]);
    }
    this.isStale = false;
    renderer.draw(camera);

    const isEndOn = Math.abs(camera.basis[2][0]) > 0.995;
    const pins = [...fixturePins(room, isEndOn, subject.name), ...subject.pins()].map(({ kind, text, at }) => {
      const [pin, [x, y]] = [element("bdi", `pin ${kind}`, text), camera.project(at)];
      pin.style.translate = `calc(${x.toFixed(1)}px - 50%) calc(${-y.toFixed(1)}px - 50%)`;
      return pin;
    });
    this.pins.replaceChildren(...pins);
  }

  /** @param {number[] | null} pixels under the mouse */
  hover(pixels) {
    const { tip, canvas } = this;
    tip.replaceChildren(...(pixels ? this.subject.describe(pixels) : []));
    canvas.classList.toggle("over-cargo", tip.hasChildNodes());
    if (!pixels) return;
    const left = Math.min(canvas.clientWidth / 2 + pixels[0] + 14, canvas.clientWidth - tip.offsetWidth - 4);
    const top = canvas.clientHeight / 2 - pixels[1];
    tip.style.translate = `${left}px ${pixels[1] > 0 ? top + 18 : top - tip.offsetHeight - 10}px`;
  }
}
