// Draws layers of boxes and cylinders with WebGL 2. A block of pieces is one box, and the shader draws the seams within it.
//
// Each vertex reads its box from a texture. Instanced drawing would do, but is far slower on a desktop without a GPU.

/** A box is its corner, its size, one piece's size and its colour. A cylinder's third has its length and its axis. */
const TEXELS = 4;
const BOXES_IN_A_ROW = 512;
const BOX_VERTICES = 18;
/** The strips of a cylinder's visible half. Its visible end has twice as many slices. */
const FACETS = 12;
const CYLINDER_VERTICES = 12 * FACETS;

// Without perspective every box shows the same three faces, and every cylinder one half and one end, so only those are drawn.
const VERTEX_SHADER = `#version 300 es
uniform mat4 camera;
uniform vec3 toward;
uniform float pale;
uniform bool isRound;
uniform highp sampler2D boxes;
out vec2 onFace;
flat out vec2 faceSize, cellSize;
out vec3 paint;
const vec2 QUAD[6] = vec2[](vec2(0, 0), vec2(1, 0), vec2(0, 1), vec2(1, 0), vec2(1, 1), vec2(0, 1));
const vec3 LIGHT = vec3(0.88, 0.96, 1.05);
vec3 field(int texel) {
  int box = gl_VertexID / (isRound ? ${CYLINDER_VERTICES} : ${BOX_VERTICES});
  return texelFetch(boxes, ivec2(box % ${BOXES_IN_A_ROW} * ${TEXELS} + texel, box / ${BOXES_IN_A_ROW}), 0).xyz;
}
vec3 unit(int axis) {
  return vec3(equal(ivec3(0, 1, 2), ivec3(axis)));
}
// Each gives its corner within a cube of 1, and the light on it.
vec4 onBox(vec3 size, vec3 cell) {
  int normal = gl_VertexID / 6 % 3, u = (normal + 1) % 3, v = (normal + 2) % 3;
  vec2 quad = QUAD[gl_VertexID % 6];
  faceSize = vec2(size[u], size[v]);
  cellSize = vec2(cell[u], cell[v]);
  onFace = quad * faceSize;
  return vec4(unit(u) * quad.x + unit(v) * quad.y + unit(normal) * step(0.0, toward), LIGHT[normal]);
}
vec4 onCylinder(vec3 size, float pitch, int axis) {
  int vertex = gl_VertexID % ${CYLINDER_VERTICES}, slice = vertex / 3 - ${2 * FACETS}, u = (axis + 1) % 3;
  vec3 along = unit(axis), front = normalize(toward * (1.0 - along) + 1e-4 * unit(u)), aside = cross(along, front);
  vec3 middle = 0.5 * (1.0 - along);
  if (slice < 0) {
    vec2 quad = QUAD[vertex % 6];
    float angle = radians(180.0) * (float(vertex / 6) + quad.x) / ${FACETS}.0;
    vec3 normal = front * sin(angle) - aside * cos(angle);
    faceSize = vec2(size[u], size[axis]);
    cellSize = vec2(size[u], pitch);
    onFace = vec2(0.5 - 0.5 * cos(angle), quad.y) * faceSize;
    return vec4(middle + 0.5 * normal + along * quad.y, dot(normal * normal, LIGHT) * (0.8 + 0.2 * sin(angle)));
  }
  // The end is ruled by the distance from its middle, so that only its rim is a line.
  float angle = radians(180.0) * float(slice + vertex % 3) / ${FACETS}.0, reach = vertex % 3 == 2 ? 0.0 : 0.5;
  faceSize = cellSize = vec2(size[u]);
  onFace = vec2(0.5 + reach, 0.5) * size[u];
  return vec4(middle + reach * (front * sin(angle) - aside * cos(angle)) + along * step(0.0, toward), LIGHT[axis]);
}
void main() {
  vec3 size = field(1), cell = field(2);
  vec4 corner = isRound ? onCylinder(size, cell.x, int(cell.y)) : onBox(size, cell);
  paint = mix(field(3), vec3(0.97), pale) * corner.w;
  gl_Position = camera * vec4(field(0) + corner.xyz * size, 1);
}`;

// A line fades where its cells get too small to see, so that fine cargo keeps its colour.
const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform vec3 ink;
uniform float line, opacity;
in vec2 onFace;
flat in vec2 faceSize, cellSize;
in vec3 paint;
out vec4 pixel;
float lines(vec2 pitch, float width, vec2 mmPerPixel) {
  vec2 away = abs(onFace - pitch * round(onFace / pitch)) / mmPerPixel;
  vec2 cover = clamp(width + 0.5 - away, 0.0, 1.0) * smoothstep(1.0, 9.0, pitch / mmPerPixel);
  return max(cover.x, cover.y);
}
void main() {
  vec2 dx = dFdx(onFace), dy = dFdy(onFace), mmPerPixel = sqrt(dx * dx + dy * dy) + 1e-6;
  float inked = max(lines(faceSize, line, mmPerPixel), 0.6 * lines(cellSize, 0.6 * line, mmPerPixel));
  float alpha = mix(opacity, min(1.0, 0.5 + opacity), inked);
  pixel = vec4(min(mix(paint, ink, inked), 1.0) * alpha, alpha);
}`;

/** @param {string} colour as `#rrggbb` */
const channels = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16) / 255);

export class Renderer {
  /** @type {Layer[]} */
  layers = [];
  /** How many of each layer's solids are boxes. In the texture, its cylinders follow those. @type {number[]} */
  plainCounts = [];

  /** @param {WebGL2RenderingContext} gl */
  constructor(gl) {
    this.gl = gl;
    this.program = gl.createProgram();
    for (const { kind, source } of [
      { kind: gl.VERTEX_SHADER, source: VERTEX_SHADER },
      { kind: gl.FRAGMENT_SHADER, source: FRAGMENT_SHADER },
    ]) {
      const shader = gl.createShader(kind);
      if (!shader) continue;
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    gl.linkProgram(this.program);
    gl.useProgram(this.program);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
    gl.enable(gl.DEPTH_TEST);
    gl.depthFunc(gl.LEQUAL);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  }

  /**
   * Null where the browser cannot draw it.
   * @param {HTMLCanvasElement} canvas
   */
  static on(canvas) {
    // The buffer is kept so that the picture can be copied or saved.
    const gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true });
    const renderer = gl && new Renderer(gl);
    return renderer?.gl.getProgramParameter(renderer.program, renderer.gl.LINK_STATUS) ? renderer : null;
  }

  /** @param {Layer[]} layers from the back to the front */
  take(layers) {
    const sorted = layers.map(({ boxes }) =>
      [true, false].map((isPlain) => boxes.filter(({ axis }) => (axis === undefined) === isPlain)),
    );
    this.layers = layers;
    this.plainCounts = sorted.map(([plain]) => plain.length);
    const boxes = sorted.flat(2);
    const rows = Math.ceil(boxes.length / BOXES_IN_A_ROW);
    const floats = new Float32Array(3 * TEXELS * BOXES_IN_A_ROW * rows);
    /** @type {Record<string, number[]>} */
    const colours = {};
    boxes.forEach(({ box, cell = box.size, axis, colour }, index) => {
      const piece = axis === undefined ? cell : [cell[axis], axis, 0];
      floats.set([...box.at, ...box.size, ...piece, ...(colours[colour] ??= channels(colour))], 3 * TEXELS * index);
    });
    const { gl } = this;
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGB32F, TEXELS * BOXES_IN_A_ROW, rows, 0, gl.RGB, gl.FLOAT, floats);
  }

  /** @param {import("./camera.js").Camera} camera */
  draw(camera) {
    const { gl } = this;
    /** @param {string} name */
    const uniform = (name) => gl.getUniformLocation(this.program, name);
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix4fv(uniform("camera"), false, camera.matrix());
    let first = 0;
    for (const [index, { boxes, line, ink, opacity = 1, pale = 0, mode }] of this.layers.entries()) {
      gl.uniform3fv(uniform("toward"), camera.basis[2].map((part) => (mode === "walls" ? -part : part)));
      gl.uniform3fv(uniform("ink"), channels(ink));
      gl.uniform1f(uniform("line"), (line * gl.drawingBufferWidth) / camera.screen[0] / 2);
      gl.uniform1f(uniform("opacity"), opacity);
      gl.uniform1f(uniform("pale"), pale);
      if (boxes.length > 0) this.drawLayer([first, first + this.plainCounts[index], first + boxes.length], mode);
      first += boxes.length;
    }
  }

  /**
   * @param {number[]} bounds where its boxes start in the texture, where its cylinders do, and where it ends
   * @param {Layer["mode"]} mode
   */
  drawLayer(bounds, mode) {
    const { gl } = this;
    const drawSolids = () =>
      [BOX_VERTICES, CYLINDER_VERTICES].forEach((vertices, isRound) => {
        gl.uniform1i(gl.getUniformLocation(this.program, "isRound"), isRound);
        gl.drawArrays(gl.TRIANGLES, vertices * bounds[isRound], vertices * (bounds[isRound + 1] - bounds[isRound]));
      });
    if (mode === "through") {
      // Its own depths go first, so that only its nearest faces show.
      gl.clear(gl.DEPTH_BUFFER_BIT);
      gl.colorMask(false, false, false, false);
      drawSolids();
      gl.colorMask(true, true, true, true);
    }
    if (mode) gl.enable(gl.BLEND);
    gl.depthMask(!mode);
    drawSolids();
    gl.depthMask(true);
    gl.disable(gl.BLEND);
  }
}
